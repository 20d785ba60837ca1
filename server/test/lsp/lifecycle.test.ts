import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { ErrorCodes } from 'vscode-languageserver';
import { CLI, environment } from './editor';
import { A, at, cleanUpAfterEach, edit, folder, GOOD, guide } from './fixture';

describe('a request out of turn', () => {
  cleanUpAfterEach();

  it('is refused before initialize, which still works afterwards', async () => {
    const server = fork(CLI, ['--node-ipc'], { execArgv: [], env: environment(folder()) });
    const ask = async (method, params?) => {
      server.send({ jsonrpc: '2.0', id: 1, method, params });
      return (await once(server, 'message'))[0];
    };
    try {
      for (const method of ['textDocument/hover', 'shutdown', 'no/such'])
        assert.equal((await ask(method)).error.code, ErrorCodes.ServerNotInitialized);
      assert.ok((await ask('initialize', { capabilities: {} })).result.capabilities);
    } finally {
      server.kill();
    }
  });

  it('is refused after shutdown, and so is a second initialize', async () => {
    const editor = await edit(guide({ [A]: GOOD }));
    const invalid = { code: ErrorCodes.InvalidRequest };
    await assert.rejects(editor.request('initialize', { capabilities: {} }), invalid);
    assert.ok(await editor.ask('hover', A, at(2, 3)));
    assert.equal(await editor.request('shutdown'), null);
    await assert.rejects(editor.ask('hover', A, at(2, 3)), invalid);
    await assert.rejects(editor.request('shutdown'), invalid);
  });
});
