// What the IG Publisher asks of the definitions that it publishes.
import { isApplied, isCopied, isReplaced, valuesOf } from '../../fhir/guide-parameters';
import { terminologyOf } from '../../terminology/terminology';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { isCanonicalResource, isExample } from '../core/publisher';
import { textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { isHl7Url, WORK_GROUP } from './work-groups';

const WORK_GROUPS = 'http://terminology.hl7.org/CodeSystem/hl7-work-group';
const HL7 = 'http://hl7.org/fhir';
/** Names that the Publisher takes besides the code system's display. */
const OTHER_NAMES = new Map([
  ['dev', 'Devices'],
  ['pher', 'Public Health'],
  ['soa', 'Services Oriented Architecture'],
  ['ti', 'Vocabulary'],
  ['vocab', 'Vocabulary'],
]);
const SHAREABLE = /^(ValueSet|CodeSystem|ConceptMap)$/;

function checkUrl(node: Node, scope: Scope): void {
  const { canonical, parameters } = scope.store.publication;
  const [url, id] = [textNode(node, 'url'), node.text('id')];
  if (!url || id === undefined || scope.isFaulty(url) || parameters['special-url']?.includes(url.value))
    return;
  const bases = [canonical, ...(parameters['special-url-base'] ?? [])].map((base) => base.replace(/\/$/, ''));
  const [expected, ...others] = bases.map((base) => `${base}/${node.type}/${id}`);
  if (node.type === 'CodeSystem' && bases.slice(1).includes(HL7)) others.push(`${HL7}/${id}`);
  if (url.value === expected || others.includes(url.value)) return;
  // STU3 had another name for this type.
  if (node.type === 'CapabilityStatement' && url.value.includes('/Conformance/')) return;
  const special = { kind: 'parameter', name: 'special-url', value: url.value } as const;
  const message = `The IG Publisher expects the URL ${expected}. If ${url.value} is intended, list it under special-url in the configuration's parameters.`;
  scope.report(url, 'url-mismatch', message, {
    remedies: [{ title: 'Add the URL to special-url', mends: [special] }, changeTo(url, expected)],
  });
}

function reportNoWorkGroup(url: TextNode, scope: Scope): void {
  const { canonical, isFshOnly, hasOwnResource, extensions } = scope.store.publication;
  const isInGuide = extensions.some((extension) => extension.url === WORK_GROUP);
  // One of HL7's guides that names none has one warning, in sushi-config.yaml.
  const isSaidOfGuide = !isInGuide && isHl7Url(canonical) && !hasOwnResource;
  if (isFshOnly || isSaidOfGuide || url.value.startsWith(`${HL7}/sid`)) return;
  if (isInGuide && isCopied(scope.store.publication, 'wg')) return;
  const message = `A definition whose URL starts with ${HL7}/ must name the HL7 work group that owns it. Add the extension ${WORK_GROUP} with a code such as #fhir. If this is a copy of a published definition, depend on its package instead.`;
  scope.report(url, 'work-group', message);
}

function checkWorkGroup(node: Node, url: TextNode, scope: Scope): void {
  const { publication } = scope.store;
  const [first, second] = node.extensions(WORK_GROUP);
  if (!first) return reportNoWorkGroup(url, scope);
  if (second)
    return scope.report(
      second,
      'work-group',
      'An HL7 definition can have only one work group. Remove this second one.',
    );
  const [group, publisher] = [first.text('value'), textNode(node, 'publisher')];
  const isOverwritten =
    isReplaced(publication, 'publisher') ||
    (isApplied(publication, 'wg') &&
      publication.extensions.some((extension) => extension.url === WORK_GROUP));
  if (group === undefined || !publisher || isOverwritten) return;
  const display = terminologyOf(scope.store).codeSystem(WORK_GROUPS)?.get(group)?.display;
  const names = [display, OTHER_NAMES.get(group)].flatMap((name) =>
    name ? `HL7 International / ${name}` : [],
  );
  if (display === undefined || names.includes(publisher.value)) return;
  const right = /^(ti|vocab)$/.test(group) ? names[0] : names[names.length - 1];
  scope.report(publisher, 'work-group', `The work group is #${group}, so the publisher must be "${right}".`, {
    isHint: !publisher.value.includes('/'),
    remedies: [changeTo(publisher, right)],
  });
}

function checkShareable(node: Node, scope: Scope): void {
  const needsCase = node.type === 'CodeSystem' && node.text('content') !== 'supplement';
  const missing = ['title', 'description', 'experimental', ...(needsCase ? ['caseSensitive'] : [])].filter(
    (name) => !node.child(name),
  );
  if (missing.length === 0) return;
  const flags = missing.filter((name) => name === 'experimental' || name === 'caseSensitive');
  const mends = flags.map(
    (name) => ({ kind: 'add', path: [name], value: name === 'caseSensitive' }) as const,
  );
  scope.report(
    node,
    'missing-metadata',
    ({ subject }) => `The IG Publisher expects ${subject} to state its ${listed(missing, 'and')}.`,
    {
      isHint: true,
      remedies:
        mends.length > 0
          ? [
              {
                title: `Add ${listed(
                  mends.map(({ path, value }) => `${path[0]} = ${value}`),
                  'and',
                )}`,
                mends,
              },
            ]
          : [],
    },
  );
}

/** Whether the resource has the id or the URL of the one that SUSHI generates, which is then reported. */
function repeatsGuide(guide: Node, scope: Scope): boolean {
  const { id, canonical, isFshOnly, hasOwnResource } = scope.store.publication;
  if (guide.type !== 'ImplementationGuide' || isFshOnly || hasOwnResource || id === undefined) return false;
  const repeated =
    guide.text('id') === id
      ? guide.child('id')
      : guide.all('url').find(({ value }) => value === `${canonical}/ImplementationGuide/${id}`);
  if (!repeated) return false;
  const message = `SUSHI generates an ImplementationGuide with this ${repeated.name} from sushi-config.yaml, and the IG Publisher rejects a second one. Move these settings to sushi-config.yaml, or give this resource its own id and url.`;
  scope.report(repeated, 'repeated-id', message);
  return true;
}

/** An example may have any URL outside the guide. */
function mustMatchUrl(example: Node, url: string, { store: { publication } }: Scope): boolean {
  const bases = [publication.canonical, ...valuesOf(publication, 'special-url-base')];
  return bases.some((base) => url.startsWith(base)) && !url.endsWith(`/${example.text('id')}`);
}

export function checkPublication(node: Node, scope: Scope): void {
  const { origin, summary } = scope.resource;
  const { publication } = scope.store;
  const [url, experimental] = [textNode(node, 'url'), node.child('experimental')];
  if (!isCanonicalResource(node)) return;
  if (experimental?.value === true && valuesOf(publication, 'validation').includes('no-experimental-content'))
    scope.report(
      experimental,
      'experimental-content',
      "The guide's parameter validation has no-experimental-content, so no definition may be experimental. Write false, or remove that parameter.",
      { remedies: [changeTo(experimental, false)] },
    );
  if (repeatsGuide(node, scope) || !url) return;
  const isDefinition = !isExample(scope);
  if (!publication.isFshOnly && (isDefinition || mustMatchUrl(node, url.value, scope))) checkUrl(node, scope);
  if (!isDefinition) return;
  // Once a wrong URL is corrected, it may no longer be one of HL7's.
  if (isHl7Url(url.value) && !scope.isFaulty(url)) checkWorkGroup(node, url, scope);
  if (publication.isFshOnly) return;
  const isItem = origin === 'built' && summary.kind !== 'instance' && !scope.resource.profile?.();
  if (isItem && SHAREABLE.test(node.type)) checkShareable(node, scope);
}
