import type { Connection } from 'vscode-languageserver';
import {
  ADDRESS_FORM,
  hasConsent,
  saveConsent,
  type ServerChoice,
  serverAddress,
} from '../workspace/service';
import type { SessionContext } from './context';
import { delay } from './delay';
import { Method, type PositionParams, type TerminologyStatus } from './protocol';

/** How long a hover waits for a look-up, before it shows what is known without one. */
const HOVER_PATIENCE_MS = 1500;
const [HERE, EVERYWHERE, NOT_NOW] = ['Allow in This Workspace', 'Always Allow', 'Not Now'];

/** Uses the terminology server that the settings name, once the user has agreed to it. */
export class TerminologyUse {
  /** Where completion was last asked for. */
  completedAt: PositionParams | undefined;
  private readonly consents = new Map<string, Promise<boolean>>();
  private obstacle: string | undefined;
  private loggedFault: string | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly session: SessionContext,
  ) {}

  get choice(): ServerChoice {
    return this.session.service.terminology;
  }

  /** Undefined where the settings name none. */
  get status(): TerminologyStatus | undefined {
    const written = this.session.settings.terminologyServer;
    if (!written) return undefined;
    const { server } = this.choice;
    return {
      address: serverAddress(written),
      fault: server?.fault,
      obstacle: server ? undefined : this.obstacle,
    };
  }

  /** To be called when the settings, the folders or the trust have changed. */
  async update(): Promise<void> {
    const { session, choice } = this;
    const written = session.settings.terminologyServer;
    const address = written ? serverAddress(written) : undefined;
    const obstacle = this.obstacleTo(address);
    if (obstacle || address !== choice.server?.address)
      this.use(undefined, obstacle ?? 'waiting for your consent');
    if (obstacle || address === undefined) return;
    const isAgreed = await this.isAgreed(address);
    if (written === session.settings.terminologyServer)
      this.use(isAgreed ? address : undefined, 'not allowed by you');
  }

  /** Gives the answer again once a look-up that it has started has ended. */
  async withLookUp<Answer>(answer: () => Promise<Answer>): Promise<Answer> {
    const before = this.choice.server?.lookup;
    const first = await answer();
    const lookup = this.choice.server?.lookup;
    if (!lookup || lookup === before) return first;
    await Promise.race([lookup, delay(HOVER_PATIENCE_MS)]);
    return answer();
  }

  private obstacleTo(address: string | undefined): string | undefined {
    if (address === undefined) return `the setting must be ${ADDRESS_FORM}`;
    if (this.session.host.isOffline) return 'FSH_OFFLINE is set';
    return this.session.isTrusted ? undefined : 'the workspace is not trusted';
  }

  private use(address: string | undefined, obstacle: string): void {
    this.obstacle = obstacle;
    this.session.change('choosing the terminology server', () => this.choice.use(address));
  }

  /** LSP does not say whose a setting is, so only VS Code can tell that it is the user's own. */
  private async isAgreed(address: string): Promise<boolean> {
    const { connection, session } = this;
    const own = session.traits.vsCode
      ? await connection.sendRequest(Method.usersTerminologyServer).catch(() => null)
      : null;
    const { folders } = session.workspace;
    if (
      (typeof own === 'string' && serverAddress(own) === address) ||
      hasConsent({ address, folders }, session.host)
    )
      return true;
    const key = JSON.stringify([address, folders]);
    if (!this.consents.has(key)) this.consents.set(key, this.ask(address, folders));
    return this.consents.get(key)!;
  }

  private async ask(address: string, folders: readonly string[]): Promise<boolean> {
    // VS Code makes a link of `[text](target)` in a message.
    const shown = address.replace(/[[\]]/g, encodeURIComponent);
    const question = `Use the terminology server ${shown}, which the settings name? It gets this guide's codes, displays and value sets, and the words that you search for.`;
    const chosen = await this.connection.window
      .showInformationMessage(question, ...[HERE, EVERYWHERE, NOT_NOW].map((title) => ({ title })))
      .catch(() => undefined);
    if (chosen?.title !== HERE && chosen?.title !== EVERYWHERE) return false;
    await saveConsent({ address, folders: chosen.title === HERE ? folders : undefined }, this.session.host);
    return true;
  }

  codesFound(): void {
    if (this.session.traits.vsCode && this.completedAt)
      void this.connection.sendNotification(Method.codesFound, this.completedAt);
  }

  serverChanged(): void {
    const { address, fault } = this.choice.server ?? {};
    if (fault && fault !== this.loggedFault)
      this.connection.console.warn(`The terminology server ${address} fails: ${fault}.`);
    this.loggedFault = fault;
    this.session.changed();
  }
}
