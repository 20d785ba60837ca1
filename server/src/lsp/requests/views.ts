import { builtJson, rulesBehind } from '../../features/built-json';
import { documentationUrl } from '../../features/documentation';
import { elementTree } from '../../features/element-tree';
import { expandedFsh } from '../../features/expanded-fsh';
import { itemAt } from '../../features/navigation/symbols';
import { continueRule } from '../../features/rule-continuation';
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
import { serveNewExample } from './new-example';
import type { Requests } from './requests';

/** The requests behind the VS Code client's views and commands. */
export function serveViews(requests: Requests, session: Session): void {
  serveNewExample(requests, session);
  requests.on<ContinueRuleParams>(Method.continueRule, ({ before }) => continueRule(before));
  requests.on<DownloadParams | null>(Method.downloadDependencies, async (params) => ({
    message: await session.downloads.onCommand(params?.uri),
  }));
  requests.onFsh<PositionParams>(Method.expandedFsh, 'file', ({ project, uri }, { position }) =>
    expandedFsh(project, uri, position),
  );
  requests.onFsh<BuiltJsonParams>(Method.builtJson, 'file', ({ project, uri }, { position, shown }) =>
    builtJson(project, uri, position, shown),
  );
  requests.on<RulesBehindParams>(Method.rulesBehind, ({ item, position }, token) =>
    requests.inFsh(item.uri, 'file', token, ({ project }) =>
      rulesBehind(project, item, position).map(({ uri, range }) => ({
        uri: session.documents.spell(uri),
        range,
      })),
    ),
  );
  requests.onFsh<ElementTreeParams>(Method.elementTree, 'file', ({ project, uri }, { position, path }) =>
    elementTree(project, uri, position, path),
  );
  requests.onFsh<PositionParams>(Method.documentationUrl, 'names', ({ project, uri }, { position }) =>
    documentationUrl(project, uri, position),
  );
  requests.onFsh<PositionParams>(Method.itemAt, 'names', ({ guide, project, uri }, { position }) => {
    const item = itemAt(project, uri, position);
    return (
      item && {
        ...item,
        projectRoot: guide.root === undefined ? undefined : session.documents.spell(guide.uri),
      }
    );
  });
}
