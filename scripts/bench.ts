// Times the built server on a guide, beside SUSHI. docs/performance.md defines the figures.
//   npm run bench -- DIR [--no-sushi] [--sushi PATH]
//   npm run bench -- --generate FILES
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { nodeHost } from '../server/src/hosts/node/host';
import { pathOf, uriOf } from '../server/src/hosts/node/paths';
import { listFsh } from '../server/src/workspace/layout';
import { Editor, WATCHING } from '../server/test/lsp/editor';
import { generateGuide } from './bench/generate';
import { pickTargets, type Target } from './bench/targets';
import { runSushi } from './sushi/run';

const HARD_EDIT_ROUNDS = 5;
const REQUEST_PAUSE_MS = 10;

async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

function percentile(times: readonly number[], share: number): number {
  return Number(times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))]?.toFixed(1));
}

/** Linux only. */
function peakMegabytes({ server }: Editor): number | undefined {
  const status = `/proc/${server.pid}/status`;
  return fs.existsSync(status)
    ? Math.round(Number(/VmHWM:\s+(\d+)/.exec(fs.readFileSync(status, 'utf8'))?.[1]) / 1024)
    : undefined;
}

class Bench {
  editor!: Editor;

  constructor(
    private readonly guide: string,
    private readonly uris: readonly string[],
  ) {}

  async start(): Promise<number> {
    await this.editor?.stop();
    return timed(async () => {
      this.editor = await Editor.start(this.guide, {
        home: os.homedir(),
        capabilities: WATCHING,
        env: { NODE_DISABLE_COMPILE_CACHE: undefined },
      });
      await this.pullAll('fsh');
    });
  }

  validateAll(): Promise<number> {
    return timed(() => this.pullAll('validation'));
  }

  /** The same requests after two fresh starts, so that only the validation differs. */
  async requestsWhileValidating(targets: readonly Target[]): Promise<Record<string, object>> {
    await this.start();
    let isValidated = false;
    const validating = this.pullInTurn().finally(() => (isValidated = true));
    const during = await this.requests(targets, () => isValidated);
    await validating;
    await this.start();
    this.editor.notify('workspace/didChangeConfiguration', {
      settings: { fshLanguageServer: { validate: false } },
    });
    const usual = await this.requests(targets.slice(0, during.requests), () => false);
    return { 'while validating': during, 'validation off': usual };
  }

  async ordinaryEdits(targets: readonly Target[]): Promise<Record<string, number>> {
    const times = { keystroke: [] as number[], completion: [] as number[], hover: [] as number[] };
    for (const target of targets) {
      const position = { ...target.range.start, character: target.range.start.character + 1 };
      this.editor.type(target.uri, target.text);
      await this.pull(target.uri, 'fsh');
      times.keystroke.push(await this.keystroke(target));
      times.completion.push(
        await timed(() => (this.undo(target), this.editor.ask('completion', target.uri, { position }))),
      );
      times.hover.push(await timed(() => this.editor.ask('hover', target.uri, { position })));
    }
    return Object.fromEntries(
      Object.entries(times).map(([name, values]) => [`${name} p95 ms`, percentile(values, 0.95)]),
    );
  }

  async hardEdit(target: Target, elsewhere: Target): Promise<Record<string, number>> {
    const times = { open: [] as number[], all: [] as number[], hover: [] as number[] };
    this.editor.type(target.uri, target.text);
    for (let round = 0; round < HARD_EDIT_ROUNDS; round++) {
      await this.pullAll();
      times.open.push(await this.keystroke(target));
      let isSettled = false;
      const settling = timed(() => this.pullInTurn()).finally(() => (isSettled = true));
      do {
        times.hover.push(
          await timed(() => this.editor.ask('hover', elsewhere.uri, { position: elsewhere.range.start })),
        );
        await delay(REQUEST_PAUSE_MS);
      } while (!isSettled);
      times.all.push(await settling);
      this.undo(target);
    }
    return {
      'open file ms': percentile(times.open, 0.5),
      'all files ms': percentile(times.all, 0.5),
      'hover meanwhile p95 ms': percentile(times.hover, 0.95),
      'slowest hover ms': percentile(times.hover, 1),
    };
  }

