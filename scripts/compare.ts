// Runs SUSHI and `check` on a guide, and prints the errors that only one of them reports.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { runsOf } from '../server/src/syntax/locate';
import { parse } from '../server/src/syntax/parse';
import { nodeHost } from '../server/src/hosts/node/host';
import { uriOf } from '../server/src/hosts/node/paths';
import { configurationIn } from '../server/src/workspace/layout';
import { disagreements, type Finding } from './sushi/disagreements';
import { runSushi, type Lines } from './sushi/run';

const USAGE = 'Usage: npm run compare -- DIR [--sushi PATH]';
const CLI = path.join(__dirname, '..', 'dist', 'cli.js');

function check(guide: string): Finding[] {
  const { status, stdout } = spawnSync(process.execPath, [CLI, 'check', guide, '--format', 'json'], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if ((status !== 0 && status !== 1) || !stdout) throw new Error(`check could not read ${guide}.`);
  return JSON.parse(stdout);
}

/** The line on which each item of a file starts. */
function itemLines(file: string): number[] {
  const text = fs.readFileSync(file, 'utf8');
  const document = TextDocument.create(file, 'fsh', 0, text);
  return runsOf(parse(text))
    .filter(({ item, run }) => run === item.runs[0])
    .map(({ runStart }) => document.positionAt(runStart).line + 1);
}

function itemsIn(guide: string): (place: Lines) => Lines {
  const known = new Map<string, number[]>();
  return ({ file, line, endLine }) => {
    const starts = known.get(file) ?? itemLines(path.join(guide, file));
    known.set(file, starts);
    const next = starts.find((start) => start > endLine) ?? Infinity;
    return { file, line: starts.findLast((start) => start <= line) ?? 1, endLine: next - 1 };
  };
}

async function compare(): Promise<number> {
  const { values, positionals } = parseArgs({
    options: { sushi: { type: 'string' } },
    allowPositionals: true,
  });
  if (positionals.length !== 1) throw new Error(USAGE);
  // npm runs a script in the package's folder, not in the user's.
  const fromUser = (given: string): string => path.resolve(process.env.INIT_CWD ?? '.', given);
  const guide = fromUser(positionals[0]);
  if (!configurationIn(nodeHost().files, uriOf(guide)))
    throw new Error(`${guide} holds no sushi-config.yaml.`);
  if (!fs.existsSync(CLI)) throw new Error('Build the server first: npm run build');

  // SUSHI goes first, so that the packages it downloads are there for both.
  const { version, messages } = await runSushi(guide, { sushi: values.sushi && fromUser(values.sushi) });
  const findings = check(guide);
  for (const { phase, message } of messages) {
    if (phase === 'packages' && message.startsWith('Failed to load'))
      console.error(
        `SUSHI lacks a package, and may report errors that follow from that. ${message.split('\n')[0]}`,
      );
  }
  const found = disagreements(messages, findings, itemsIn(guide));
  for (const { only, place, message } of found) {
    const line = `${place ? `${place.file}:${place.line}` : '(no place)'}: only ${only}: ${message}`;
    console.log(line.replace(/\p{Cc}/gu, ' '));
  }
  const errors = (list: readonly { severity: string }[]): number =>
    list.filter(({ severity }) => severity === 'error').length;
  console.log(
    `Errors: ${errors(messages)} from SUSHI ${version}, ${errors(findings)} from check. Disagreements: ${found.length}.`,
  );
  return found.length > 0 ? 1 : 0;
}

compare().then(
  (status) => (process.exitCode = status),
  (error: Error) => {
    console.error(error.message);
    process.exitCode = 2;
  },
);
