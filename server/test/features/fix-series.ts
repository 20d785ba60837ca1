// Makes seeded slips in a guide, applies the preferred fixes as `check --fix` does, and checks that nothing is lost.
import { TextDocument } from 'vscode-languageserver-textdocument';
import { findingsIn } from '../../src/features/findings';
import { quickFixes } from '../../src/features/quick-fixes';
import type { Findings } from '../../src/project/findings/findings';
import type { Project } from '../../src/project/project';
import type { Declaration } from '../../src/source/declaration';
import type { Changes, Fix } from '../../src/workspace/changes';
import { combinePreferred } from '../../src/workspace/fixes';
import type { Random } from '../lsp/random';

const MOST_ROUNDS = 10;
const TRIES_A_SLIP = 400;

const swapCase = (letter: string) => (/[a-z]/.test(letter) ? letter.toUpperCase() : letter.toLowerCase());

type Slip = [pattern: RegExp, replace: (found: string, ...groups: string[]) => string];

const joinedBy = (separator: string): Slip => [
  /(?<= only )(Reference|Canonical)\(([^)]* or [^)]*)\)/,
  (_, wrapper, list) =>
    list
      .split(/\s+or\s+/)
      .map((name) => `${wrapper}(${name.trim()})`)
      .join(separator),
];

