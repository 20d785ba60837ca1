// Extensions, those whose context names the place first.
import { isLocal, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { contextsOf } from '../../compiler/for-features';
import {
  CANONICAL_INTERFACES,
  decodeBrackets,
  lastPart,
  parseCrossVersionUrl,
  withoutVersion,
} from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { mayStandOn } from '../../fhir/extension-contexts';
import { formatCardinality } from '../../fhir/facts';
import type { ExtensionContext } from '../../fhir/library';
import { extensionUrlOf } from '../../fhir/relatives';
import { placeholder, Rank, snippetText, type Candidate, type Typed } from './candidate';
import { undeclaredExtensions } from './cross-version';
import { definitionCandidates, type Wanted } from './definitions';
import { Search } from './search';

type Fit = (contexts: readonly ExtensionContext[]) => Rank;

function stemOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1).replace(/\[x\]|:.*/g, '');
}

/** `mayStandOn` gives every doubt to the extension. An order needs to know which contexts name the host. */
function fitOn(model: Model, host: Element): Fit {
  const codes = host.parent ? host.facts.types.map(({ code }) => code) : [host.name];
  const typedNames = host.isChoice ? host.facts.types.map((type) => host.typedName(type)) : [];
  const own = new Set([host.name, host.facts.contentReference ?? '', ...codes, ...typedNames].map(stemOf));
  const interfaces = !host.parent && host.child('url') ? CANONICAL_INTERFACES : [];
  const general = new Set([
    'Element',
    ...interfaces,
    ...codes.flatMap((code) => model.definitions.ancestryOf(code)),
  ]);
  for (const name of ['Element', 'BackboneElement']) own.delete(name);
  const hostUrl = host.parent ? (extensionUrlOf(host) ?? host.tree.owner.url) : host.tree.owner.url;
  const rankOf = (context: ExtensionContext): Rank => {
    const { type, expression } = context;
    if (type === 'fhirpath') return Rank.Allowed;
    if (type === 'extension')
      return withoutVersion(expression).split('#')[0] === hostUrl ? Rank.Own : Rank.Remote;
    const stem = stemOf(expression.slice(expression.lastIndexOf('#') + 1));
    if (own.has(stem)) return mayStandOn([context], host) ? Rank.Own : Rank.Remote;
    return general.has(expression) ? Rank.Allowed : Rank.Remote;
  };
  const known = new Map<string, Rank>();
  return (contexts) =>
    contexts.reduce(
      (best, context) => {
        if (!known.has(context.expression)) known.set(context.expression, rankOf(context));
        return Math.min(best, known.get(context.expression)!);
      },
      contexts.length === 0 ? Rank.Allowed : Rank.Remote,
    );
}

/** The URLs for elements of other releases, while the guide does not declare the package that defines them. */
export function crossVersionCandidates(
  model: Model,
  typed: Typed,
  list?: Element,
  declares = false,
): Candidate[] {
  const host = list?.parent;
  const fit = host && fitOn(model, host);
  return undeclaredExtensions(model, {
    host,
    search: new Search(typed.text),
    fits: (contexts) => fit?.(contexts) === Rank.Own,
    takes: (isModifier = false) => !host || isModifier === (list.name === 'modifierExtension'),
    snippetOf: (url, cardinality) => (declares ? sliceSnippet(model, url, cardinality, list) : undefined),
  });
}

export function cardinalityOf(model: Model, extension: Definition | undefined): string {
  const root = extension && isLocal(extension) ? model.trees.sharedRoot(extension) : undefined;
  return root ? formatCardinality(root.facts) : (extension?.cardinality ?? '0..*');
}

/** The extension with its slice's name, and as much of its cardinality as the list has room for. */
function sliceSnippet(model: Model, text: string, cardinality: string, list: Element | undefined): string {
  const [min, max] = cardinality.split('..').map((bound) => (bound === '*' ? Infinity : Number(bound)));
  const fitting = formatCardinality({ min, max: Math.min(max, list?.facts.max ?? Infinity) });
  return `${snippetText(text)} named ${placeholder(1, sliceNameFor(model, text))} ${placeholder(2, fitting)}`;
}

/** What stands in an extension is nearly always a part of it, with a name in small letters. */
function isNamingPart({ text }: Typed, list: Element | undefined): boolean {
  const host = list?.parent;
  const isInExtension = host?.parent ? host.isExtensionList : host?.name === 'Extension';
  return isInExtension && !/^[A-Z$]|[:-]|^https?$/.test(text);
}

/** For a list of extensions, or for any place where the list is not known. */
export function extensionCandidates(
  model: Model,
  typed: Typed,
  list: Element | undefined,
  declares = false,
): Candidate[] {
  const fit = list?.parent && fitOn(model, list.parent);
  const wantsModifier = list?.name === 'modifierExtension';
  const namesPart = isNamingPart(typed, list);
  const rankOf = (extension: Definition): Rank | undefined => {
    if (!fit) return isLocal(extension) ? Rank.Own : Rank.Allowed;
    const isModifier = isLocal(extension)
      ? model.trees.sharedRoot(extension)?.facts.isModifier
      : extension.isModifier;
    if ((isModifier ?? false) !== wantsModifier) return undefined;
    const contexts = contextsOf(model, extension);
    if (namesPart)
      return fit(contexts.filter(({ type }) => type === 'extension')) === Rank.Own ? Rank.Own : undefined;
    const rank = fit(contexts);
    return rank === Rank.Allowed && isLocal(extension) ? Rank.Fitting : rank;
  };
  const wanted: Wanted = {
    role: 'extension',
    rankOf,
    favourOf: (extension) => (isLocal(extension) ? 1 : 0),
    snippetOf: declares
      ? (text, extension) => sliceSnippet(model, text, cardinalityOf(model, extension), list)
      : undefined,
    keepsAll: Rank.Allowed,
  };
  const defined = definitionCandidates(model, typed, wanted);
  if (namesPart) return defined.filter(({ rank }) => rank === Rank.Own);
  return [...defined, ...crossVersionCandidates(model, typed, list, declares)];
}

/** A name for the slice that holds an extension: `birthPlace` for `patient-birthPlace`. */
export function sliceNameFor(model: Model, written: string): string {
  const text = withoutVersion(model.withoutAlias(written));
  const end = decodeBrackets(parseCrossVersionUrl(text)?.path.split('.').at(-1) ?? lastPart(text));
  const words = end
    .replace('[x]', '')
    .split(/[^A-Za-z0-9]+/)
    .filter(Boolean);
  // The first word of an id mostly names its guide or resource.
  const [first = 'extension', ...rest] = words.length > 1 ? words.slice(1) : words;
  return (
    first[0].toLowerCase() +
    first.slice(1) +
    rest.map((word) => word[0].toUpperCase() + word.slice(1)).join('')
  );
}
