import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver';

/** Bounds the memory of a fault whose message differs each time. */
const MOST_REMEMBERED = 1000;

/** Faults of the server itself. Each is logged once, and the user is told once. */
export class Faults {
  private readonly logged = new Set<string>();

  constructor(private readonly connection: Connection) {}

  report(error: unknown, where: string): void {
    const fault = `${where}: ${String(error)}`;
    if (this.logged.has(fault) || this.logged.size >= MOST_REMEMBERED) return;
    this.logged.add(fault);
    this.connection.console.error(`Fault in ${error instanceof Error ? `${where}: ${error.stack}` : fault}`);
    // A fault tends to return at each keystroke, under a new name while a name is being typed.
    if (this.logged.size > 1) return;
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Error,
      message: 'The FSH language server met a fault of its own, and carries on. Its log has the details.',
    });
  }
}
