// Resolves the names, ids, URLs and aliases that an item uses, and says what is wrong with them.
import { inReadingOrder } from '../../source/declaration';
import {
  CORE_STRUCTURES,
  crossVersionPackage,
  decodeBrackets,
  hasCrossVersionPackage,
  isUri,
  parseCrossVersionUrl,
  splitVersion,
  withoutVersion,
} from '../../fhir/canonicals';
import { DEFINITION_KINDS, type DefinitionKind } from '../../fhir/library';
import { likelyPackageOf } from '../../fhir/well-known-guides';
import type { Word } from '../../syntax/tree';
import { NameIndex, oncePer } from '../../wording/name-index';
import type { Checker } from './checker';
import { warnOfMissingSnapshot } from './missing-snapshots';
import { INSTANCE_OF_KINDS, isLocal, nameOf, STRUCTURE_KINDS, type Definition } from './definitions';
import { misspeltAs, suggestionsFor } from './near-names';
import type { Queries } from './queries';
import { addDependency, adviceToDeclare } from './undeclared-packages';
import { writtenAt, type Site } from '../../source/places';
import type { NameMention } from './record';
import type { NameRole } from '../../source/name-role';
import type { Repair } from '../../source/reporter';
import {
  didYouMean,
  listed,
  nearest,
  quote,
  replacement,
  replacements,
  withArticle,
} from '../../source/suggestions';

const INSTANCES_FIRST: readonly DefinitionKind[] = ['instance', ...DEFINITION_KINDS.slice(0, -1)];
const NEED_ELEMENTS: readonly NameRole[] = ['parent', 'instanceOf', 'context'];
const STRUCTURE = 'resource, data type, profile or extension';

/** The kinds of definition that a name may refer to, in the order that they are tried in the project. */
export const ROLES: Record<NameRole, { readonly kinds: readonly DefinitionKind[]; readonly noun: string }> = {
  parent: { kinds: STRUCTURE_KINDS, noun: STRUCTURE },
  instanceOf: { kinds: INSTANCE_OF_KINDS, noun: STRUCTURE },
  source: {
    kinds: ['profile', 'extension', 'resource', 'logical'],
    noun: 'profile, extension or logical model',
  },
  context: { kinds: ['extension', 'profile', 'resource', 'logical', 'type'], noun: STRUCTURE },
  extension: { kinds: ['extension'], noun: 'extension' },
  type: { kinds: STRUCTURE_KINDS, noun: 'type or profile' },
  target: { kinds: STRUCTURE_KINDS, noun: 'resource or profile' },
  valueSet: { kinds: ['valueSet'], noun: 'value set' },
  codeSystem: { kinds: ['codeSystem'], noun: 'code system' },
  instance: { kinds: INSTANCES_FIRST, noun: 'instance or alias' },
  reference: { kinds: INSTANCES_FIRST, noun: 'instance' },
  canonical: { kinds: DEFINITION_KINDS, noun: 'definition' },
  ruleSet: { kinds: [], noun: 'rule set' },
  invariant: { kinds: [], noun: 'invariant' },
  url: { kinds: DEFINITION_KINDS, noun: 'definition' },
};

export interface Resolved extends NameMention {
  /** With its alias replaced. */
  readonly text: string;
  /** It starts with `$` and is no alias, which is reported. */
  readonly isUnknownAlias: boolean;
}

type Use = Pick<NameMention, 'element' | 'allowed' | 'wrapper'>;

/** Looks a name up, without a trace in the record. */
export function peek(model: Queries, site: Site, word: Word, role: NameRole, use?: Use): Resolved {
  const alias = model.alias(withoutVersion(word.text));
  const text = alias ? model.withoutAlias(word.text) : word.text;
  const { kinds } = ROLES[role];
  // A mapping is written into its source, so that is never a predefined resource where an item has the name.
  const own = role === 'source' ? model.definitions.findAll(text, kinds).find(isLocal) : undefined;
  const definition = own ?? model.definitions.find(text, kinds);
  const declaration = definition && isLocal(definition) ? definition.declaration : undefined;
  const isUnknownAlias = alias ? !alias.item.aliasValue : word.text.startsWith('$');
  return {
    kind: 'name',
    role,
    site,
    word,
    alias,
    definition,
    declaration,
    text,
    isUnknownAlias,
    element: use?.element,
    allowed: use?.allowed,
    wrapper: use?.wrapper,
  };
}

