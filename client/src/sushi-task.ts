import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from './commands';
import { CONFIGURATION_FILES } from './server';
import { SUSHI } from './tools/find';
import { MessageShaper } from './tools/messages';
import { runInColour } from './tools/run';
import { trustedTool } from './user-tools';

/** The name of the task type and of the problem matcher. */
const TYPE = 'sushi-build';
const CONFIGURATIONS = ['sushi-config.yaml', 'sushi-config.yml', 'ig.ini'];
const CTRL_C = '\x03';

interface Definition extends vscode.TaskDefinition {
  readonly project?: string;
  readonly args?: readonly string[];
}

/** Runs SUSHI, and gives its exit code. A missing SUSHI is reported here, so that it does not make the task vanish. */
async function build(
  project: vscode.Uri,
  extra: readonly string[],
  signal: AbortSignal,
  print: (line: string) => void,
): Promise<number> {
  const root = project.fsPath;
  const configuration = CONFIGURATIONS.map((name) => path.join(root, name)).find((file) =>
    fs.existsSync(file),
  );
  const shaper = new MessageShaper(configuration ?? root, print);
  try {
    const job = { program: trustedTool(SUSHI, project), signal, log: (line: string) => shaper.take(line) };
    const { exitCode } = await runInColour(job, ['build', root, ...extra], root);
    shaper.flush();
    return exitCode ?? 1;
  } catch (error) {
    shaper.flush();
    print(messageOf(error));
    return 1;
  }
}

/** SUSHI's output passes through here, to be put into the shape that the problem matcher reads. */
function execution(project: vscode.Uri): vscode.CustomExecution {
  return new vscode.CustomExecution(async ({ args = [] }: Definition) => {
    const [output, exit] = [new vscode.EventEmitter<string>(), new vscode.EventEmitter<number>()];
    const controller = new AbortController();
    const print = (line: string): void => output.fire(`${line}\r\n`);
    return {
      onDidWrite: output.event,
      onDidClose: exit.event,
      open: () => void build(project, args, controller.signal, print).then((code) => exit.fire(code)),
      close: () => controller.abort(),
      handleInput: (keys) => keys.includes(CTRL_C) && controller.abort(),
    };
  });
}

function createTask(definition: Definition, folder: vscode.WorkspaceFolder): vscode.Task {
  const { project = '.' } = definition;
  const root = vscode.Uri.file(path.resolve(folder.uri.fsPath, project));
  const name = project === '.' ? 'build' : `build ${project}`;
  const task = new vscode.Task(definition, folder, name, 'SUSHI', execution(root), `$${TYPE}`);
  task.group = vscode.TaskGroup.Build;
  task.presentationOptions = { clear: true };
  return task;
}

async function provideTasks(): Promise<vscode.Task[]> {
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
    if (!folder) return [];
    const project = path.posix.relative(folder.uri.path, root.path);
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
