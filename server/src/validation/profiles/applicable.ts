// The profiles that a value must meet: those that it claims, and those that its place implies.
import { CORE_STRUCTURES, lastPart, withoutVersion } from '../../fhir/canonicals';
import { asMeantBy } from '../../fhir/meant-version';
import type { ElementType } from '../../fhir/facts';
import type { ExtensionJson, JsonObject } from '../../fhir/resources';
import { rulesOf } from '../../fhir/without-prose';
import { listed, withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Fault, Pass } from '../core/pass';
import { isAbsolute, listingOf } from '../core/publisher';
import type { ElementRule } from '../core/rule';
import { definedBy, say } from '../core/say';
import type { Structure } from '../core/structures';
import { vitalSignProfile } from './vital-signs';

export function nameOf({ resource, url }: Structure): string {
  return resource.summary.name ?? lastPart(url);
}

export const NOT_LOADED = 'no loaded package defines it';

const knownClaims = new WeakMap<Node, readonly string[]>();

/** The profiles that the resource names, or that the guide calls it an example of. */
export function claimsOf(node: Node, engine: Engine): readonly string[] {
  let urls = knownClaims.get(node);
  if (!urls) knownClaims.set(node, (urls = readClaims(node, engine)));
  return urls;
}

function readClaims(node: Node, engine: Engine): string[] {
  const named =
    node
      .child('meta')
      ?.all('profile')
      .flatMap(({ value }) => (typeof value === 'string' ? value : [])) ?? [];
  if (node.parent || !engine.isValidated(node)) return named;
  const listedAs = listingOf(engine)?.profile;
  // The guide may name the profile of an example relative to its canonical.
  const exampleOf =
    listedAs === undefined || isAbsolute(listedAs)
      ? listedAs
      : `${engine.store.publication.canonical}/${listedAs}`;
  return [engine.resource.profile?.(), exampleOf, ...named].filter((url) => url !== undefined);
}

/** A resource that claims a profile is checked against it in its own right. */
export function claims(node: Node, profile: Structure, engine: Engine): boolean {
  return (
    node.isResource &&
    claimsOf(node, engine).some((url) => engine.types.find(url)?.lineage.includes(profile.url))
  );
}

function imposedBy(profile: Structure, { types }: Engine): string[] {
  return profile.lineage.flatMap((url) => {
    const resource = url.startsWith(CORE_STRUCTURES) ? undefined : types.find(url)?.resource;
    const extensions = rulesOf(resource)?.extension as readonly ExtensionJson[] | undefined;
    return (Array.isArray(extensions) ? extensions : []).flatMap((one) =>
      one?.url === `${CORE_STRUCTURES}structuredefinition-imposeProfile` ? String(one.valueCanonical) : [],
    );
  });
}

/** Adds a profile's root to the rules, with those that it imposes. */
export function apply(node: Node, profile: Structure | undefined, rules: ElementRule[], pass: Pass): void {
  if (profile?.isSound === false && !pass.isTrial) {
    const subject = `The ${profile.type === 'Extension' ? 'extension' : 'profile'} ${nameOf(profile)}`;
    pass.engine.skip(node, subject, 'it, or a definition that it builds on, has errors or is not loaded');
  }
  if (!profile?.isSound) return pass.markUndecided();
  if (rules.includes(profile.root) || !node.isA(profile.type)) return;
  const { engine } = pass;
  rules.push(profile.root);
  if (!pass.isTrial && profile.resource.origin !== 'package') {
    for (const url of profile.lineage)
      if (engine.types.find(url)?.resource.origin !== 'package') engine.record('profile', url, node);
  }
  if (node.isResource)
    for (const url of imposedBy(profile, engine)) apply(node, engine.types.find(url), rules, pass);
}

export function applyClaimed(node: Node, rules: ElementRule[], pass: Pass): void {
  const { engine } = pass;
  const globals = (engine.store.publication.global ?? []).flatMap(({ type, profile }) =>
    type === node.type ? profile : [],
  );
  for (const url of [...claimsOf(node, engine), ...globals, ...vitalSignProfile(node)]) {
    const profile = engine.types.find(url);
    if (!profile) engine.skip(node, `The profile ${url}`, NOT_LOADED);
    apply(node, profile, rules, pass);
  }
  for (const claim of node.child('meta')?.all('profile') ?? []) {
    const profile = engine.types.find(String(claim.value));
    if (!profile?.isSound || node.isA(profile.type) || !engine.types.isResource(profile.type)) continue;
    const message = say`${nameOf(profile)} is a profile of ${profile.type}, but ${node} is ${withArticle(node.type, 'a')}.`;
    pass.add({ node: claim, code: 'wrong-type', message });
  }
}

