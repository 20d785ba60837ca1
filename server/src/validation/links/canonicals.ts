// Canonical URLs, and other URLs that must name a definition.
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import {
  DEFINITION_KINDS,
  type DefinitionKind,
  type DefinitionPackage,
  type Library,
  type Summary,
} from '../../fhir/library';
import type { StoredResource } from '../../fhir/resource-store';
import type { JsonObject } from '../../fhir/resources';
import { wellKnownTitle } from '../../fhir/well-known-systems';
import { NameIndex, oncePer } from '../../wording/name-index';
import { didYouMean, nearest, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Pass } from '../core/pass';
import { isExampleUrl } from '../core/publisher';
import type { ElementRule } from '../core/rule';
import { say } from '../core/say';
import { changeTo } from '../core/scope';
import { parseRestUrl, typeOf, type Resolver } from './resolver';
import { checkTargetType } from './targets';

/** The Publisher knows all that there is under these, so it takes an unknown URL there for an error. */
const KNOWN_SPACES = /^http:\/\/(hl7\.org\/fhir|terminology\.hl7\.org\/|fhir\.org\/guides)/;
/** It knows these too, though no loaded package need define them. */
const KNOWN_TO_PUBLISHER = [
  /^http:\/\/hl7\.org\/fhir(path\/|\/tools\/|\/build\/|\/CompartmentDefinition\/|\/SearchParameter\/Resource-filter$)/,
  /^http:\/\/hl7\.org\/fhir\/sid\/(ndc|cvx|srt|dsm5|icpc-.*|icf-nl|(ex-)?icd-.*|ca-hc-(npn|din)|us-(ssn|npi)|eui-48\/.*|passport-\w{3})$/,
  // A definition of one release, such as http://hl7.org/fhir/5.0/StructureDefinition/Patient.
  /^http:\/\/hl7\.org\/fhir\/\d\.\d\//,
  // It builds the guide's own resource, reads maps from their own language, and lends R5's types to R4.
  /\/(ImplementationGuide|StructureMap|ActorDefinition|Requirements)\//,
  /\.(html?|json|xml|pdf|png|svg|zip|tgz)$/,
];
/** These define a URL, or hold one that need be no definition's, or have a check of their own. */
const UNCHECKED = new Set([
  ...[
    'Extension.url',
    'Coding.system',
    'Quantity.system',
    'ValueSet.compose.include.system',
    'Attachment.url',
  ],
  ...[
    'Bundle.entry.fullUrl',
    'Bundle.entry.request.url',
    'Bundle.link.url',
    'Endpoint.address',
    'Meta.source',
  ],
  ...['StructureDefinition.type', 'StructureDefinition.mapping.uri', 'ElementDefinition.constraint.source'],
  ...['ElementDefinition.contentReference', 'ImplementationGuide.dependsOn.uri', 'Reference.type'],
  ...['ConceptMap.group.source', 'ConceptMap.group.target'],
]);
const SITES =
  /\/$|\?|^http:\/\/(hl7\.org\/fhir(\/([a-z]{2}(\/[^/]+)?|[A-Z0-9.]+\w?))?|fhir\.org\/guides(\/[^/]+){0,2})$/;
const namingSystems = new WeakMap<Library, ReadonlySet<unknown>>();

function isNamingSystem(url: string, { store }: Engine): boolean {
  const idsOf = (json: JsonObject | undefined): unknown[] =>
    Array.isArray(json?.uniqueId) ? json.uniqueId.map((one) => (one as JsonObject | null)?.value) : [];
  if (store.allOwn('NamingSystem').some((one) => idsOf(one.json()).includes(url))) return true;
  if (!CORE_SPACES.test(url) && store.library.packages.every(({ role }) => role !== 'dependency'))
    return false;
  let known = namingSystems.get(store.library);
  if (!known) {
    const entries = store.library.packages.flatMap((source) => source.entries('instance'));
    const all = entries.filter(({ resourceType }) => resourceType === 'NamingSystem');
    namingSystems.set(
      store.library,
      (known = new Set(all.flatMap((one) => idsOf(one.read() as JsonObject | undefined)))),
    );
  }
  return known.has(url);
}

const CORE_SPACES = /^https?:\/\/((www\.)?hl7\.org\/fhir\/(?![a-z]{2}\/)|terminology\.hl7\.org\/)/;

/** Gives a function that indexes the URLs of each kind of definition when it is first asked for. */
function urlIndexes(
  summariesOf: (kind: DefinitionKind) => readonly Summary[],
): (kind: DefinitionKind) => NameIndex {
  const indexes = new Map<DefinitionKind, NameIndex>();
  return (kind) => {
    let index = indexes.get(kind);
    if (!index) indexes.set(kind, (index = new NameIndex(summariesOf(kind).flatMap(({ url }) => url ?? []))));
    return index;
  };
}

const ownUrls = oncePer((own: readonly StoredResource[]) =>
  urlIndexes((kind) => own.flatMap(({ summary }) => (summary.kind === kind ? summary : []))),
);
const packagedUrls = oncePer((source: DefinitionPackage) => urlIndexes((kind) => source.entries(kind)));

/** The URLs that one could be a typo of. */
export function nearUrls(url: string, engine: Engine, kinds = kindsAt(url)): string[] {
  const { store } = engine;
  // HL7's own packages are large, and hold nothing near a URL of another site or guide.
  const sources = store.library.packages.filter(({ role }) => role === 'dependency' || CORE_SPACES.test(url));
  const indexes = [ownUrls(store.allOwn()), ...sources.map(packagedUrls)].flatMap((byKind) =>
    kinds.map(byKind),
  );
  return nearest(
    url,
    indexes.flatMap((index) => index.candidates(url)),
  );
}