/** Looks a name up and records it. Whether it must resolve is for the caller to say. */
export function lookUp(checker: Checker, site: Site, word: Word, role: NameRole, use?: Use): Resolved {
  const resolved = peek(checker.model, site, word, role, use);
  checker.mentions.push(resolved);
  checkResolved(checker, resolved);
  return resolved;
}

/** Looks up a name that must resolve. */
export function resolve(checker: Checker, site: Site, word: Word, role: NameRole, use?: Use): Resolved {
  const resolved = lookUp(checker, site, word, role, use);
  if (!resolved.definition) reportUnknown(checker, resolved);
  return resolved;
}

function bareWord({ start, text }: Word): Word {
  const bare = withoutVersion(text);
  return { start, end: start + bare.length, text: bare };
}

export function checkResolved(checker: Checker, resolved: Resolved): void {
  const { site, word, definition, isUnknownAlias, alias } = resolved;
  if (isUnknownAlias && !alias) {
    const name = bareWord(word);
    const near = nearest(name.text, checker.model.namesOf('Alias'));
    const message = `No alias is named ${quote(name.text)}.${didYouMean(near) || ` Declare it with "Alias: ${name.text} = URL".`}`;
    checker.report('unknown-alias', site, name, message, { repairs: replacements(name, name.text, near) });
  }
  if (!definition || resolved.role === 'url') return;
  if (NEED_ELEMENTS.includes(resolved.role)) warnOfMissingSnapshot(checker, site, word, definition);
  if (resolved.text.includes('|')) checkVersion(checker, resolved, definition);
  if (resolved.text.includes(':')) checkChoiceSuffix(checker, resolved, definition);
  // What a canonical may mean depends on its element.
  // A bare code drops its system.
  else if (
    resolved.role !== 'canonical' &&
    (resolved.role !== 'codeSystem' || resolved.element?.onlyType?.code !== 'code')
  )
    checkAmbiguity(checker, resolved, definition);
}

function checkVersion(checker: Checker, { site, word, text, role }: Resolved, definition: Definition): void {
  const [, version] = splitVersion(text);
  if (version === undefined || definition.version === undefined || version === definition.version) return;
  // These keep the version as it is written, so another loaded version is no fault.
  if (role === 'valueSet' || role === 'codeSystem' || role === 'canonical' || role === 'reference') return;
  if (!isLocal(definition) && checker.model.library.missing.includes(definition.source.id)) return;
  // SUSHI fetches the latest of the automatic packages, which may be the version asked for.
  const isCertain = isLocal(definition) || definition.source.role !== 'automatic';
  const mustMatch = isCertain && (role === 'parent' || role === 'instanceOf' || role === 'context');
  const message = `The loaded version of ${nameOf(definition)} is ${definition.version}, not ${version}. Change the version here, or in the dependencies.`;
  checker.report(mustMatch ? 'unknown-name' : 'version-mismatch', site, word, message);
}

function checkChoiceSuffix(
  checker: Checker,
  { site, word, text, alias }: Resolved,
  { url }: Definition,
): void {
  if (
    url === undefined ||
    url === text ||
    decodeBrackets(withoutVersion(text)) !== `${decodeBrackets(url)}[x]`
  )
    return;
  const written = bareWord(alias?.item.aliasValue ?? word);
  const place = writtenAt(alias ? { run: alias.item.runs[0] } : site, written);
  const repair = { ...replacement(written, url, true), title: 'Remove the [x] from the URL' };
  const repairs = alias ? [{ ...repair, edits: [{ ...place, text: url }] }] : [repair];
  checker.report(
    'cross-version-suffix',
    site,
    word,
    `The URL of this extension does not end in [x]. Write ${url}`,
    { repairs },
  );
}

