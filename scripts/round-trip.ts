// Holds formatting and rename to their promises on whole guides. Nothing is written to disk, and a seed repeats a run.
//   tsx scripts/round-trip.ts [--symbols N] [--seed S] DIR...
import path from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Location, Position } from 'vscode-languageserver-types';
import type { Project } from '../server/src/project/project';
import { formatText } from '../server/src/features/format';
import { occurrencesBy } from '../server/src/features/navigation/occurrences';
import { everyItem } from '../server/src/features/navigation/references';
import { rename, RenameRefusal } from '../server/src/features/navigation/rename';
import { Lexer } from '../server/src/syntax/lexer';
import type { Span } from '../server/src/syntax/tree';
import { nodeHost } from '../server/src/hosts/node/host';
import { uriOf } from '../server/src/hosts/node/paths';
import { configurationIn } from '../server/src/workspace/layout';
import { Guide } from '../server/src/workspace/guide';
import { Random } from '../server/test/lsp/random';

type Texts = Map<string, string>;

interface Target extends Location {
  readonly kind: string;
  readonly name: string;
}

let failures = 0;

function fail(message: string): void {
  failures++;
  console.log(`  FAILED ${message}`);
}

function textsOf(project: Project): Texts {
  return new Map(project.uris().map((uri) => [uri, project.file(uri)!.tree.text]));
}

function setTexts(project: Project, texts: Texts): void {
  for (const [uri, text] of texts) project.setText(uri, text);
}

/** Without positions and messages, which hold the names. */
function diagnosticsOf(project: Project): string[] {
  return project
    .uris()
    .flatMap((uri) => project.problemsOf(uri).map(({ code }) => `${code} in ${path.basename(uri)}`));
}

function added(before: readonly string[], after: readonly string[]): string[] {
  const left = new Map<string, number>();
  for (const one of before) left.set(one, (left.get(one) ?? 0) + 1);
  return after.filter((one) => left.set(one, (left.get(one) ?? 0) - 1).get(one)! < 0);
}

/** Comments too. A keyword's token holds the spaces before its colon, and a wrapper's those before its bracket. */
function tokensOf(text: string): string[] {
  const comments: Span[] = [];
  const lexer = new Lexer(text, 0, (comment) => comments.push(comment));
  const tokens: string[] = [];
  for (let token = lexer.next(); token; token = lexer.next()) {
    const { name } = token.tokenType;
    const written = text.slice(token.start, token.end);
    tokens.push(
      `${name} ${/Keyword$|^Wrapper$|^Strength$|^Exactly$/.test(name) ? written.replace(/\s/g, '') : written}`,
    );
  }
  return tokens.concat(comments.map(({ start, end }) => text.slice(start, end).trimEnd()));
}

function checkFormatting(project: Project): string {
  const original = textsOf(project);
  const before = diagnosticsOf(project);
  let changed = 0;
  for (const [uri, text] of original) {
    const once = formatText(text);
    if (once !== text) changed++;
    if (formatText(once) !== once) fail(`formatting ${uri} twice differs from formatting it once`);
    if (!isDeepStrictEqual(tokensOf(once), tokensOf(text))) fail(`formatting ${uri} changes its tokens`);
    project.setText(uri, once);
  }
  const after = diagnosticsOf(project);
  const different = [...added(before, after), ...added(after, before)];
  if (different.length > 0) fail(`formatting changes the diagnostics: ${different.join(', ')}`);
  setTexts(project, original);
  return `formatting changes ${changed} of ${original.size} files`;
}

/** Each declaration once, by kind, so that a long code system does not crowd out the rest. */
function targetsOf(project: Project): Target[][] {
  const kinds = new Map<string, Map<string, Target>>();
  for (const { role, referent, place } of occurrencesBy(project.model, everyItem(project), () => true)) {
    const location = role === 'declaration' && project.locate(place);
    if (!location) continue;
    const kind = referent.kind === 'item' ? referent.declaration!.kind : referent.kind;
    const targets = kinds.get(kind) ?? new Map<string, Target>();
    kinds.set(kind, targets.set(referent.key, { ...location, kind, name: referent.name }));
  }
  return [...kinds.values()].map((targets) => [...targets.values()]);
}