  private async requests(targets: readonly Target[], isOver: () => boolean): Promise<Record<string, number>> {
    const times = { hover: [] as number[], completion: [] as number[] };
    for (const { uri, range } of targets) {
      if (isOver()) break;
      const position = { ...range.start, character: range.start.character + 1 };
      for (const [feature, values] of Object.entries(times)) {
        await delay(REQUEST_PAUSE_MS);
        values.push(await timed(() => this.editor.ask(feature, uri, { position })));
      }
    }
    const figures = Object.entries(times).flatMap(([name, values]) => [
      [`${name} median ms`, percentile(values, 0.5)],
      [`${name} p95 ms`, percentile(values, 0.95)],
    ]);
    return { requests: times.hover.length, ...Object.fromEntries(figures) };
  }

  private keystroke({ uri, range }: Target): Promise<number> {
    return timed(() => (this.editor.type(uri, 'q', range), this.pull(uri, 'fsh')));
  }

  private pull(uri: string, identifier?: string): Promise<unknown> {
    return this.editor.ask('diagnostic', uri, { identifier });
  }

  private undo({ uri, range: { start } }: Target): void {
    this.editor.type(uri, '', { start, end: { ...start, character: start.character + 1 } });
  }

  private pullAll(identifier?: string): Promise<unknown> {
    return Promise.all(this.uris.map((uri) => this.pull(uri, identifier)));
  }

  /** One at a time, or a hover would wait in the pipe behind thousands of requests, which no editor sends. */
  private async pullInTurn(): Promise<void> {
    for (const uri of this.uris) await this.pull(uri);
  }
}

async function measure(guide: string, sushi: { wanted: boolean; path?: string }): Promise<void> {
  const files = new Map(
    listFsh(nodeHost().files, uriOf(path.join(guide, 'input/fsh')))
      .map(pathOf)
      .map((file) => [pathToFileURL(file).href, file]),
  );
  if (files.size === 0) throw new Error(`${guide} has no .fsh files under input/fsh.`);
  const { ordinary, hard } = pickTargets(files);
  const bench = new Bench(guide, [...files.keys()]);
  const figures: Record<string, number | undefined> = { files: files.size };
  const hardFigures: Record<string, object> = {};
  let requestFigures: Record<string, object>;
  try {
    figures['first ms'] = Math.round(await bench.start());
    figures['cold ms'] = Math.round(await bench.start());
    figures['then validation ms'] = Math.round(await bench.validateAll());
    Object.assign(figures, await bench.ordinaryEdits(ordinary));
    figures['peak MB'] = peakMegabytes(bench.editor);
    for (const [name, target] of hard)
      hardFigures[name] = await bench.hardEdit(target, ordinary[0] ?? target);
    requestFigures = await bench.requestsWhileValidating(ordinary);
  } finally {
    await bench.editor?.stop();
  }
  if (sushi.wanted) {
    const { ms } = await runSushi(guide, { sushi: sushi.path });
    const total = Math.round(ms.parse + ms.packages + ms.export);
    const ratioTo = (name: string): number => Math.round(total / (figures[name] ?? NaN));
    Object.assign(figures, {
      'SUSHI ms': total,
      'cold ratio': ratioTo('cold ms'),
      'keystroke ratio': ratioTo('keystroke p95 ms'),
    });
  }
  console.table(figures);
  console.table(hardFigures);
  console.table(requestFigures);
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { 'no-sushi': { type: 'boolean' }, sushi: { type: 'string' }, generate: { type: 'string' } },
  });
  if (values.generate === undefined) {
    if (positionals.length !== 1)
      throw new Error('Usage: npm run bench -- DIR [--no-sushi] [--sushi PATH], or --generate FILES');
    return measure(path.resolve(process.env.INIT_CWD ?? '.', positionals[0]), {
      wanted: !values['no-sushi'],
      path: values.sushi,
    });
  }
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-bench-'));
  try {
    generateGuide(folder, Number(values.generate));
    await measure(folder, { wanted: false });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
