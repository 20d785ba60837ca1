// Creates an example of each profile of whole guides, and gives the share that has no error or warning.
//   tsx scripts/example-guides.ts [--verbose] [--out FOLDER] DIR...
// The guides are not changed. With --out, each guide's examples are written to a file there.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import { diagnosticsOf } from '../server/src/features/diagnostics';
import { exampleSubject, newExample } from '../server/src/features/new-example';
import type { NewExample } from '../server/src/features/new-example/types';
import { nodeHost } from '../server/src/hosts/node/host';
import { uriOf } from '../server/src/hosts/node/paths';
import { Guide } from '../server/src/workspace/guide';
import { configurationIn } from '../server/src/workspace/layout';

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { verbose: { type: 'boolean' }, out: { type: 'string' } },
});

/** Judged where an editor would put it, and not by what its maker says of it. */
function faultsInPlace(guide: Guide, { uri, range, text }: NewExample): string[] {
  const { project } = guide;
  const { document, tree } = project.file(uri)!;
  const offset = document.offsetAt(range.start);
  const [first, last] = [range.start.line + 1, range.start.line + text.split('\n').length - 1];
  return project.speculate(uri, tree.text.slice(0, offset) + text + tree.text.slice(offset), () =>
    [...diagnosticsOf(project, uri), ...guide.findingsIn(uri).map(({ diagnostic }) => diagnostic)]
      .filter(
        ({ severity, range: { start } }) =>
          severity !== DiagnosticSeverity.Hint && start.line >= first && start.line <= last,
      )
      .map(({ code, message }) => `${code}: ${String(message)}`),
  );
}

async function score(root: string): Promise<[passed: number, tried: number]> {
  if (!configurationIn(nodeHost().files, uriOf(root))) throw new Error(`${root} is not a guide.`);
  const onFault = (error: unknown): never => {
    throw error;
  };
  const guide = Guide.inFolder(uriOf(root), { host: nodeHost(), onFault });
  await guide.indexing;
  const { project } = guide;
  const texts: string[] = [];
  let [passed, skipped] = [0, 0];
  for (const declaration of project.model.declarations('Profile')) {
    const { uri, range } = project.locate(declaration.namePlace)!;
    const subject = exampleSubject(project, uri, range.start);
    const example = subject && newExample(guide.findings, subject);
    if (!example) {
      skipped++;
      continue;
    }
    const faults = faultsInPlace(guide, example);
    texts.push(example.text);
    if (faults.length === 0) passed++;
    else if (options.verbose) console.log(`  ${declaration.name}: ${faults.join('\n    ')}`);
  }
  const rest = skipped > 0 ? `; ${skipped} more have an abstract or unknown parent` : '';
  console.log(`${path.basename(root)}: ${passed} of ${texts.length} pass${rest}`);
  if (options.out) {
    fs.mkdirSync(options.out, { recursive: true });
    fs.writeFileSync(path.join(options.out, `${path.basename(root)}.fsh`), `${texts.join('').trim()}\n`);
  }
  return [passed, texts.length];
}

async function main(): Promise<void> {
  if (folders.length === 0) throw new Error('Name at least one guide.');
  let [passed, tried] = [0, 0];
  for (const folder of folders) {
    const [good, all] = await score(fs.realpathSync(folder));
    passed += good;
    tried += all;
  }
  console.log(`${passed} of ${tried} pass (${tried > 0 ? ((100 * passed) / tried).toFixed(1) : 0}%)`);
}

void main();
