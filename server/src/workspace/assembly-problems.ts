// Keeps what SUSHI would say as it makes the ImplementationGuide, until a file or an item that it rests on changes.
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from 'vscode-languageserver-types';
import { configProblem, type ConfigProblem } from '../guide/config/configuration';
import { firstLine } from '../guide/config/parse';
import { assemblyProblems, makesGuideResource, someOf } from '../guide/implementation-guide/problems';
import type { SiteMap } from '../guide/site/site-map';
import { Memo } from '../incremental/memo';
import type { Files } from './files/files';
import { workspaceDiagnostic } from './files/source-file';
import { parentOf, relativePath } from './files/uris';
import { isPublished } from './predefined/folders';
import { entriesByFile, NO_TYPE } from './predefined/load';
import type { Setup } from './setup';

export class AssemblyProblems {
  private current?: { readonly site: SiteMap; readonly memo: Memo<ConfigProblem[]> };

  constructor(
    private readonly files: Files,
    private readonly root: string | undefined,
    private readonly setup: Setup,
    private readonly onStale: () => void,
  ) {}

  diagnostics(site: SiteMap | undefined): Diagnostic[] {
    if (!site) return [];
    if (this.current?.site !== site) {
      this.current?.memo.dispose();
      this.current = { site, memo: new Memo(() => assemblyProblems(site), { onMayBeStale: this.onStale }) };
    }
    const document = TextDocument.create('', 'yaml', 0, site.config().text);
    return [...this.current.memo.get(), ...this.unlistedFiles(site)].map(({ code, message, start, end }) =>
      workspaceDiagnostic(code, message, {
        start: document.positionAt(start),
        end: document.positionAt(end),
      }),
    );
  }

  /** The predefined resources that SUSHI reads, and leaves out of the ImplementationGuide. */
  private unlistedFiles(site: SiteMap): ConfigProblem[] {
    if (!makesGuideResource(site)) return [];
    const { files, root, setup } = this;
    const { root: config, text } = site.config();
    const entries = [...entriesByFile({ ...setup.library, publisherOnly: undefined })];
    const firsts = new Map(entries.map(([uri]) => [parentOf(uri), uri]));
    const nested = [...firsts]
      .filter(([, uri]) => !isPublished(files, setup.configuration, root!, uri))
      .map(([folder]) => folder)
      .sort();
    const problems: ConfigProblem[] = [];
    const names = (uris: string[]): string => someOf(uris.map((uri) => relativePath(root!, uri)));
    if (nested.length > 0) {
      const message = `The resources in ${names(nested)} are not in the guide, since the Publisher does not look into subfolders. Move them up, or name their folder under "parameters" as "path-resource".`;
      problems.push(
        configProblem('predefined-unlisted', config.keyOf('parameters')?.span ?? firstLine(text), message),
      );
    }
    const binaries = new Set(
      config
        .get('resources')
        .members()
        .map(({ key }) => key.text),
    );
    const isBinary = (uri: string, id?: string): boolean =>
      [id, /([^/]*)\.\w+$/.exec(relativePath(root!, uri))?.[1]].some((name) =>
        binaries.has(`Binary/${name}`),
      );
    const nameless = entries
      .filter(
        ([uri, { id, resourceType }]) => (id === undefined || resourceType === NO_TYPE) && !isBinary(uri, id),
      )
      .map(([uri]) => uri)
      .filter((uri) => !nested.includes(parentOf(uri)));
    if (nameless.length > 0) {
      const message = `The guide leaves out ${names(nameless.sort())}, for lack of an "id" or a "resourceType". Add that, or list the file under "resources" as a Binary.`;
      problems.push(
        configProblem('predefined-unlisted', config.keyOf('resources')?.span ?? firstLine(text), message),
      );
    }
    return problems;
  }
}
