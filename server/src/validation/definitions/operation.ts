// An operation's parameters against the profiles of Parameters that it names.
import { CORE_STRUCTURES, lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { formatMax, type ElementType } from '../../fhir/facts';
import { directSlices } from '../../fhir/relatives';
import { listed, quote } from '../../wording/phrases';
import type { Cause } from '../core/finding';
import type { Node } from '../core/node';
import { textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { labelOf, maxOf } from './differential';

const PARTS = ['value[x]', 'resource', 'part'];

function textsOf(nodes: readonly (Node | undefined)[]): string[] {
  return nodes.flatMap((node) => (typeof node?.value === 'string' ? node.value : []));
}

function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.every((one) => b.includes(one)) && b.every((one) => a.includes(one));
}

/** The value and the resource of a slice, unless it rules them out or requires something else in their place. */
function holdersIn(slice: Element): Element[] {
  const parts = PARTS.flatMap((name) => slice.child(name) ?? []);
  return parts.filter(
    (part) =>
      part.name !== 'part' &&
      part.facts.max > 0 &&
      parts.every((other) => other === part || other.facts.min === 0),
  );
}

/** A choice is left with the type whose slice is required, and without those whose slices are ruled out. */
function typesOf(holder: Element): readonly ElementType[] {
  const slices = holder.isChoice ? holder.slices() : [];
  const required = slices.find(({ facts }) => facts.min > 0);
  const isRuledOut = ({ code }: ElementType): boolean =>
    slices.some((slice) => slice.onlyType?.code === code && slice.facts.max === 0);
  return required?.facts.types ?? holder.facts.types.filter((type) => !isRuledOut(type));
}

function compareTypes(parameter: Node, slice: Element, profile: string, cause: Cause, scope: Scope): void {
  const name = quote(parameter.text('name') ?? '');
  const type = textNode(parameter, 'type');
  const listedTypes = [
    parameter
      .extensions(`${CORE_STRUCTURES}operationdefinition-allowed-type`)
      .map((one) => one.child('value')),
    parameter.all('allowedType'),
    [type],
  ];
  const own = listedTypes.map(textsOf).find(({ length }) => length > 0) ?? [];
  const holders = holdersIn(slice);
  const types = holders.flatMap(typesOf);
  const codes = [...new Set(types.map(({ code }) => code))];
  if (type && scope.isFaulty(type)) return;
  if (!isSame(own, codes)) {
    const ownWords = own.length > 0 ? `is of the type ${listed(own)}` : 'has no type';
    const isResource = own.length > 0 && own.every((code) => scope.types.isResource(code));
    const unused = own.length === 0 ? ['value[x]', 'resource'] : [isResource ? 'value[x]' : 'resource'];
    const rules = unused.map((part) => `"* ${labelOf(slice.id)}.${part} 0..0"`);
    const isLoose = holders.length > 1 || (holders.length > 0 && own.length === 0);
    const message = isLoose
      ? `The operation says that ${name} ${ownWords}, but ${profile} also allows ${listed(unused, 'and')}. In that profile, add ${listed(rules, 'and')}.`
      : `The operation says that ${name} ${ownWords}, but in ${profile} it ${codes.length > 0 ? `is of the type ${listed(codes)}` : 'has no value'}.`;
    return scope.report(type ?? parameter, 'definition-mismatch', message, {
      cause,
      remedies: type && own.length === 1 && codes.length === 1 ? [changeTo(type, codes[0])] : [],
    });
  }
  const targets = types.flatMap((one) => one.targets);
  const ownTargets = textsOf(parameter.all('targetProfile'));
  // A parameter with no targetProfile allows any target.
  const isAgreed =
    type?.value === 'Element' || ownTargets.length === 0
      ? ownTargets.every((url) => targets.includes(url))
      : isSame(ownTargets, targets);
  const words = (urls: readonly string[]): string => (urls.length > 0 ? listed(urls.map(lastPart)) : 'none');
  if (!isAgreed)
    scope.report(
      parameter.child('targetProfile') ?? type ?? parameter,
      'definition-mismatch',
      `The operation says that the targets of ${name} are ${words(ownTargets)}, but in ${profile} they are ${words(targets)}.`,
      { cause },
    );
}

function compare(parameter: Node, slice: Element, profile: Structure, scope: Scope): void {
  const profileName = profile.resource.summary.name ?? profile.url;
  const cause = { resource: profile.resource, elementId: slice.id, message: 'The slice' };
  const [min, max] = [parameter.child('min'), textNode(parameter, 'max')];
  const { facts } = slice;
  const wrong = [
    min && min.value !== facts.min && changeTo(min, facts.min),
    max && maxOf(max.value) !== facts.max && changeTo(max, formatMax(facts.max)),
  ];
  const place = [min, max].find((_, index) => wrong[index]);
  const cardinality = `${facts.min}..${formatMax(facts.max)}`;
  if (place) {
    const remedies = [
      { title: `Change to ${cardinality}`, mends: wrong.flatMap((remedy) => (remedy ? remedy.mends : [])) },
    ];
    scope.report(
      place,
      'definition-mismatch',
      `The operation says that ${quote(parameter.text('name') ?? '')} is ${min?.value ?? ''}..${max?.value ?? ''}, but in ${profileName} it is ${cardinality}.`,
      { cause, remedies },
    );
  }
  compareTypes(parameter, slice, profileName, cause, scope);
}

function checkProfile(operation: Node, stated: TextNode | undefined, use: string, scope: Scope): void {
  const profile = stated && scope.types.find(stated.value);
  if (!stated || !profile?.isSound) return;
  const name = profile.resource.summary.name ?? profile.url;
  if (profile.type !== 'Parameters')
    return scope.report(
      stated,
      'definition-mismatch',
      `${stated.name} must name a profile of Parameters, but ${name} is a profile of ${profile.type}.`,
    );
  const { element } = profile.root;
  const list = element
    .overlay({ ...element.tree, types: scope.types.structures, sealed: true })
    .child('parameter');
  const slices = new Map(
    (list ? directSlices(list) : []).map((slice) => [slice.child('name')?.facts.assigned?.value, slice]),
  );
  for (const parameter of operation.all('parameter').filter((one) => one.text('use') === use)) {
    const own = textNode(parameter, 'name');
    const slice = own && slices.get(own.value);
    if (slice) compare(parameter, slice, profile, scope);
    else if (own)
      scope.report(own, 'definition-mismatch', `${name} has no slice for the parameter ${own.value}.`, {
        isHint: true,
      });
    slices.delete(own?.value);
  }
  const others = [...slices].flatMap(([other, slice]) =>
    typeof other === 'string' && slice.facts.max > 0 ? other : [],
  );
  if (others.length > 0)
    scope.report(
      stated,
      'definition-mismatch',
      `${name} has a slice for ${listed(others, 'and')}, which this operation does not list as #${use}.`,
      { isHint: true },
    );
}

export function checkOperation(operation: Node, scope: Scope): void {
  const base = textNode(operation, 'base');
  const seen = new Set<string>();
  for (let url = base?.value; base && url !== undefined && !seen.has(url);) {
    if (url === operation.text('url'))
      scope.report(
        base,
        'definition-mismatch',
        'This operation is its own base, directly or through others. Change or remove base.',
      );
    seen.add(url);
    const next: unknown = scope.store.withUrl(withoutVersion(url), 'OperationDefinition')[0]?.json()?.base;
    url = typeof next === 'string' ? next : undefined;
  }
  checkProfile(operation, textNode(operation, 'inputProfile'), 'in', scope);
  checkProfile(operation, textNode(operation, 'outputProfile'), 'out', scope);
}
