import { AbstractMessageWriter, type Message, type MessageWriter } from 'vscode-languageserver/node';

/** The library's writer sends header and body apart, and a write to a pipe costs as much as a small request. */
export class StdoutWriter extends AbstractMessageWriter implements MessageWriter {
  write(message: Message): Promise<void> {
    const body = JSON.stringify(message);
    // A slice of work answers several requests, and one write takes them all.
    process.stdout.cork();
    process.nextTick(() => process.stdout.uncork());
    process.stdout.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    return Promise.resolve();
  }

  end(): void {
    process.stdout.end();
  }
}
