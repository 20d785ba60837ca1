import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { CancellationTokenSource, LSPErrorCodes, Range } from 'vscode-languageserver';
import { CLI, environment } from './editor';
import {
  A,
  at,
  B,
  BAD,
  CHILD,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  errorLines,
  errors,
  eventually,
  GOOD,
  guide,
  homeWith,
  write,
} from './fixture';

describe('diagnostics through the protocol', () => {
  cleanUpAfterEach();

  it('answers a pull for a file that is not open, with a code and its link', async () => {
    const editor = await edit(guide({ [A]: BAD }));
    const [diagnostic, ...others] = await editor.pull(A);
    assert.deepEqual(others, []);
    assert.deepEqual(diagnostic.range, Range.create(2, 2, 2, 6));
    assert.match(
      diagnostic.codeDescription.href,
      new RegExp(`^file:.*/docs/diagnostics/paths.md#${diagnostic.code}$`),
    );
  });

  it('answers a pull from what is on disk now, before any watcher has spoken', async () => {
    const editor = await edit(guide({ [A]: BAD }));
    await editor.pull(A);
    write(editor.root, { [A]: GOOD, [B]: 'Profile: Child\nParent: Nowhere\n' });
    assert.deepEqual(await editor.pull(A), []);
    assert.deepEqual(errorLines(await editor.pull(B)), [1]);
  });

  it('follows edits to a range, in other files too', async () => {
    const editor = await edit(guide({ [A]: GOOD, [B]: CHILD }));
    editor.type(A, GOOD);
    assert.deepEqual(await editor.pull(B), []);
    editor.type(A, 'Other', Range.create(0, 9, 0, 13));
    assert.deepEqual(errorLines(await editor.pull(B)), [1]);
    editor.close(A);
    assert.deepEqual(await editor.pull(B), []);
  });

  it('pushes only closed files to a client that pulls', async () => {
    const editor = await edit(guide({ [A]: BAD }));
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(A)), [2]));
    editor.type(A, BAD);
    assert.deepEqual(errorLines(await editor.pull(A)), [2]);
    assert.deepEqual(editor.pushed(A), []);
    editor.close(A);
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(A)), [2]));
  });

  it('pushes for an open file until the client first pulls for it', async () => {
    const editor = await edit(guide({ [A]: GOOD }));
    editor.type(A, BAD);
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(A)), [2]));
    await editor.pull(A);
    assert.deepEqual(editor.pushed(A), []);
  });

  it('asks for a refresh when an open file goes stale', async () => {
    const editor = await edit(guide({ [A]: GOOD, [B]: CHILD }));
    editor.type(B, CHILD);
    assert.deepEqual(await editor.pull(B), []);
    editor.type(A, '');
    await eventually(() => assert.equal(editor.sent('workspace/diagnostic/refresh').length, 1));
    assert.deepEqual(editor.pushed(B), []);
  });

  it('pushes every file to a client that cannot pull, and takes back what is repaired', async () => {
    const editor = await edit(guide({ [A]: '', [B]: CHILD }), { capabilities: {} });
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(B)), [1]));
    editor.type(A, BAD);
    await eventually(() => assert.deepEqual([errorLines(editor.pushed(A)), editor.pushed(B)], [[2], []]));
    editor.type(A, GOOD);
    await eventually(() => assert.deepEqual(editor.pushed(A), []));
  });

  it('pushes to a client that pulls but takes no refresh, and does not invite it to pull', async () => {
    const editor = await edit(guide({ [A]: '', [B]: CHILD }), {
      capabilities: { textDocument: { diagnostic: {} } },
    });
    assert.equal(editor.initializeResult.capabilities.diagnosticProvider, undefined);
    editor.type(B, CHILD);
    assert.deepEqual(errorLines(await editor.pull(B)), [1]);
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(B)), [1]));
    editor.type(A, GOOD);
    await eventually(() => assert.deepEqual(editor.pushed(B), []));
  });

  it('turns a warning off by its code, but never an error', async () => {
    const root = guide({ [CONFIG]: config('4.0.1', 'example.absent: 1.0.0'), [A]: BAD });
    const editor = await edit(root, { settings: { disabledWarnings: ['dependency-missing'] } });
    assert.deepEqual(await editor.pull(CONFIG), []);
    editor.settings = { disabledWarnings: codes(await editor.pull(A)) };
    editor.notify('workspace/didChangeConfiguration', { settings: null });
    await eventually(() => assert.deepEqual(codes(editor.pushed(CONFIG)), ['dependency-missing']));
    assert.deepEqual(errorLines(await editor.pull(A)), [2]);
  });

  it('takes settings that the client sends by itself, and ignores those of a wrong type', async () => {
    const editor = await edit(guide({ [CONFIG]: config('4.0.1', 'example.absent: 1.0.0') }), {
      capabilities: {},
    });
    const send = (fshLanguageServer) =>
      editor.notify('workspace/didChangeConfiguration', { settings: { fshLanguageServer } });
    send({ disabledWarnings: 7, inlayHints: 'no' });
    await eventually(() => assert.equal(editor.pushed(CONFIG).length, 1));
    send({ disabledWarnings: ['dependency-missing'] });
    await eventually(() => assert.deepEqual(editor.pushed(CONFIG), []));
  });

  it('waits for the index of a package before it answers a pull', async () => {
    const root = guide({ [CONFIG]: config('4.0.1', 'example.base: 1.0.0'), [B]: `${CHILD}* nmae MS\n` });
    const editor = await edit(root, { home: homeWith('example.base', '1.0.0') });
    assert.deepEqual(errorLines(await editor.pull(B)), [2]);
    await eventually(() => {
      const [{ fhirVersion, packages, busy }] = editor.sent('fsh/status').at(-1).projects;
      assert.deepEqual([fhirVersion, busy], ['4.0.1', undefined]);
      assert.equal(packages.find(({ id }) => id === 'example.base').state, 'loaded');
    });
  });

  it('answers a hover during a long check, and stops the check when it is cancelled', async () => {
    const many = Array.from(
      { length: 20_000 },
      (_, n) => `Profile: P${n}\nParent: Patient\n* name.given 1..1\n`,
    );
    const editor = await edit(guide({ [A]: GOOD, [B]: many.join('') }));
    const cancellation = new CancellationTokenSource();
    const pull = editor.ask('diagnostic', B, {}, cancellation.token);
    assert.ok(await editor.ask('hover', A, at(2, 3)));
    cancellation.cancel();
    await assert.rejects(pull, { code: LSPErrorCodes.RequestCancelled });
    assert.deepEqual(errors(await editor.pull(A)), []);
  });

  it('speaks on the IPC channel too', async () => {
    const server = fork(CLI, ['--node-ipc', `--clientProcessId=${process.pid}`], {
      execArgv: [],
      env: environment(guide()),
    });
    try {
      server.send({
        jsonrpc: '2.0',
        id: 1,
        method: 'initialize',
        params: { rootUri: null, capabilities: {} },
      });
      const [{ result }] = await once(server, 'message');
      assert.equal(result.serverInfo.name, 'fsh-language-server');
    } finally {
      server.kill();
    }
  });

  it('ends with status 0 after shutdown and exit', async () => {
    const editor = await edit(guide());
    await editor.request('shutdown');
    editor.notify('exit');
    assert.deepEqual(await once(editor.server, 'exit'), [0, null]);
  });
});
