// Finds the user's own SUSHI, as a program that starts without a shell.
import fs from 'node:fs';
import path from 'node:path';

export interface Tool {
  readonly name: string;
  readonly bin: string;
  readonly npmPackage: string;
}

export const SUSHI: Tool = { name: 'SUSHI', bin: 'sushi', npmPackage: 'fsh-sushi' };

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

/** The quoted path that is given the shim's arguments. It starts at the shim's folder, or at a drive. */
const LAUNCHED = /"(?:%~?dp0%?\\)?([^"\r\n]+\.(?:[cm]?js|cmd))"\s+%\*/i;
const VOLTA_SHIM = /^volta run %~n0 %\*/im;
/** Yarn's global shim starts the package's own. The bound is for shims that start each other. */
const MOST_SHIMS = 4;

/** Windows runs a .cmd file only through a shell, so this starts the script that the file leads to. */
function behindShim(shim: string, tool: Tool, folders: readonly string[], depth = 1): Program | undefined {
  if (depth > MOST_SHIMS || !isFile(shim)) return undefined;
  const [text, folder] = [fs.readFileSync(shim, 'utf8'), path.dirname(shim)];
  const nearFirst = [folder, ...folders];
  if (VOLTA_SHIM.test(text)) return behindVolta(path.dirname(folder), tool, nearFirst, depth);
  const named = LAUNCHED.exec(text)?.[1];
  if (!named) return undefined;
  const target = path.resolve(folder, named.replaceAll('\\', path.sep));
  if (/\.cmd$/i.test(target)) return behindShim(target, tool, nearFirst, depth + 1);
  const node = programIn(nearFirst, 'node.exe');
  return node && isFile(target) ? { file: node, args: [target] } : undefined;
}

/** Volta hands arguments to a shell, which cuts a path at an `&`. So it is asked only as a last resort. */
function behindVolta(
  home: string,
  tool: Tool,
  folders: readonly string[],
  depth: number,
): Program | undefined {
  const image = path.join(home, 'tools', 'image');
  const shim = path.join(image, 'packages', tool.npmPackage, `${tool.bin}.cmd`);
  const pinned = pinnedNode(path.join(home, 'tools', 'user', 'bins', `${tool.bin}.json`));
  const nodes = pinned ? [path.join(image, 'node', pinned), ...folders] : folders;
  const volta = programIn(folders, 'volta.exe');
  return (
    behindShim(shim, tool, nodes, depth + 1) ?? (volta ? { file: volta, args: ['run', tool.bin] } : undefined)
  );
}

function pinnedNode(record: string): string | undefined {
  return isFile(record) ? /"node"\s*:\s*"([\d.]+)"/.exec(fs.readFileSync(record, 'utf8'))?.[1] : undefined;
}

function programIn(folders: readonly string[], name: string): string | undefined {
  return folders.map((folder) => path.join(folder, name)).find((file) => isFile(file));
}

/** Looks in the node_modules of each of `projects`, then on the PATH. */
export function findTool(tool: Tool, projects: readonly string[], machine = THIS_MACHINE): Program {
  const folders = [
    ...projects.map((project) => path.join(project, 'node_modules', '.bin')),
    ...machine.searchPath
      .split(path.delimiter)
      .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
      .filter((folder) => path.isAbsolute(folder)),
  ];
  for (const folder of folders) {
    const file = path.join(folder, machine.isWindows ? `${tool.bin}.exe` : tool.bin);
    if (isFile(file, fs.constants.X_OK)) return { file, args: [] };
    const program = machine.isWindows && behindShim(path.join(folder, `${tool.bin}.cmd`), tool, folders);
    if (program) return program;
  }
  throw new Error(`${tool.name} was not found. Install it with: npm install -g ${tool.npmPackage}`);
}
