// Gives GoFSH and `import` the same folders of JSON, and has SUSHI build what each writes. docs/import.md gives the method.
//   node scripts/compare-gofsh.mjs [--keep DIR] GOFSH FOLDER...    GOFSH is the script that npm installs as `gofsh`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { CLI, readJson, ROOT } from './toolchain.mjs';

const TELL_CPU = `data:text/javascript,import fs from 'node:fs'; process.on('exit', () => fs.writeSync(3, JSON.stringify(process.cpuUsage())));`;
/** The caret comes before any string. */
const CARET_RULE = /^\s*\* (?:[^"]* )?\^/;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: 'string' } } });
const [gofsh, ...folders] = positionals;
const TOOLS = {
  GoFSH: (input, output) => [gofsh, input, '--out', output, ...dependenciesIn(input)],
  import: (input, output) => [CLI, 'import', input, '--into', output],
};

const filesIn = (folder, ending) =>
  fs
    .readdirSync(folder, { recursive: true })
    .flatMap((name) => (name.endsWith(ending) ? path.join(folder, name) : []));

/** GoFSH reads no package.json, whose versions are those that the package cache has. */
function dependenciesIn(folder) {
  const { dependencies = {} } = fs.existsSync(path.join(folder, 'package.json'))
    ? readJson(folder, 'package.json')
    : {};
  return Object.entries(dependencies).map(([id, version]) => `--dependency=${id}@${version}`);
}

/** A package's other folders hold schemas, and reports of its build. */
function copyOf(folder, target) {
  const filter = (file) => /^(example[/\\]?)?([^/\\]*\.json)?$/.test(path.relative(folder, file));
  fs.cpSync(folder, target, { recursive: true, filter });
  return target;
}

/** By type and id, without what the Publisher writes again. The configuration stands for the ImplementationGuide. */
function resourcesIn(folder) {
  const withoutGenerated = (key, value) =>
    key === 'text' && value?.status === 'generated' ? undefined : value;
  const all = filesIn(folder, '.json').map((file) =>
    JSON.parse(fs.readFileSync(file, 'utf8'), withoutGenerated),
  );
  const resources = all.filter(({ resourceType }) => resourceType && resourceType !== 'ImplementationGuide');
  for (const resource of resources.filter(({ snapshot }) => snapshot)) {
    delete resource.snapshot;
    delete resource.text;
  }
  return new Map(resources.map((resource) => [`${resource.resourceType}/${resource.id}`, resource]));
}

/** GoFSH takes a version from some definitions for its configuration, and SUSHI would add it to those that have none. */
function dropGuessedVersion(project, wanted) {
  const file = path.join(project, 'sushi-config.yaml');
  if (
    [...wanted.values()].some(
      ({ resourceType, version }) => resourceType === 'StructureDefinition' && !version,
    )
  )
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/^version:.*\n?/m, ''));
}

async function timed(args) {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', TELL_CPU, ...args], {
    env: { ...process.env, FSH_OFFLINE: '1' },
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  const [usage] = await Promise.all([text(child.stdio[3]), once(child, 'close')]);
  const { user, system } = JSON.parse(usage);
  const seconds = (ms) => Number((ms / 1000).toFixed(1));
  return { 'CPU s': seconds((user + system) / 1000), 'wall s': seconds(performance.now() - start) };
}

// It also points this process, and so both tools, at the test packages and at a registry on 127.0.0.1.
const { startSushi } = await import(pathToFileURL(path.join(ROOT, '../shared/tools/sushi-verdict.mjs')));
const sushi = await startSushi();
// A first start also fills caches.
for (const script of [gofsh, CLI]) await timed([script, '--version']);
const scratch = values.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-gofsh-'));
for (const [index, folder] of folders.entries()) {
  const input = copyOf(folder, path.join(scratch, `${index}-input`));
  const wanted = resourcesIn(input);
  const rows = {};
  for (const [tool, argumentsFor] of Object.entries(TOOLS)) {
    const output = path.join(scratch, `${index}-${tool}`);
    fs.rmSync(output, { recursive: true, force: true });
    const time = await timed(argumentsFor(input, output));
    if (tool === 'GoFSH') dropGuessedVersion(output, wanted);
    const { messages, write } = await sushi(output);
    write(output);
    const built = resourcesIn(path.join(output, 'fsh-generated/resources'));
    const lines = filesIn(path.join(output, 'input/fsh'), '.fsh')
      .flatMap((file) => fs.readFileSync(file, 'utf8').split('\n'))
      .filter((line) => line.trim());
    rows[tool] = {
      equal: [...wanted].filter(([key, resource]) => isDeepStrictEqual(built.get(key), resource)).length,
      "SUSHI's errors": messages.filter(({ severity }) => severity === 'error').length,
      lines: lines.length,
      'caret rules': lines.filter((line) => CARET_RULE.test(line)).length,
      ...time,
    };
  }
  console.log(`${folder}: ${wanted.size} resources`);
  console.table(rows);
}
if (!values.keep) fs.rmSync(scratch, { recursive: true });
