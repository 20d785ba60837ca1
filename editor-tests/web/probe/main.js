// eslint-disable-next-line @typescript-eslint/no-require-imports -- the extension host loads only CommonJS
const vscode = require('vscode');

const REPOSITORY = '/owner/guide';

/** Shows the folder that the setting names as a read-only repository, with the scheme that github.dev uses. */
function registerRepository() {
  const { fs } = vscode.workspace;
  const source = vscode.Uri.parse(vscode.workspace.getConfiguration().get('probe.repository'));
  const inSource = (uri) => {
    if (!uri.path.startsWith(REPOSITORY)) throw vscode.FileSystemError.FileNotFound(uri);
    return vscode.Uri.joinPath(source, uri.path.slice(REPOSITORY.length));
  };
  const refuse = (uri) => Promise.reject(vscode.FileSystemError.NoPermissions(uri));
  const provider = {
    ...{ createDirectory: refuse, writeFile: refuse, delete: refuse, rename: refuse },
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => vscode.Disposable.from(),
    stat: (uri) => fs.stat(inSource(uri)),
    readDirectory: (uri) => fs.readDirectory(inSource(uri)),
    readFile: (uri) => fs.readFile(inSource(uri)),
  };
  vscode.workspace.registerFileSystemProvider('vscode-vfs', provider, {
    isReadonly: true,
    isCaseSensitive: true,
  });
  vscode.commands.registerCommand('probe.openRepository', () =>
    vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.parse(`vscode-vfs://github${REPOSITORY}`)),
  );
}

/** Shows in the status bar how many findings there are, and how long after the start that number was reached. */
function timeFindings() {
  const item = vscode.window.createStatusBarItem('findings');
  const start = Date.now();
  let shown = 0;
  vscode.languages.onDidChangeDiagnostics(() => {
    const all = vscode.languages.getDiagnostics().flatMap(([, each]) => each);
    const count = all.filter(({ source }) => source === 'fsh').length;
    if (count === shown) return;
    item.text = `${(shown = count)} findings in ${Date.now() - start} ms`;
    item.show();
  });
}

exports.activate = () => {
  timeFindings();
  registerRepository();
  globalThis.vscode = vscode;
};