/** Renames, and gives the position at which the renamed word then starts. */
function applyRename(
  project: Project,
  uri: string,
  position: Position,
  name: string,
): { edits: number; moved: Position } {
  const { changes = {} } = rename(project, uri, position, name);
  const { document } = project.file(uri)!;
  const offset = document.offsetAt(position);
  const shift = (changes[uri] ?? [])
    .filter(({ range }) => document.offsetAt(range.end) <= offset)
    .reduce((sum, { range, newText }) => sum + newText.length - document.getText(range).length, 0);
  for (const [changed, edits] of Object.entries(changes)) {
    project.setText(changed, TextDocument.applyEdits(project.file(changed)!.document, edits));
  }
  return {
    edits: Object.values(changes).flat().length,
    moved: project.file(uri)!.document.positionAt(offset + shift),
  };
}

function checkRenames(project: Project, wanted: number, random: Random): string {
  const original = textsOf(project);
  const before = diagnosticsOf(project);
  let kinds = targetsOf(project);
  const count = { renamed: 0, refused: 0, edits: 0 };
  while (count.renamed < wanted && kinds.length > 0) {
    const targets = random.pick(kinds);
    const [{ uri, range, kind, name }] = targets.splice(random.below(targets.length), 1);
    kinds = kinds.filter(({ length }) => length > 0);
    const newName = `${name.startsWith('$') ? '$' : ''}${/^[A-Z]/.test(name) ? 'R' : 'r'}enamed${count.renamed}`;
    let isRenamed = false;
    try {
      const { edits, moved } = applyRename(project, uri, range.start, newName);
      isRenamed = true;
      count.renamed++;
      count.edits += edits;
      const news = added(before, diagnosticsOf(project));
      if (news.length > 0) fail(`renaming the ${kind} ${name} adds ${news.join(', ')}`);
      applyRename(project, uri, moved, name);
      if (!isDeepStrictEqual(textsOf(project), original))
        fail(`renaming the ${kind} ${name} back leaves a difference`);
    } catch (error) {
      if (!(error instanceof RenameRefusal)) throw error;
      if (isRenamed) fail(`renaming the ${kind} ${name} back is refused: ${error.message}`);
      else console.log(`  refused (${++count.refused}) ${kind} ${name}: ${error.message}`);
    }
    setTexts(project, original);
  }
  const all = kinds.length === 0 ? ' (the guide has no more)' : '';
  return `${count.renamed} symbols renamed and back${all} with ${count.edits} edits, ${count.refused} refused`;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { symbols: { type: 'string', default: '50' }, seed: { type: 'string', default: '1' } },
});
const [symbols, seed] = [values.symbols, values.seed].map(Number);
const notGuide = positionals.find(
  (folder) => !configurationIn(nodeHost().files, uriOf(path.resolve(folder))),
);
if (positionals.length === 0 || notGuide || !Number.isInteger(symbols) || !Number.isInteger(seed)) {
  if (notGuide) console.error(`${notGuide} holds no sushi-config.yaml.`);
  console.error('Usage: tsx scripts/round-trip.ts [--symbols N] [--seed S] DIR...');
  process.exit(2);
}
for (const folder of positionals) {
  console.log(path.basename(path.resolve(folder)));
  const onFault = (error: unknown, where: string): void =>
    fail(`in ${where}: ${error instanceof Error ? error.stack : String(error)}`);
  const { project } = Guide.inFolder(uriOf(path.resolve(folder)), { host: nodeHost(), onFault });
  console.log(`  ${checkFormatting(project)}`);
  console.log(`  ${checkRenames(project, symbols, new Random(seed))}`);
}
console.log(failures === 0 ? 'All round trips hold.' : `${failures} failed.`);
process.exitCode = Number(failures > 0);
