// Edits guides at random through the protocol, with every kind of request at random positions. It fails on an
// exception, a fault in the log or a hang. Nothing is written to disk, and a seed repeats a run.
//   tsx scripts/fuzz.ts [--edits N] [--seed S] DIR...
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { type CompletionList, LSPErrorCodes, type Range, ResponseError } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Method } from '../server/src/lsp/protocol';
import { nodeHost } from '../server/src/hosts/node/host';
import { pathOf, uriOf } from '../server/src/hosts/node/paths';
import { configurationIn, listFsh } from '../server/src/workspace/layout';
import { Editor, WATCHING } from '../server/test/lsp/editor';
import { Random } from '../server/test/lsp/random';

const HANG_MS = 30_000;
const REQUESTS_PER_EDIT = 3;
/** Older files are closed, which restores them, so that the guide stays mostly valid and deep checks still run. */
const MOST_OPEN_FILES = 5;
const FRAGMENTS = [
  ...'* ^ # " """ [ ] ( ) [+] [=] [x] . , = : | { } [[ ]] \\ // /* */ $ \' 0..1 1..* ..0 MS ?! é 😀 \u00a0'.split(
    ' ',
  ),
  ...[
    '\n',
    '\r\n',
    ' ',
    '\t',
    '\n  * ',
    '\n* insert ',
    ' contains ',
    ' named ',
    ' only ',
    ' from ',
    ' obeys ',
    ' and ',
  ],
  ...[
    'Reference(',
    'extension[',
    '[999999999]',
    '\nProfile: ',
    '\nInstance: ',
    '\nRuleSet: ',
    '\nParent: ',
    '\nContext: ',
  ],
];
const REQUESTS = [
  ...['completion', 'hover', 'signatureHelp', 'definition', 'references', 'documentHighlight', 'codeAction'],
  ...['prepareRename', 'rename', 'prepareTypeHierarchy', 'documentSymbol', 'foldingRange', 'selectionRange'],
  ...[
    'semanticTokens/full',
    'semanticTokens/range',
    'inlayHint',
    'formatting',
    'rangeFormatting',
    'onTypeFormatting',
  ],
  ...[Method.expandedFsh, Method.elementTree, Method.documentationUrl, Method.itemAt, 'workspace/symbol'],
];

class Fuzzer {
  private readonly files: string[];
  private readonly open = new Map<string, TextDocument>();
  /** The latest edit and request, to name in a failure. */
  private lastEdit = '';
  private lastRequest = '';

  constructor(
    private readonly editor: Editor,
    private readonly random: Random,
  ) {
    this.files = listFsh(nodeHost().files, uriOf(path.join(editor.root, 'input/fsh'))).map(pathOf);
    if (this.files.length === 0) throw new Error(`${editor.root} has no .fsh file in input/fsh.`);
  }