export function checkAmbiguity(
  checker: Checker,
  { site, word, text, role }: Resolved,
  definition: Definition,
  mayFit: (other: Definition) => boolean = () => true,
): void {
  const isRival = (other: Definition): boolean => {
    if (!isLocal(definition))
      return !isLocal(other) && other.kind === definition.kind && other.url !== definition.url;
    // A repeated name or id of one kind is an error of its own.
    return isLocal(other) && other.declaration.kind !== definition.declaration.kind;
  };
  const isInstance = isLocal(definition) && definition.declaration.kind === 'Instance';
  if (isInstance ? role === 'instance' || role === 'reference' : definition.kind === 'instance') return;
  const rivals = checker.model.definitions
    .findAll(text, ROLES[role].kinds)
    .filter((other) => isRival(other) && mayFit(other));
  if (rivals.length === 0) return;
  const describe = (one: Definition): string =>
    isLocal(one) ? `the ${one.declaration.kind} ${one.name}` : (one.url ?? nameOf(one));
  const others = listed([...new Set(rivals.map(describe))], 'and');
  const repairs = [...new Set([definition, ...rivals].flatMap(({ url }) => url ?? []))].map((url) =>
    replacement(word, url),
  );
  checker.report(
    'ambiguous-name',
    site,
    word,
    `${quote(text)} resolves to ${describe(definition)}, but it also matches ${others}. Write the URL of the one that you mean.`,
    { repairs },
  );
}

/** Whether a dependency that could not be loaded might define this. */
export function mayBeInMissingPackage({ library, settings }: Queries, text: string): boolean {
  const crossVersion = parseCrossVersionUrl(withoutVersion(text));
  if (crossVersion) {
    const ids = [
      crossVersionPackage(crossVersion.source, library.release),
      `hl7.fhir.extensions.${crossVersion.source}`,
    ];
    return library.missing.some((id) => ids.includes(id.toLowerCase()));
  }
  return library.missing.length > 0 && !text.startsWith(`${settings.canonical}/StructureDefinition/`);
}

/** In a guide with more items, an unknown name is compared only with those that are spelt somewhat like it. */
const MOST_COMPARED_ITEMS = 500;

const bySpelling = oncePer((definitions: readonly Definition[]) => {
  const byName = new Map(definitions.flatMap((one) => [one.name, one.id].map((name) => [name ?? '', one])));
  return { byName, index: new NameIndex(byName.keys()) };
});

function comparableWith(text: string, definitions: readonly Definition[]): readonly Definition[] {
  if (definitions.length <= MOST_COMPARED_ITEMS) return definitions;
  const { byName, index } = bySpelling(definitions);
  return [...new Set(index.candidates(text).flatMap((name) => byName.get(name) ?? []))];
}

export function nearestNames(model: Queries, text: string, role: NameRole, find = suggestionsFor): string[] {
  const wantsInstance = role === 'instance' || role === 'reference';
  const definitions = wantsInstance
    ? comparableWith(text, model.definitions.local.all())
    : model.definitions.all(ROLES[role].kinds);
  return find(withoutVersion(text), definitions, model.namesOf('Alias'));
}

