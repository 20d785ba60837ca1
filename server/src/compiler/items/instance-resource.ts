// What an instance's resource holds besides the values of its rules.
import { splitVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { ValueSource } from '../core/built-resource';
import type { Checker } from '../core/checker';
import { isConstraint, type Definition } from '../core/definitions';
import type { LocalDefinition } from '../core/identity';
import { Draft, entriesIn } from '../values/draft';
import { setsMetaProfile } from '../values/inline-structure';
import { fileNameOf } from '../values/resource';

/** Whether instances of it are files of their own, with an id. */
export function standsAlone(checker: Checker, structure: Definition): boolean {
  const base = checker.model.definitions.baseOf(structure);
  return base?.kind === 'resource' || base?.kind === 'logical';
}

/** Whether SUSHI makes the instance's name its id. */
export function getsId(checker: Checker, { usage }: LocalDefinition, structure: Definition): boolean {
  return (
    standsAlone(checker, structure) &&
    (usage !== 'inline' || checker.model.settings.instanceOptions.setId === 'always')
  );
}

/** A logical model may have an `id` or a `meta` that is something else. */
function hasSingle(root: Element, name: string, types: readonly string[]): boolean {
  const facts = root.child(name)?.facts;
  return facts?.max === 1 && !facts.isList && types.includes(facts.types[0]?.code);
}

function keywordSource(
  { home, declaration }: Checker,
  keyword: 'Title' | 'Description' | 'InstanceOf' | 'Usage',
): ValueSource | undefined {
  const span = declaration.metadata(keyword);
  return span && { kind: 'written', site: home, span };
}

/** What the header and the keywords give. Rules may replace it. */
export function startInstance(
  checker: Checker,
  own: LocalDefinition,
  structure: Definition,
  root: Element,
): Draft {
  const { declaration, model, home, nameSpan } = checker;
  const named: ValueSource = { kind: 'written', site: home, span: nameSpan };
  const draft = new Draft(named);
  if (!standsAlone(checker, structure)) return draft;
  if (own.usage === 'definition') {
    const url = `${model.settings.canonical}/${root.name}/${own.id}`;
    if (root.child('url')) draft.set('url', url, keywordSource(checker, 'Usage'));
    for (const keyword of ['Title', 'Description'] as const) {
      const [key, text] = [keyword.toLowerCase(), declaration.metadata(keyword)?.string?.value];
      if (text && root.child(key)) draft.set(key, text, keywordSource(checker, keyword));
    }
  }
  draft.set('resourceType', model.definitions.typeOf(structure), keywordSource(checker, 'InstanceOf'));
  if (getsId(checker, own, structure) && hasSingle(root, 'id', ['string', 'id']))
    draft.set('id', own.id, named);
  return draft;
}

function claimProfile(checker: Checker, draft: Draft, url: string, version: string | undefined): void {
  const source = keywordSource(checker, 'InstanceOf');
  const meta = draft.child('meta') ?? new Draft(source);
  draft.put('meta', meta);
  const profiles = meta.list('profile');
  const isOwn = (entry: Draft | undefined): boolean =>
    typeof entry?.value === 'string' && splitVersion(entry.value)[0] === url;
  if (profiles.some(isOwn)) return;
  const claim = new Draft(source).fill(version === undefined ? url : `${url}|${version}`);
  const [first] = profiles;
  if (first?.value !== undefined) {
    profiles.unshift(claim);
  } else if (first) {
    Object.assign(first.fill(claim.value), { source, isTentative: false });
  } else {
    profiles[0] = claim;
  }
}

/** The extensions of a repeated profile go to its first mention. */
function dropRepeatedProfiles(meta: Draft): void {
  const kept = new Map<unknown, Draft | undefined>();
  meta.entries('profile').forEach((entry, at) => {
    const first = kept.get(entry?.value);
    if (!first || !entry) return void kept.set(entry?.value ?? at, entry);
    for (const [key, field] of entry.fields()) {
      if (Array.isArray(field)) first.list(key).push(...entriesIn(field));
      else if (!first.field(key)) first.put(key, field);
    }
  });
  if (kept.size > 0) meta.put('profile', [...kept.values()]);
}

export function finishInstance(
  checker: Checker,
  own: LocalDefinition,
  structure: Definition,
  root: Element,
  draft: Draft,
): void {
  const { model } = checker;
  const { url } = structure;
  if (
    url !== undefined &&
    isConstraint(structure) &&
    setsMetaProfile(model.settings, own) &&
    hasSingle(root, 'meta', ['Meta'])
  )
    claimProfile(checker, draft, url, splitVersion(model.withoutAlias(own.instanceOf ?? ''))[1]);
  const meta = draft.child('meta');
  if (meta && Array.isArray(meta.field('profile'))) dropRepeatedProfiles(meta);
  draft.order(['resourceType', 'id', 'meta']);
}

/** Undefined where SUSHI writes no file. */
export function instanceFileName(
  checker: Checker,
  own: LocalDefinition,
  structure: Definition,
  draft: Draft,
): string | undefined {
  const { definitions } = checker.model;
  if (own.usage === 'inline' || !standsAlone(checker, structure)) return undefined;
  const type = definitions.baseOf(structure)?.kind === 'logical' ? 'Binary' : definitions.typeOf(structure);
  return fileNameOf(type ?? '', String(draft.child('id')?.value ?? own.name));
}
