import {
  type BuiltJsonParams,
  type ContinueRuleParams,
  type RulesBehindParams,
  type DownloadParams,
  type ElementTreeParams,
  Method,
  type PositionParams,
} from '../protocol';
import type { Session } from '../session';
import { serveChanges } from './changes';
import { serveImport } from './import';
import { serveNewExample } from './new-example';
import { servePreview } from './preview';
import type { Requests } from './requests';

/** The requests behind the VS Code client's views and commands. */
export function serveViews(requests: Requests, session: Session): void {
  const { editing } = session.service;
  serveNewExample(requests, session);
  serveImport(requests, session);
  servePreview(requests, session);
  serveChanges(requests, session);
  requests.on<ContinueRuleParams>(Method.continueRule, ({ before }) => editing.continueRule(before));
  requests.on<DownloadParams | null>(Method.downloadDependencies, async (params) => ({
    message: await session.downloads.onCommand(params?.uri),
  }));
  requests.onFsh<PositionParams>(Method.expandedFsh, 'file', (file, { position }) =>
    editing.expandedFsh(file, position),
  );
  requests.onFsh<BuiltJsonParams>(Method.builtJson, 'file', (file, { position, shown, snapshot }) =>
    editing.builtJson(file, position, shown, snapshot),
  );
  requests.on<RulesBehindParams>(Method.rulesBehind, ({ item, position, snapshot }, token) =>
    requests.inFsh(item.uri, 'file', token, ({ guide }) =>
      editing.rulesBehind(guide, item, position, snapshot).map(({ uri, range }) => ({
        uri: session.documents.spell(uri),
        range,
      })),
    ),
  );
  requests.onFsh<ElementTreeParams>(Method.elementTree, 'file', (file, { position, path }) =>
    editing.elementTree(file, position, path),
  );
  requests.onFsh<PositionParams>(Method.documentationUrl, 'names', (file, { position }) =>
    editing.documentationUrl(file, position),
  );
  requests.onFsh<PositionParams>(Method.itemAt, 'names', ({ guide, uri }, { position }) => {
    const item = editing.itemAt({ guide, uri }, position);
    return (
      item && {
        ...item,
        projectRoot: guide.root === undefined ? undefined : session.documents.spell(guide.uri),
      }
    );
  });
}
