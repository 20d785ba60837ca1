// What the IG Publisher asks of the definitions that it publishes.
import { terminologyOf } from '../../terminology/terminology';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { textNode } from '../core/reading';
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
const CONFORMANCE =
  /^(StructureDefinition|ValueSet|CodeSystem|ConceptMap|OperationDefinition|SearchParameter|CapabilityStatement)$/;
const SHAREABLE = /^(ValueSet|CodeSystem|ConceptMap)$/;

function checkUrl(node: Node, scope: Scope, isCertain: boolean): void {
  const { canonical, parameters } = scope.store.publication;
  const [url, id] = [textNode(node, 'url'), node.text('id')];
  if (!url || id === undefined || scope.isFaulty(url) || parameters['special-url']?.includes(url.value))
    return;
  const bases = [canonical, ...(parameters['special-url-base'] ?? [])].map((base) => base.replace(/\/$/, ''));
  const [expected, ...others] = bases.map((base) => `${base}/${node.type}/${id}`);
  if (node.type === 'CodeSystem' && bases.slice(1).includes(HL7)) others.push(`${HL7}/${id}`);
  if (url.value === expected || others.includes(url.value)) return;
  const special = { kind: 'parameter', name: 'special-url', value: url.value } as const;
  const message = `The IG Publisher expects the URL ${expected}. If ${url.value} is meant, list it under special-url in the configuration's parameters.`;
  scope.report(url, 'url-mismatch', message, {
    isHint: !isCertain,
    remedies: [{ title: 'Add the URL to special-url', mends: [special] }, changeTo(url, expected)],
  });
}

function checkWorkGroup(node: Node, scope: Scope): void {
  const { parameters } = scope.store.publication;
  const [first, second] = node.extensions(WORK_GROUP);
  if (second)
    return scope.report(
      second,
      'work-group',
      "One of HL7's definitions has one work group, and this is a second.",
    );
  const [group, publisher] = [first?.text('value'), textNode(node, 'publisher')];
  // The guide's own values then take the place of these.
  const isOverwritten = ['apply-publisher', 'apply-wg'].some((name) => parameters[name]?.includes('true'));
  if (group === undefined || !publisher || isOverwritten) return;
  const display = terminologyOf(scope.store).codeSystem(WORK_GROUPS)?.get(group)?.display;
  const names = [display, OTHER_NAMES.get(group)].flatMap((name) =>
    name ? `HL7 International / ${name}` : [],
  );
  if (display === undefined || names.includes(publisher.value)) return;
  const right = /^(ti|vocab)$/.test(group) ? names[0] : names[names.length - 1];
  scope.report(publisher, 'work-group', `The work group is #${group}, so the publisher is "${right}".`, {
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
    ({ subject }) => `The IG Publisher wants ${subject} to state its ${listed(missing, 'and')}.`,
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

export function checkPublication(node: Node, scope: Scope): void {
  const { origin, summary } = scope.resource;
  const url = node.text('url');
  if (url === undefined) return;
  if (isHl7Url(url)) checkWorkGroup(node, scope);
  if (scope.store.publication.isFshOnly) return;
  // The Publisher spares examples. Only an item such as a profile or a value set is sure to be none.
  const isDefinition = origin === 'built' && summary.kind !== 'instance' && !scope.resource.profile?.();
  if (isDefinition || CONFORMANCE.test(node.type)) checkUrl(node, scope, isDefinition);
  if (isDefinition && SHAREABLE.test(node.type)) checkShareable(node, scope);
}