/** Of the faults against several profiles, one against a fixed value most likely says that another was meant. */
export function likeliest(faults: readonly Fault[]): Fault {
  return faults.find(({ code }) => code !== 'differs-from-profile') ?? faults[0];
}

/** The first of the profiles that the value fits. Where it fits none, the fault that comes nearest. */
export function firstFit(
  node: Node,
  profiles: readonly Structure[],
  engine: Engine,
): Structure | 'unknown' | Fault {
  const claimed = profiles.find((profile) => claims(node, profile, engine));
  if (claimed) return claimed;
  const faults: Fault[] = [];
  for (const profile of profiles) {
    const outcome = profile.isSound ? engine.tryOn(node, profile.root) : 'unknown';
    if (outcome === 'fits') return profile;
    if (outcome !== 'unknown') faults.push(outcome);
  }
  if (faults.length < profiles.length) return 'unknown';
  if (faults.length === 1) return faults[0];
  const fault = likeliest(faults);
  const message = say`${node} must conform to ${listed(profiles.map(nameOf))}. ${fault.message}`;
  return { ...fault, code: 'unfit-profile', message, remedies: undefined };
}

function reportType(node: Node, rule: ElementRule, allowed: readonly string[], pass: Pass): false {
  const by = definedBy(rule.originOf('type'));
  const names = listed([...new Set(allowed.map(lastPart))]);
  const message = say`${node} is ${withArticle(lastPart(node.type), 'a')}, but ${by} allows only ${names} here.`;
  pass.add({
    node,
    code: 'wrong-type',
    message,
    isAboutItsPlace: true,
    cause: pass.engine.causeOf(rule, 'type'),
  });
  return false;
}

/** A backbone element may take its rules from an element of another profile. */
function elementProfile(rule: ElementRule, type: ElementType, engine: Engine): ElementRule | undefined {
  const extras = (rule.typeJson(type.code) as JsonObject | undefined)?._profile as
    { extension?: ExtensionJson[] }[] | undefined;
  const named = extras?.[0]?.extension?.find(
    ({ url }) => url === `${CORE_STRUCTURES}elementdefinition-profile-element`,
  );
  return engine.types.find(type.profiles[0])?.isSound
    ? engine.types.ruleAt(type.profiles[0], String(named?.valueString))
    : undefined;
}

/** Adds the profile of the rule's type to the rules. False where the rule does not allow the value's type. */
export function applyType(node: Node, rule: ElementRule, rules: ElementRule[], pass: Pass): boolean {
  const { types } = rule;
  if (types.length === 0 || !rule.parent) return true;
  const { engine } = pass;
  const mayDiffer = node.isResource || rule.element.isChoice;
  const type = mayDiffer
    ? (types.find(({ code }) => code === node.type) ??
      types.find(({ code }) => !node.isPrimitive && node.isA(code)))
    : types[0];
  if (!type)
    return reportType(
      node,
      rule,
      types.map(({ code }) => code),
      pass,
    );
  if (type.profiles.length === 0) return true;
  if (type.code === 'BackboneElement' || type.code === 'Element') {
    const target = elementProfile(rule, type, engine);
    if (target && !rules.includes(target)) rules.push(target);
    return true;
  }
  // An extension is checked against the definition that its URL names, wherever it is used.
  if (node.type === 'Extension' && type.profiles.some((url) => withoutVersion(url) === node.text('url')))
    return true;
  const profiles = type.profiles.flatMap(
    (url) => engine.types.find(asMeantBy(rule.element.tree.owner, url, engine.store)) ?? [],
  );
  if (profiles.length < type.profiles.length) {
    if (!pass.isTrial) engine.skip(node, `The profile ${listed(type.profiles)}`, NOT_LOADED);
    pass.markUndecided();
    return true;
  }
  const fitting = profiles.filter((profile) => node.isA(profile.type) || !profile.isSound);
  if (fitting.length === 0)
    return (
      !node.isResource ||
      reportType(
        node,
        rule,
        profiles.map(({ type }) => type),
        pass,
      )
    );
  const choice = fitting.length === 1 ? fitting[0] : firstFit(node, fitting, engine);
  if (choice === 'unknown') pass.markUndecided();
  else if ('code' in choice) pass.add(choice);
  else if (!pass.isTrial || !claims(node, choice, engine)) apply(node, choice, rules, pass);
  return true;
}
