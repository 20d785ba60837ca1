import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';

/** Starts a server on the sandbox's guide, lets `work` ask it things, and gives its exit status after a shutdown. */
export async function inSession([program, ...args], sandbox, work) {
  const server = spawn(program, [...args, '--stdio'], {
    env: sandbox.env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  const connection = createProtocolConnection(server.stdout, server.stdin);
  // A crash then fails the requests that wait for an answer.
  server.on('close', () => connection.dispose());
  connection.listen();
  try {
    const rootUri = pathToFileURL(sandbox.guide);
    await connection.sendRequest('initialize', { processId: process.pid, rootUri, capabilities: {} });
    await connection.sendNotification('initialized', {});
    await work((method, file, params) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: pathToFileURL(sandbox.path(file)) },
        ...params,
      }),
    );
    await connection.sendRequest('shutdown');
    await connection.sendNotification('exit');
    return (await ended)[0];
  } finally {
    server.kill();
    await ended;
  }
}
