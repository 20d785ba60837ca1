// Finds the user's own SUSHI or GoFSH, as a program that starts without a shell.
import fs from 'node:fs';
import path from 'node:path';

export interface Tool {
  readonly name: string;
  readonly bin: string;
  readonly npmPackage: string;
}

export const SUSHI: Tool = { name: 'SUSHI', bin: 'sushi', npmPackage: 'fsh-sushi' };
export const GOFSH: Tool = { name: 'GoFSH', bin: 'gofsh', npmPackage: 'gofsh' };

export interface Program {
  readonly file: string;
  readonly args: readonly string[];
}

export interface Machine {
  readonly isWindows: boolean;
  readonly searchPath: string;
}

const THIS_MACHINE: Machine = { isWindows: process.platform === 'win32', searchPath: process.env.PATH ?? '' };

function isFile(file: string, mode = fs.constants.F_OK): boolean {
  try {
    fs.accessSync(file, mode);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Windows runs a .cmd file only through a shell, so this starts the script that the file names. */
function behindShim(shim: string, folders: readonly string[]): Program | undefined {
  if (!isFile(shim)) return undefined;
  const named = /"%~?dp0%?\\([^"]+\.[cm]?js)"/i.exec(fs.readFileSync(shim, 'utf8'));
  const node = [path.dirname(shim), ...folders]
    .map((each) => path.join(each, 'node.exe'))
    .find((each) => isFile(each));
  if (!named || !node) return undefined;
  const script = path.join(path.dirname(shim), ...named[1].split('\\'));
  return isFile(script) ? { file: node, args: [script] } : undefined;
}

/** Looks in the node_modules of each of `projects`, then on the PATH. */
export function findTool(tool: Tool, projects: readonly string[], machine = THIS_MACHINE): Program {
  const folders = [
    ...projects.map((project) => path.join(project, 'node_modules', '.bin')),
    ...machine.searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder)),
  ];
  for (const folder of folders) {
    const file = path.join(folder, machine.isWindows ? `${tool.bin}.exe` : tool.bin);
    if (isFile(file, fs.constants.X_OK)) return { file, args: [] };
    const program = machine.isWindows && behindShim(path.join(folder, `${tool.bin}.cmd`), folders);
    if (program) return program;
  }
  throw new Error(`${tool.name} was not found. Install it with: npm install -g ${tool.npmPackage}`);
}