  async step(): Promise<void> {
    const file = this.pickFile();
    const offset = this.edit(file);
    let timer: NodeJS.Timeout | undefined;
    const hang = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${HANG_MS / 1000} s`)), HANG_MS);
    });
    try {
      await Promise.race([this.askAround(file, offset), hang]);
      const [fault] = this.editor.faults();
      if (fault) throw new Error(fault);
    } catch (error) {
      const kept = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-fuzz-')), path.basename(file));
      fs.writeFileSync(kept, this.open.get(file)!.getText());
      const story = [`after ${this.lastEdit}`, `in ${this.lastRequest}`, `The text is in ${kept}`];
      throw new Error([String(error), ...story].join('\n'), { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  private pickFile(): string {
    const { random, open, editor } = this;
    const configuration =
      random.below(100) === 0 ? pathOf(configurationIn(nodeHost().files, uriOf(editor.root))!) : undefined;
    const file =
      configuration ?? random.pick(open.size > 0 && random.below(4) > 0 ? [...open.keys()] : this.files);
    if (open.has(file)) return file;
    if (open.size >= MOST_OPEN_FILES) {
      const [oldest] = open.keys();
      open.delete(oldest);
      editor.close(oldest);
    }
    open.set(file, TextDocument.create(file, 'fsh', 0, fs.readFileSync(file, 'utf8')));
    editor.type(file, open.get(file)!.getText());
    return file;
  }

  /** Gives the offset at which the edit ends. */
  private edit(file: string): number {
    const { random } = this;
    const document = this.open.get(file)!;
    const text = document.getText();
    const start = random.below(text.length + 1);
    const lines = text.split('\n');
    const lineStart = text.lastIndexOf('\n', start - 1) + 1;
    const [from, to, inserted] = random.pick<() => [number, number, string]>([
      () => [start, start, random.pick(FRAGMENTS)],
      () => [start, start + 1 + random.below(3), ''],
      () => [start, start + random.below(200), ''],
      () => [start, start + random.below(10), random.pick(text.split(/\s+/))],
      () => [lineStart, lineStart, `${random.pick(lines)}\n`],
      () => [start, Math.max(start, text.indexOf('\n', start)), ''],
    ])();
    const range = { start: document.positionAt(from), end: document.positionAt(to) };
    this.lastEdit = `${JSON.stringify(inserted)} at ${JSON.stringify(range)} in ${file}`;
    TextDocument.update(document, [{ range, text: inserted }], 0);
    this.editor.type(file, inserted, range);
    return from + inserted.length;
  }

  private async askAround(file: string, editedAt: number): Promise<void> {
    const { random, editor } = this;
    const document = this.open.get(file)!;
    const methods = Array.from({ length: REQUESTS_PER_EDIT }, () => random.pick(REQUESTS));
    methods.splice(random.below(methods.length + 1), 0, 'diagnostic');
    for (const method of methods) {
      const offset = random.below(2) ? editedAt : random.below(document.getText().length + 1);
      const range = {
        start: document.positionAt(offset),
        end: document.positionAt(offset + random.below(400)),
      };
      this.lastRequest = `${method} at ${JSON.stringify(range)}`;
      await this.ask(method, file, range);
    }
    this.lastRequest = 'the diagnostics of another file';
    await editor.pull(random.pick(this.files));
  }

  private async ask(method: string, file: string, range: Range): Promise<void> {
    const { random, editor } = this;
    if (method === 'workspace/symbol')
      return editor.request(method, { query: random.pick(['', 'a', 'Obs', '$']) });
    // Each request takes what it needs of these.
    const params = {
      range,
      position: range.start,
      positions: [range.start, range.end],
      context: { diagnostics: [], includeDeclaration: true, triggerKind: 1 },
      options: { tabSize: 2, insertSpaces: true },
      ch: '\n',
      newName: random.pick(['Renamed', '$renamed', 'two words', '']),
    };
    const answer = await editor.ask(method, file, params).catch((error: unknown) => {
      const isRefusal = error instanceof ResponseError && error.code === LSPErrorCodes.RequestFailed;
      if (!isRefusal || !/rename/i.test(method)) throw error;
    });
    if (answer) await this.followUp(method, answer, file, params);
  }

  private async followUp(method: string, answer: unknown, file: string, params: object): Promise<void> {
    const { random, editor } = this;
    if (method === 'completion') {
      const item = random.pick((answer as CompletionList).items ?? answer);
      if (item) await editor.request('completionItem/resolve', item);
    } else if (method === 'prepareTypeHierarchy') {
      const [item] = answer as object[];
      if (item) await editor.request(`typeHierarchy/${random.pick(['supertypes', 'subtypes'])}`, { item });
    } else if (method === 'definition') {
      const [place] = answer as { uri: string }[];
      if (place && !place.uri.startsWith('file:')) await editor.request(Method.definitionText, place);
    } else if (method === Method.elementTree) {
      const node = random.pick((answer as { nodes: { id: string }[] }).nodes);
      if (node) await editor.ask(method, file, { ...params, path: [node.id] });
    }
  }
}

function residentMegabytes(pid: number | undefined): string {
  if (process.platform === 'win32') return '?';
  const status = `/proc/${pid}/status`;
  const kilobytes = fs.existsSync(status)
    ? /VmRSS:\s*(\d+)/.exec(fs.readFileSync(status, 'utf8'))?.[1]
    : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' });
  return (Number(kilobytes) / 1024).toFixed(0);
}

async function fuzz(root: string, edits: number, seed: number): Promise<void> {
  const initializationOptions = { definitionScheme: true };
  const editor = await Editor.start(root, {
    home: os.homedir(),
    capabilities: WATCHING,
    initializationOptions,
    // The stack of a fault then names the sources.
    env: { NODE_OPTIONS: '--enable-source-maps' },
  });
  try {
    const fuzzer = new Fuzzer(editor, new Random(seed));
    for (let done = 1; done <= edits; done++) {
      await fuzzer.step().catch((error: Error) => {
        throw new Error(`${root}, seed ${seed}, edit ${done}: ${error.message}`);
      });
      if (done % Math.ceil(edits / 10) !== 0 && done !== edits) continue;
      console.log(`${path.basename(root)}: ${done} edits, ${residentMegabytes(editor.server.pid)} MB`);
    }
  } finally {
    await editor.stop();
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { edits: { type: 'string', default: '1000' }, seed: { type: 'string', default: '1' } },
  });
  const [edits, seed] = [Number(values.edits), Number(values.seed)];
  if (positionals.length === 0 || !Number.isInteger(edits) || edits < 1 || !Number.isInteger(seed)) {
    throw new Error(
      'Usage: tsx scripts/fuzz.ts [--edits N] [--seed S] DIR...\nThe guides share the N edits.',
    );
  }
  // A guide that fails does not keep the others from being tried.
  for (const folder of positionals) {
    await fuzz(path.resolve(folder), Math.ceil(edits / positionals.length), seed).catch(fail);
  }
}

function fail(error: Error): void {
  console.error(error.message);
  process.exitCode = 1;
}

main().catch(fail);
