import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from './commands';
import { type BuildDefinition, registerBuilder } from './guide-tasks';
import { SUSHI } from './tools/find';
import { MessageShaper } from './tools/messages';
import { runInColour } from './tools/run';
import { trustedTool } from './user-tools';

/** The name of the task type and of the problem matcher. */
const TYPE = 'sushi-build';
const CONFIGURATIONS = ['sushi-config.yaml', 'sushi-config.yml', 'ig.ini'];
const CTRL_C = '\x03';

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
  return new vscode.CustomExecution(async ({ args = [] }: BuildDefinition) => {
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

export function registerSushiTask(): vscode.Disposable {
  return registerBuilder({ type: TYPE, source: 'SUSHI', problemMatchers: [`$${TYPE}`], execution });
}