function kindsAt(url: string): readonly DefinitionKind[] {
  const type = parseRestUrl(url)?.type;
  if (type === 'StructureDefinition') return ['resource', 'logical', 'type', 'profile', 'extension'];
  return type === 'ValueSet' ? ['valueSet'] : type === 'CodeSystem' ? ['codeSystem'] : DEFINITION_KINDS;
}

/** A plain URL may also name a site, a release, a guide or one of the specification's examples. */
function mustBeDefined(url: string, { types, store }: Engine): boolean {
  // R4's NamingSystem has no url element, but HL7's terminology gives each one the URL of its id.
  const [, id] = /^http:\/\/terminology\.hl7\.org\/NamingSystem\/([^/]+)$/.exec(url) ?? [];
  if (id) return store.packaged('NamingSystem', id).length === 0;
  const type = parseRestUrl(url)?.type;
  if (type !== undefined && types.isResource(type)) return types.find(type)?.root.child('url') !== undefined;
  return !SITES.test(url) && url !== store.publication.canonical;
}

/** The Publisher links to these on a profile's page, and its QA reports each such link that leads nowhere. */
function isLinkedOnPage(node: Node, url: string, { store: { publication } }: Engine): boolean {
  if (publication.isFshOnly || node.path[0] !== 'differential') return false;
  if (node.basePath === 'ElementDefinition.type.profile') return true;
  return (
    node.basePath === 'ElementDefinition.binding.valueSet' && url.startsWith(`${publication.canonical}/`)
  );
}

function reportUnknown(node: Node, written: string, url: string, engine: Engine): void {
  const { canonical } = engine.store.publication;
  const isSupplement = node.parent?.text('url') === `${CORE_STRUCTURES}valueset-supplement`;
  const isRejected = KNOWN_SPACES.test(url) || isLinkedOnPage(node, url, engine);
  if (!isRejected && !url.startsWith(`${canonical}/`)) return;
  if (KNOWN_TO_PUBLISHER.some((known) => known.test(url))) return;
  if (engine.mayBeMissing(url))
    return engine.skip(node, 'A canonical URL', 'it may be defined in a package that is not loaded');
  if (node.type !== 'canonical' && !mustBeDefined(url, engine)) return;
  const type = parseRestUrl(url)?.type;
  const mayBeSystem = type === undefined || type === 'CodeSystem' || type === 'NamingSystem';
  if (mayBeSystem && isNamingSystem(url, engine)) return;
  const near = nearUrls(url, engine);
  if (!isRejected && isExampleUrl(url) && near.length === 0) return;
  engine.add({
    node,
    code: 'unresolved-canonical',
    message: say`${node} refers to ${quote(url)}, which is not found in the guide or its packages.${didYouMean(near)}`,
    // A value set cannot be expanded without the supplement that it requires.
    isHint: !isRejected && !isSupplement,
    remedies: near.map((one) =>
      changeTo(
        node,
        written.replace(url, () => one),
      ),
    ),
  });
}

const containedIds = oncePer(
  (container: Node) => new NameIndex(container.all('contained').map((one) => `#${one.text('id')}`)),
);

export function reportNoFragment(node: Node, written: string, engine: Engine, isHint = false): void {
  const near = containedIds(node.container).nearest(written);
  engine.add({
    node,
    code: node.name === 'reference' ? 'unresolved-reference' : 'unresolved-canonical',
    message:
      written === '#'
        ? say`${node} is "#", which only a contained resource can use to refer to its container.`
        : say`${node} refers to ${quote(written)}, but ${node.container} contains no resource with that id.${didYouMean(near)}`,
    isHint,
    invariant: node.name === 'reference' ? 'ref-1' : undefined,
    remedies: near.map((one) => changeTo(node, one)),
  });
}

export function isCheckedUrl(node: Node): boolean {
  return !UNCHECKED.has(node.basePath) && !(node.name === 'url' && node.parent?.isResource);
}

/** For a value of one of the URI types. */
export function checkUrl(node: Node, rules: readonly ElementRule[], resolver: Resolver, pass: Pass): void {
  const { engine } = pass;
  const written = String(node.value);
  const isCanonical = node.type === 'canonical';
  if (!isCheckedUrl(node)) return;
  if (written.startsWith('#')) {
    const target = resolver.locate(written, node);
    if (target && isCanonical) rules.every((rule) => checkTargetType(node, typeOf(target), rule, pass));
    if (target || (!isCanonical && node.parent?.type === 'Extension')) return;
    if (!resolver.hasFragment(written.slice(1), node)) reportNoFragment(node, written, engine, !isCanonical);
    return;
  }
  if (!isCanonical && !KNOWN_SPACES.test(written)) return;
  const [url] = withoutVersion(written).split('#');
  const found = engine.store.withUrl(url);
  if (found.length === 0) {
    // No package holds LOINC or ICD-10, but the Publisher's terminology server knows them for code systems.
    const isSystem = isCanonical && url.startsWith('http') && wellKnownTitle(url) !== undefined;
    if (isSystem && !rules.every((rule) => checkTargetType(node, 'CodeSystem', rule, pass))) return;
    if (!resolver.locate(url, node)) reportUnknown(node, written, url, engine);
  } else if (isCanonical && !written.includes('#')) {
    // Resources of several types may share a URL, and any that fits will do.
    const quiet: Pass = { ...pass, engine, add: () => undefined };
    const fits = (type: string, by: Pass): boolean =>
      rules.every((rule) => checkTargetType(node, type, rule, by));
    if (!found.some(({ summary }) => fits(summary.resourceType, quiet)))
      fits(found[0].summary.resourceType, pass);
  }
}