export function reportUnknown(
  checker: Checker,
  resolved: Resolved,
  otherRepairs: readonly Repair[] = [],
): void {
  const { site, word, text, role, alias, isUnknownAlias } = resolved;
  const { model } = checker;
  if (isUnknownAlias || checker.muted || mayBeInMissingPackage(model, text)) return;
  const crossVersion = parseCrossVersionUrl(withoutVersion(text));
  const needed = crossVersion && crossVersionPackage(crossVersion.source, model.library.release);
  if (
    needed &&
    crossVersion.source !== model.library.release &&
    !hasCrossVersionPackage(model.library, crossVersion.source)
  ) {
    const repairs = [addDependency(needed)];
    const message = `This cross-version extension is defined in the package ${needed}. Add that to the dependencies in sushi-config.yaml.`;
    checker.report('undeclared-package', site, word, message, { repairs });
    return;
  }
  const { noun } = ROLES[role];
  const other = model.definitions
    .findAll(text, INSTANCES_FIRST)
    .find((one) => isLocal(one) || one.kind !== 'instance');
  const indirect = other ? undefined : adviceToDeclare(model, text, 'It is');
  if (indirect?.advice) {
    const message = `SUSHI cannot find the ${noun === STRUCTURE ? 'definition' : noun} ${quote(text)}.${indirect.advice}`;
    return checker.report('unknown-name', site, word, message, {
      repairs: [...indirect.repairs, ...otherRepairs],
    });
  }
  const near = nearestNames(model, text, role);
  if (
    !other &&
    role !== 'parent' &&
    role !== 'instanceOf' &&
    restsOnUndeclaredPackage(checker) &&
    nearestNames(model, text, role, misspeltAs).length === 0
  )
    return;
  const otherKind =
    other &&
    (isLocal(other)
      ? other.declaration.kind
      : other.kind === 'valueSet' || other.kind === 'codeSystem'
        ? other.resourceType
        : other.kind);
  const fault = other
    ? `${quote(text)} is not ${withArticle(noun, 'a')}: it names the ${otherKind} ${nameOf(other)}.`
    : `No ${noun} ${isUri(withoutVersion(text)) ? 'has the URL' : 'is named'} ${quote(text)}.`;
  const name = bareWord(word);
  const repairs = [...(alias ? [] : replacements(name, name.text, near)), ...otherRepairs];
  const related = alias && { place: alias.namePlace, message: 'The alias' };
  const lacking = other ? undefined : undeclaredPackageOf(model, withoutVersion(text));
  const advice = lacking
    ? ` It may be from ${lacking}, which is not in the dependencies in sushi-config.yaml.`
    : '';
  if (lacking) repairs.unshift(addDependency(lacking));
  checker.report('unknown-name', site, word, fault + advice + didYouMean(near), { repairs, related });
}

/** That ancestor has the error. Its package is lacking, and may define this item's unknown names too. */
function restsOnUndeclaredPackage({ model, definition }: Checker): boolean {
  if (!definition) return false;
  const { definitions } = model;
  const structure =
    definition.instanceOf === undefined ? definition : definitions.structureOfInstance(definition);
  const lineage = structure && definitions.lineage(structure);
  const unknown = lineage
    ? lineage.end === 'unknown' && lineage.line.at(-1)?.baseDefinition
    : definition.instanceOf;
  if (!unknown) return false;
  const text = withoutVersion(model.withoutAlias(unknown));
  const isOfOtherGuide =
    isUri(text) && ![CORE_STRUCTURES, `${model.settings.canonical}/`].some((base) => text.startsWith(base));
  return isOfOtherGuide || undeclaredPackageOf(model, text) !== undefined;
}

function undeclaredPackageOf({ library, settings }: Queries, text: string): string | undefined {
  const id = likelyPackageOf(text);
  // A package may come in one edition for each FHIR release, as in `id.r4`.
  const isDeclared = library.packages.some(
    (source) => source.id.replace(/\.r\db?$/, '') === id || source.id === id,
  );
  const isOwn = id === likelyPackageOf(`${settings.canonical}/StructureDefinition/any`);
  return isDeclared || isOwn ? undefined : id;
}

/** SUSHI mends the id in a value set's URL as it builds that, so the items that it builds earlier get the wrong one. */
function unmendedUrl({ definition: user }: Checker, used: Definition): string | undefined {
  if (!user || !isLocal(used) || used.declaredUrl === undefined) return undefined;
  const isEarlier =
    user.resourceType === used.resourceType
      ? inReadingOrder(user.declaration, used.declaration) <= 0
      : user.resourceType === 'StructureDefinition' || user.resourceType === 'CodeSystem';
  return isEarlier ? used.declaredUrl : undefined;
}

/** The URL of a value set or code system. One that is not loaded may still be named by its URL. */
export function resolveUrl(checker: Checker, resolved: Resolved): string | undefined {
  const bare = withoutVersion(resolved.text);
  const url = resolved.definition
    ? (unmendedUrl(checker, resolved.definition) ?? canonicalUrl(checker.model, resolved.definition))
    : isUri(bare)
      ? bare
      : undefined;
  if (url === undefined) reportUnknown(checker, resolved);
  return url === undefined ? undefined : url + resolved.text.slice(bare.length);
}

export function canonicalUrl({ settings, definitions }: Queries, definition: Definition): string {
  if (definition.url !== undefined) return definition.url;
  if (isLocal(definition) && definition.usage === 'inline') return `#${definition.id}`;
  return `${settings.canonical}/${definitions.resourceTypeOf(definition)}/${definition.id}`;
}
