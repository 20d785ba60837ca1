import { deepEqual } from 'fast-equals';
import type { Connection } from 'vscode-languageserver';
import type { Guide } from '../workspace/service';
import type { SessionContext } from './context';
import type { Downloads } from './downloads';
import { Method, type StatusParams } from './protocol';
import type { TerminologyUse } from './terminology';

const activityOf = ({ setup }: Guide): string | undefined =>
  setup.awaitsDefinitions ? 'Loading the FHIR definitions' : setup.indexing && 'Indexing packages';

export class Status {
  private sent?: StatusParams;

  constructor(
    private readonly connection: Connection,
    private readonly session: SessionContext,
    private readonly downloads: Downloads,
    private readonly terminology: TerminologyUse,
  ) {}

  /** Tells the client, if anything has changed. */
  send(): void {
    const projects = this.session.workspace.guides().map((guide) => ({
      root: this.session.documents.spell(guide.uri),
      fhirVersion: guide.setup.configuration.core.version,
      packages: guide.setup.packages.map(({ id, version, state }) => ({ id, version, state })),
      downloadFailure: guide.setup.downloadFailure,
      accepted: guide.acceptance.countIn(guide.uris()) || undefined,
      busy: this.downloads.activityOf(guide) ?? activityOf(guide),
    }));
    const status = { projects, terminology: this.terminology.status };
    if (deepEqual(status, this.sent)) return;
    this.sent = status;
    void this.connection.sendNotification(Method.status, this.sent);
  }
}
