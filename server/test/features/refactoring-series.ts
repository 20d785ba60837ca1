// Applies refactorings at random places, one after the other, and holds each to leaving the resources as they were.
import { TextDocument, type TextEdit } from 'vscode-languageserver-textdocument';
import { refactorings } from '../../src/features/refactorings';
import { rowsOf } from '../../src/features/refactorings/rows';
import type { Project } from '../../src/project/project';
import { SEVERITY_OF } from '../../src/source/codes';
import type { Random } from '../lsp/random';

const TRIES_A_STEP = 60;
export const VERBS = [
  'Extract the alias',
  'Use the alias',
  'Extract the rule set',
  'Inline',
  'Nest',
  'Flatten',
  'Turn',
];

export function applyChanges(project: Project, changes: Record<string, TextEdit[]>) {
  const texts = Object.keys(changes).map((uri) => [
    uri,
    TextDocument.applyEdits(project.file(uri)!.document, changes[uri]),
  ]);
  for (const [uri, text] of texts) project.setText(uri, text);
}

const printed = new WeakMap<object, string>();

/** An object's members have no order, and SUSHI writes some of them in the order of the rules. */
function withSortedKeys(_key: string, value: unknown) {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** What must stay: each resource, and how many errors there are. */
function outcomeOf(project: Project): Map<string, string> {
  const { model } = project;
  const outcome = new Map<string, string>();
  let errors = 0;
  for (const declaration of model.declarations()) {
    errors += Math.min(
      1,
      model.recordOf(declaration).problems.filter(({ code }) => SEVERITY_OF[code] === 'error').length,
    );
    const json = model.resourceOf(declaration)?.json;
    if (!json) continue;
    if (!printed.has(json)) printed.set(json, JSON.stringify(json, withSortedKeys));
    outcome.set(`${declaration.kind} ${declaration.name}`, printed.get(json)!);
  }
  return outcome.set('the number of items with errors', String(errors));
}

const SIGNS: Record<string, string | undefined> = {
  Inline: 'insert ',
  Turn: '^context',
  'Extract the alias': '://',
  'Use the alias': '://',
};

function randomOffer(project: Project, random: Random, verb: string) {
  const places = project.uris().flatMap((uri) => {
    const file = project.file(uri)!;
    return file.tree.items.flatMap((item) => {
      const offset = file.startOf(item.runs[0])!;
      return rowsOf(item).flatMap((row, at, rows) => {
        const sign = file.tree.text.slice(offset + row.start, offset + row.end).indexOf(SIGNS[verb] ?? '*');
        return sign < 0 ? [] : [{ file, offset, rows, at, sign }];
      });
    });
  });
  for (let tries = 0; tries < TRIES_A_STEP && places.length > 0; tries++) {
    const { file, offset, rows, at, sign } = random.pick(places);
    const start = offset + rows[at].start + sign;
    const selects = !SIGNS[verb] && random.below(3) > 0;
    const end = selects ? offset + rows[Math.min(rows.length - 1, at + random.below(6))].end : start;
    const range = { start: file.document.positionAt(start), end: file.document.positionAt(end) };
    const offer = refactorings(project, file.uri, range).find(({ title }) => title.startsWith(verb));
    if (offer) return { ...offer, where: `${file.uri}:${range.start.line + 1}-${range.end.line + 1}` };
  }
  return undefined;
}

function difference(before = '', after = ''): string {
  let at = 0;
  while (at < before.length && before[at] === after[at]) at++;
  return [before, after].map((text) => text.slice(Math.max(0, at - 60), at + 100)).join(' became ');
}

/** A step that fails is undone. */
export function refactorAtRandom(project: Project, random: Random, steps: number) {
  const expected = outcomeOf(project);
  const counts = Object.fromEntries(VERBS.map((verb) => [verb, 0]));
  const failures: string[] = [];
  for (let step = 0; step < steps; step++) {
    const verb = random.pick(VERBS);
    const offer = randomOffer(project, random, verb);
    if (!offer) continue;
    const before = Object.keys(offer.changes).map((uri) => [uri, project.file(uri)!.tree.text]);
    applyChanges(project, offer.changes);
    counts[verb]++;
    const outcome = outcomeOf(project);
    const changed = [...new Set([...expected.keys(), ...outcome.keys()])].find(
      (key) => outcome.get(key) !== expected.get(key),
    );
    if (!changed) continue;
    failures.push(
      `"${offer.title}" at ${offer.where} changes ${changed}: ${difference(expected.get(changed), outcome.get(changed))}`,
    );
    for (const [uri, text] of before) project.setText(uri, text);
  }
  return { counts, failures, resources: expected.size - 1 };
}
