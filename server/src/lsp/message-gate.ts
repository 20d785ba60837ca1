import { Message, type MessageStrategy } from 'vscode-languageserver';

/** Holds the client's messages back, in their order, while an earlier one waits for files. */
export class MessageGate implements MessageStrategy {
  private readonly held: (() => void)[] = [];
  private isShut = false;

  constructor(private readonly inner: MessageStrategy) {}

  handleMessage(message: Message, next: (message: Message) => void): void {
    const pass = (): void => void this.inner.handleMessage(message, next);
    if (this.isShut && !isUrgent(message)) this.held.push(pass);
    else pass();
  }

  /** Only for the handler of a message, and before it has awaited anything. */
  async shutDuring(work: Promise<unknown>): Promise<void> {
    this.isShut = true;
    try {
      await work;
    } finally {
      this.isShut = false;
      while (!this.isShut && this.held.length > 0) this.held.shift()!();
    }
  }
}

/** The files themselves arrive as responses, and a file system that hangs must not prevent a restart. */
function isUrgent(message: Message): boolean {
  const { method } = message as { method?: string };
  return Message.isResponse(message) || method === 'shutdown' || method === 'exit';
}
