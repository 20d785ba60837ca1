import {
  type Connection,
  type ConnectionOptions,
  createConnection,
  type MessageReader,
} from 'vscode-languageserver/node';
import { tuneEngine } from '../../hosts/node/engine';
import { nodeHost } from '../../hosts/node/host';
import { serveOn } from '../start/serve';
import { StdoutWriter } from './stdout-writer';

/** Serves one editor, on the transport that the command line names. */
export function serve(): void {
  tuneEngine();
  serveOn({
    connect,
    hostFor: () => nodeHost(),
    onUncaught: (report) => process.on('unhandledRejection', report).on('uncaughtException', report),
  });
}

function connect(options: ConnectionOptions): Connection {
  if (!process.argv.includes('--stdio')) return createConnection(options);
  // Given a stream to read, the library exits when that ends. Its types just have no overload for this pair.
  return createConnection(process.stdin as unknown as MessageReader, new StdoutWriter(), options);
}
