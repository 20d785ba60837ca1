// What our build task and SUSHI's have in common: one task for each guide in the workspace.
import path from 'node:path';
import * as vscode from 'vscode';
import { CONFIGURATION_FILES } from './server';

export interface BuildDefinition extends vscode.TaskDefinition {
  readonly project?: string;
  readonly args?: readonly string[];
}

export interface Builder {
  readonly type: string;
  /** It stands before the task's name, and VS Code sorts the tasks by it. */
  readonly source: string;
  readonly problemMatchers: string[];
  execution(root: vscode.Uri, definition: BuildDefinition): vscode.ProcessExecution | vscode.CustomExecution;
}

function createTask(
  builder: Builder,
  definition: BuildDefinition,
  folder: vscode.WorkspaceFolder,
): vscode.Task {
  const { project = '.' } = definition;
  const root = vscode.Uri.file(path.resolve(folder.uri.fsPath, project));
  const name = project === '.' ? 'build' : `build ${project}`;
  const execution = builder.execution(root, definition);
  const task = new vscode.Task(definition, folder, name, builder.source, execution, builder.problemMatchers);
  task.group = vscode.TaskGroup.Build;
  task.presentationOptions = { clear: true };
  return task;
}

async function provideTasks(builder: Builder): Promise<vscode.Task[]> {
  const { type } = builder;
  const find = (pattern: string): Thenable<vscode.Uri[]> =>
    vscode.workspace.findFiles(pattern, '**/node_modules/**');
  const roots = [
    ...(await find(CONFIGURATION_FILES)).map((file) => vscode.Uri.joinPath(file, '..')),
    // A guide may be configured by its ImplementationGuide resource.
    ...(await find('**/input/fsh/**/*.fsh')).map((file) =>
      file.with({ path: file.path.replace(/\/input\/fsh\/.*/, '') }),
    ),
  ];
  return [...new Map(roots.map((root) => [root.path, root])).values()].flatMap((root) => {
    const folder = vscode.workspace.getWorkspaceFolder(root);
    if (folder?.uri.scheme !== 'file') return [];
    const project = path.posix.relative(folder.uri.path, root.path);
    return createTask(builder, project ? { type, project } : { type }, folder);
  });
}

export function registerBuilder(builder: Builder): vscode.Disposable {
  return vscode.tasks.registerTaskProvider(builder.type, {
    provideTasks: () => provideTasks(builder),
    resolveTask: ({ definition, scope }) =>
      typeof scope === 'object' ? createTask(builder, definition, scope) : undefined,
  });
}
