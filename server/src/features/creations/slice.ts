// Declares the slice, or the extension, that a path names.
import { isRuleOrigin, type SliceMention } from '../../compiler/core/record';
import { slicingRules } from '../../compiler/for-features';
import { runOf, textAt, type Place } from '../../source/places';
import type { Edit, Fix } from '../../source/problem';
import { indentAt } from '../../syntax/characters';
import { printItem, printRule, printSlice, type SliceParts } from '../../syntax/print';
import { lineBreakOf } from '../../syntax/token-problems';
import { capitalised, placeItem, wordsOf } from '../common/placement';
import { isFitName, newExtension, valueTypeIn } from './items';
import { creation, type Missing } from './missing';

type MissingSlice = Missing<SliceMention>;

/** Adds to the rule that declares the list's last slice, in this item or in the instance's profile. */
function appended({ project, user, mention }: MissingSlice, entry: SliceParts): Edit | undefined {
  const { scope, mode } = mention;
  const origins = scope
    .slices()
    .filter((slice) => slice.sliceParent === scope)
    .map(({ declared }) => declared);
  for (const { site, span } of origins.filter(isRuleOrigin).reverse()) {
    const { run } = site;
    const rule = run.rules.find(({ start, end }) => start <= span.start && span.end <= end);
    if (site.insert || rule?.kind !== 'contains' || rule.broken) continue;
    const isOwn = project.ownerOf(site) === user;
    if (mode === 'constraint' && !(isOwn && isAbove(mention, { run, ...rule }, user.item.runs))) continue;
    const last = rule.items[rule.items.length - 1];
    const isListed = run.text.slice(rule.start, last.start).includes('\n');
    const gap = isListed ? lineBreakOf(run.text) + indentAt(run.text, last.start) : ' ';
    return { run, start: rule.end, end: rule.end, text: ` and${gap}${printSlice(entry)}` };
  }
  return undefined;
}

function isAbove({ site, word }: SliceMention, place: Place, runs: readonly Place['run'][]): boolean {
  let use = { site, start: word.start };
  while (use.site.insert) use = { site: use.site.insert.site, start: use.site.insert.rule.start };
  const order = runs.indexOf(place.run) - runs.indexOf(use.site.run);
  return order < 0 || (order === 0 && place.start < use.start);
}

/** A `contains` rule just above the rule that names the slice, so that it has the same context. */
function declared({ mention }: MissingSlice, entry: SliceParts): Edit | undefined {
  const { site, word, scope, mode } = mention;
  const run = runOf(site);
  const rule = run.rules.find(({ path }) => path && path.start <= word.start && word.end <= path.end);
  const canSlice = scope.facts.isList || scope.facts.max > 1;
  if (site.insert || mode !== 'constraint' || !rule?.path || !canSlice) return undefined;
  const path = textAt(site, { start: rule.path.start, end: word.start - 1 });
  const needsSlicing = !scope.facts.slicing && !scope.sliced && !scope.isExtensionList;
  const lines = [
    ...(needsSlicing ? slicingRules(scope, path) : []),
    printRule({ kind: 'contains', path, slices: [entry] }),
  ];
  const gap = lineBreakOf(run.text) + indentAt(run.text, rule.start);
  return { run, start: rule.start, end: rule.start, text: lines.join(gap) + gap };
}

function addition(missing: MissingSlice, entry: SliceParts): Edit | undefined {
  const optional = { ...entry, min: 0, max: 1 };
  return appended(missing, optional) ?? declared(missing, optional);
}

function sliceNameFor(name: string): string {
  return wordsOf(name)
    .map((word, at) => (at === 0 ? word.toLowerCase() : capitalised(word)))
    .join('');
}

function createExtension(missing: MissingSlice): Fix[] {
  const { project, user, mention } = missing;
  const { word, scope, mode } = mention;
  if (!isFitName(word.text)) return [];
  // In a profile, a word like `nickname` is the slice's name, and the extension needs one of its own.
  const isSliceName = mode === 'constraint' && /^[a-z][A-Za-z\d]*$/.test(word.text);
  const name = isSliceName ? capitalised(word.text) : word.text;
  if (project.model.definitions.local.get(name).length > 0) return [];
  const lines = printItem(newExtension(project.model, name, scope, valueTypeIn(missing, [word.text]))).split(
    '\n',
  );
  const { edit, where } = placeItem(project, user, 'Extension', lines);
  const title = `Create the extension ${name}${where}`;
  if (mode !== 'constraint') return [creation(title, edit)];
  const slice = addition(missing, { extension: name, name: isSliceName ? word.text : sliceNameFor(name) });
  return slice ? [creation(title, slice, edit)] : [];
}

export function createSlice(missing: MissingSlice): Fix[] {
  const { project, user, mention } = missing;
  const { word, scope, definition, mode } = mention;
  // One that is declared further down needs moving, not a twin.
  if (scope.slice(word.text) || (scope.isChoice && !scope.isExtensionList) || mode === 'context') return [];
  const fixFor = (name: string, extension?: string): Fix[] => {
    const edit = addition(missing, { name, extension });
    const owner = edit && project.ownerOf(edit);
    return edit ? [creation(`Add the slice ${name}${owner === user ? '' : ` to ${owner?.name}`}`, edit)] : [];
  };
  if (scope.isExtensionList && definition) {
    const name = sliceNameFor((definition.id ?? '').replace(/.*[-.]/, '')) || 'extension';
    const free = scope.slice(name) ? sliceNameFor(definition.name ?? '') : name;
    return scope.slice(free) ? [] : fixFor(free, word.text);
  }
  const isSliceName = /^[\w@-]+$/.test(word.text);
  if (!scope.isExtensionList) return isSliceName ? fixFor(word.text) : [];
  const isPart = user.kind === 'Extension' && mode === 'constraint';
  if (isPart) return isSliceName ? fixFor(word.text) : [];
  return createExtension(missing);
}
