import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from './commands';
import { CONFIGURATION_FILES } from './server';
import { SUSHI } from './tools/find';
import { trustedTool } from './user-tools';

/** The name of the task type and of the problem matcher. */
const TYPE = 'sushi-build';

interface Definition extends vscode.TaskDefinition {
  readonly project?: string;
  readonly args?: readonly string[];
}

/** A task that only says why it cannot run, so that a missing SUSHI does not make the task vanish. */
function failure(message: string): vscode.CustomExecution {
  return new vscode.CustomExecution(async () => {
    const [output, exit] = [new vscode.EventEmitter<string>(), new vscode.EventEmitter<number>()];
    const open = (): void => {
      output.fire(`${message}\r\n`);
      exit.fire(1);
    };
    return { onDidWrite: output.event, onDidClose: exit.event, open, close: () => undefined };
  });
}

function execution(
  project: vscode.Uri,
  extra: readonly string[],
): vscode.ProcessExecution | vscode.CustomExecution {
  try {
    const { file, args } = trustedTool(SUSHI, project);
    return new vscode.ProcessExecution(file, [...args, 'build', project.fsPath, ...extra], {
      cwd: project.fsPath,
    });
  } catch (error) {
    return failure(messageOf(error));
  }
}

function createTask(definition: Definition, folder: vscode.WorkspaceFolder): vscode.Task {
  const { project = '.', args = [] } = definition;
  const root = vscode.Uri.file(path.resolve(folder.uri.fsPath, project));
  const name = project === '.' ? 'build' : `build ${project}`;
  const task = new vscode.Task(definition, folder, name, 'SUSHI', execution(root, args), `$${TYPE}`);
  task.group = vscode.TaskGroup.Build;
  task.presentationOptions = { clear: true };
  return task;
}

async function provideTasks(): Promise<vscode.Task[]> {
  const configurations = await vscode.workspace.findFiles(CONFIGURATION_FILES, '**/node_modules/**');
  return configurations.flatMap((file) => {
    const folder = vscode.workspace.getWorkspaceFolder(file);
    if (!folder) return [];
    const project = path.posix.relative(folder.uri.path, path.posix.dirname(file.path));
    return createTask(project ? { type: TYPE, project } : { type: TYPE }, folder);
  });
}

export function registerSushiTask(): vscode.Disposable {
  return vscode.tasks.registerTaskProvider(TYPE, {
    provideTasks,
    resolveTask: ({ definition, scope }) =>
      typeof scope === 'object' ? createTask(definition, scope) : undefined,
  });
}
