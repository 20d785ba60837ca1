import * as vscode from 'vscode';
import { SETTINGS_SECTION } from '../../server/src/lsp/protocol';
import { registerBuilder } from './guide-tasks';
import { networkEnvironment } from './network';

/** `cli` is the path of the extension's own command line, which the editor's Node runs. */
export function registerBuildTask(cli: string): vscode.Disposable {
  return registerBuilder({
    type: 'fsh-build',
    source: 'FSH',
    // The Problems view has the same findings from the server.
    problemMatchers: [],
    execution(root, { args = [] }) {
      const downloads = vscode.workspace.getConfiguration(SETTINGS_SECTION).get('downloadPackages', true);
      const env = {
        ...networkEnvironment(vscode.workspace.getConfiguration('http')),
        ELECTRON_RUN_AS_NODE: '1',
      };
      const all = [cli, 'build', ...(downloads ? [] : ['--offline']), ...args];
      return new vscode.ProcessExecution(process.execPath, all, { cwd: root.fsPath, env });
    },
  });
}
