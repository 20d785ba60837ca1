import { AbstractMessageWriter, type Message, type MessageWriter } from 'vscode-languageserver/node';

/** The library's writer sends header and body apart, and a write to a pipe costs as much as a small request. */
export class StdoutWriter extends AbstractMessageWriter implements MessageWriter {
  write(message: Message): Promise<void> {
    const body = JSON.stringify(message);
    process.stdout.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    return Promise.resolve();
  }

  end(): void {
    process.stdout.end();
  }
}