/** Each rewrites one sound statement as authors get it wrong. */
export const SLIPS: Record<string, Slip> = {
  'no space after the star': [/^\* /, () => '*'],
  'no spaces round =': [/(?<=^[^"]*) = /, () => '='],
  'no =': [/(?<=^[^"]*) = /, () => ' '],
  'no colon': [/(?<=^[A-Z]\w+):/, () => ''],
  'keyword in lower case': [/^[A-Z](?=\w+:)/, swapCase],
  'no quotes': [/(?<=^(?:Title|Description): )"([^"\n]*)"$/, (_, text) => text],
  'curly quotes': [/(?<=^[^"]* )"([^"\n]+)"$/, (_, text) => `“${text}”`],
  'triple quotes': [/(?<=^[^"]* )"([^"\n\\]+)"$/, (_, text) => `"""${text}"""`],
  'quoted name': [/(?<=^(?:Parent|InstanceOf|Id): +)\S+/, (name) => `"${name}"`],
  'no #': [/(?<=^[^"]*\s)#(?=\w)/, () => ''],
  'quoted code': [/(?<=^[^"]* = )#([\w-]+)$/, (_, code) => `"${code}"`],
  'quoted boolean or number': [/(?<=^[^"]* = )(?:true|false|\d+)$/, (value) => `"${value}"`],
  'no ^': [/(?<=^\* )\^/, () => ''],
  'no ^ and no =': [/(?<=^\* )\^(\w+) =/, (_, name) => name],
  'a ^ in an instance': [/(?<=^\* )(?=[a-z]\S* = )/, () => '^'],
  '(exactly) on a caret rule': [/(?<=^[^"]*\^\S+ = .*)$/, () => ' (exactly)'],
  'one dot in a cardinality': [/(?<=^\* \S+ \d)\.\.(?=[\d*])/, () => '.'],
  'flag in lower case': [/(?<=^[^"]* )MS$/, () => 'ms'],
  'strength in upper case': [/(?<= from \S+ \()[a-z]/, swapCase],
  'bars between types': [/(?<= only .*) or /g, () => ' | '],
  'commas between slices': [/(?<= contains\s[^]*)\sand(?=\s)/g, () => ','],
  'no "and" between slices': [/(?<= contains\s[^]*)\sand(?=\s)/, () => ''],
  'lists joined by "or"': joinedBy(' or '),
  'lists joined by bars': joinedBy(' | '),
  'lists joined by commas': joinedBy(', '),
  'no )': [/(?<=Reference\([^()]*)\)$/, () => ''],
  'letter case in a path': [/(?<=^\* (?:\S*\.)?\^?)[a-z](?=\w\w)/, swapCase],
  'letter case in a slice': [/(?<=^\* \S*\[)[A-Za-z](?=\w\w[\w-]*\])/, swapCase],
  'letter case in a name': [
    /(?<=^[^"]*(?: from | only | obeys | insert |Reference\(|Of: |Parent: ))[A-Za-z]/,
    swapCase,
  ],
  'letter case in a code': [/(?<=^[^"]* = \S*#)[A-Za-z]/, swapCase],
  'letter case in an argument': [/(?<= insert \S+ ?\((?:[^"]*, ?)?#?)[A-Za-z]/, swapCase],
  'no [x]': [/(?<=^\* \S+)\[x\](?= (?:\d|only|MS))/, () => ''],
};

/** Adds a comment at a space before the statement's first string, outside the arguments of an insert. */
function withComment(statement: string, random: Random, step: number): string {
  const head = statement.split(/["“]|\/[/*]|(?<=[ *]insert) /)[0];
  const gaps = [...head.matchAll(/(?<=\S) /g)].map(({ index }) => index).slice(1);
  const at = random.pick([...gaps, statement.length]);
  const comment = random.pick([` /* note ${step} */`, ` /* note\n   ${step} */`, ` // note ${step}\n   `]);
  return statement.slice(0, at) + (at < statement.length ? comment : comment.trimEnd()) + statement.slice(at);
}

function commentsOf(project: Project, uri: string): string[] {
  return project
    .file(uri)!
    .tree.items.flatMap(({ runs }) => runs)
    .flatMap(({ text, comments }) => comments.map(({ start, end }) => text.slice(start, end).trim()));
}

function addLeaves(value: unknown, path: string, leaves: Map<string, unknown>): void {
  if (typeof value !== 'object' || value === null) return void leaves.set(path, value);
  for (const [key, entry] of Object.entries(value)) {
    // An element keeps its id where the elements before it come and go.
    const id = path.endsWith('differential.element') ? (entry as { id: string }).id : key;
    addLeaves(entry, `${path}.${id}`, leaves);
  }
}

type Resources = Map<string, unknown>;

function resourcesOf({ model }: Project): Resources {
  const built = (item: Declaration) => [`${item.kind} ${item.name}`, model.resourceOf(item)?.json] as const;
  return new Map(model.declarations().map(built));
}

/** A value that the fixes gave, and that neither the sound text nor the text with the slip gives. */
function inventedValue(sound: Resources, slipped: Resources, fixed: Resources): string | undefined {
  for (const [name, json] of fixed) {
    if (json === sound.get(name) || json === slipped.get(name)) continue;
    const [meant, written, given] = [sound, slipped, fixed].map((resources) => {
      const leaves = new Map<string, unknown>();
      addLeaves(resources.get(name), name, leaves);
      return leaves;
    });
    for (const path of new Set([...given.keys(), ...meant.keys()])) {
      const value = given.get(path);
      if (value !== meant.get(path) && value !== written.get(path))
        return `${path} is ${JSON.stringify(value)}, not ${JSON.stringify(meant.get(path))}`;
    }
  }
  return undefined;
}

function fixesIn(findings: Findings, uri: string): Fix[] {
  const ofFsh = quickFixes(findings.project, uri).map((fix) => ({
    ...fix,
    changes: { ...fix.changes, [uri]: fix.edits },
  }));
  const ofValidation = findingsIn(findings, uri).flatMap(({ diagnostic, fixes }) =>
    fixes().map((fix) => ({ ...fix, diagnostic })),
  );
  return [...ofFsh, ...ofValidation];
}

/** Throws where edits overlap. */
function textsAfter(project: Project, changes: Changes): (readonly [uri: string, text: string])[] {
  return Object.entries(changes).map(([uri, edits]) => [
    uri,
    TextDocument.applyEdits(project.file(uri)!.document, edits),
  ]);
}

/** Gives the titles of the fixes that were applied. Throws where edits overlap or a comment is lost. */
export function applyPreferred(findings: Findings, uri: string): string[] {
  const { project } = findings;
  const comments = commentsOf(project, uri);
  const titles: string[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const fixes = fixesIn(findings, uri);
    for (const { changes } of fixes) textsAfter(project, changes);
    const { changes, count } = combinePreferred([uri], () => fixes);
    if (count === 0) break;
    titles.push(...fixes.flatMap(({ certain, title }) => (certain ? title : [])));
    for (const [file, text] of textsAfter(project, changes)) project.setText(file, text);
  }
  const left = new Set(commentsOf(project, uri));
  const lost = comments.find((comment) => !left.has(comment));
  if (lost) throw new Error(`the comment ${lost} is lost`);
  return titles;
}

function statementsOf(project: Project) {
  return project.uris().flatMap((uri) => {
    const file = project.file(uri)!;
    return file.tree.items
      .flatMap(({ runs }) => runs)
      .flatMap((run) =>
        [...run.metadata, ...run.rules].map(({ start, end }) => ({
          uri,
          start: file.startOf(run)! + start,
          text: run.text.slice(start, end),
        })),
      );
  });
}

/** `fixed` counts, for each kind of slip, those that got a preferred fix. The project keeps the fixes of its own faults. */
export function fixAtRandom(findings: Findings, random: Random, steps: number) {
  const { project } = findings;
  const failures: string[] = [];
  const fixed: Record<string, number> = {};
  let made = 0;
  for (const uri of project.uris()) applyPreferred(findings, uri);
  const statements = statementsOf(project);
  const kinds = Object.entries(SLIPS);
  for (let step = 0; step < steps && statements.length > 0; step++) {
    const [kind, [pattern, replace]] = kinds[step % kinds.length];
    let statement = random.pick(statements);
    for (let tries = 0; tries < TRIES_A_SLIP && statement.text.search(pattern) < 0; tries++)
      statement = random.pick(statements);
    if (statement.text.search(pattern) < 0) continue;
    const { uri, start, text } = statement;
    const slip = text.replace(pattern, replace);
    const written = random.below(3) > 0 ? withComment(slip, random, step) : slip;
    const whole = project.file(uri)!.tree.text;
    const sound = resourcesOf(project);
    made++;
    project.setText(uri, whole.slice(0, start) + written + whole.slice(start + text.length));
    const slipped = resourcesOf(project);
    try {
      const titles = applyPreferred(findings, uri);
      if (titles.length > 0) fixed[kind] = (fixed[kind] ?? 0) + 1;
      const invented = inventedValue(sound, slipped, resourcesOf(project));
      if (invented) throw new Error(`after ${titles.join(', ')}: ${invented}`);
    } catch (error) {
      failures.push(`${kind}: ${JSON.stringify(written.slice(0, 200))} in ${uri}: ${String(error)}`);
    }
    project.setText(uri, whole);
  }
  return { made, fixed, failures };
}
