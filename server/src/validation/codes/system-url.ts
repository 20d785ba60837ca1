// The URL that names a code's system.
import { splitVersion } from '../../fhir/canonicals';
import type { Library } from '../../fhir/library';
import type { StoredResource } from '../../fhir/resource-store';
import { wellKnownTitle } from '../../fhir/well-known-systems';
import { hasGrammar } from '../../terminology/grammars';
import { loosely } from '../../terminology/system-urls';
import { terminologyOf } from '../../terminology/terminology';
import { NameIndex, oncePer } from '../../wording/name-index';
import { nearest, quote, withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import { changeTo, type Scope } from '../core/scope';

/** HL7 publishes all that it defines under these, so a system there that no package holds does not exist. */
const HL7_SYSTEM =
  /^https?:\/\/(?:(?:www\.)?hl7\.org\/fhir\/(?!sid\/|test|\d\.\d\/)|terminology\.hl7\.org\/|fhir\.org\/guides\/|build\.fhir\.org\/)/;

/** The QA rejects an unknown system only here. Of a web page's address in its place, it warns. */
const HL7_CANONICAL = /^http:\/\/(?:hl7\.org\/fhir|terminology\.hl7\.org|fhir\.org\/guides)\//;

const RXNORM = 'http://www.nlm.nih.gov/research/umls/rxnorm';

export interface SystemFault {
  readonly message: string;
  readonly intended?: string;
  readonly isHint?: boolean;
}

const ownSystems = oncePer(
  (own: readonly StoredResource[]) => new NameIndex(own.flatMap(({ summary }) => summary.url ?? [])),
);
const packagedSystems = oncePer(
  ({ packages }: Library) =>
    new NameIndex(packages.flatMap((source) => source.entries('codeSystem')).flatMap(({ url }) => url ?? [])),
);

function nearestSystem(url: string, { store }: Scope): string | undefined {
  const indexes = [ownSystems(store.allOwn('CodeSystem')), packagedSystems(store.library)];
  return nearest(
    url,
    indexes.flatMap((index) => index.candidates(url)),
  )[0];
}

/** The QA takes an OID, an edition or another near miss for a system that it does not know, and only warns. */
function isRejected(url: string, intended: string, { store }: Scope): boolean {
  const isKnownWell =
    hasGrammar(intended) || intended === RXNORM || terminologyOf(store).codeSystem(intended)?.isComplete;
  return HL7_SYSTEM.test(url) || (isKnownWell === true && loosely(url) === loosely(intended));
}

function faultOfResource(url: string, scope: Scope): SystemFault | undefined {
  const [{ summary }] = scope.store.withUrl(url);
  // The elements of a structure may serve as codes.
  if (summary.kind !== 'valueSet' && summary.kind !== 'instance') return undefined;
  if (summary.resourceType === 'NamingSystem') return undefined;
  const systems = [...(terminologyOf(scope.store).valueSet(url)?.systems ?? [])];
  const what = summary.kind === 'valueSet' ? 'a value set' : withArticle(summary.resourceType, 'a');
  const intended = systems.length === 1 && systems[0] !== url ? systems[0] : undefined;
  return {
    message: `${url} is ${what}, not a code system.${intended ? ` Its codes are from ${intended}.` : ''}`,
    intended,
  };
}

export function systemFault(url: string, scope: Scope): SystemFault | undefined {
  const terminology = terminologyOf(scope.store);
  const [bare, version] = splitVersion(url);
  if (version !== undefined && terminology.isSystem(bare))
    return {
      message: `A system's URL cannot end in "|${version}". Put the version in the element version.`,
      intended: bare,
    };
  const system = terminology.codeSystem(url);
  if (typeof system?.json.supplements === 'string') {
    const [intended] = splitVersion(system.json.supplements);
    return {
      message: `${system.name} is a supplement, and defines no codes. Use the code system ${intended}.`,
      intended,
    };
  }
  if (system || wellKnownTitle(url) || url === '') return undefined;
  const intended = terminology.intendedSystem(url);
  if (intended) {
    const name = wellKnownTitle(intended) ?? terminology.codeSystem(intended)?.name ?? 'the code system';
    return {
      message: `The URL of ${name} is ${intended}, not ${url}.`,
      intended,
      isHint: !isRejected(url, intended, scope),
    };
  }
  if (scope.store.withUrl(url).length > 0) return faultOfResource(url, scope);
  const isOwn = url.startsWith(`${scope.store.publication.canonical}/CodeSystem/`);
  if ((!isOwn && !HL7_SYSTEM.test(url)) || scope.mayBeMissing(url) || terminology.isSystem(url))
    return undefined;
  const near = nearestSystem(url, scope);
  const message = `No code system of ${isOwn ? 'the guide' : 'the guide or its packages'} has the URL ${url}.`;
  return {
    message: near ? `${message} Did you mean ${quote(near)}?` : message,
    intended: near,
    isHint: !HL7_CANONICAL.test(url),
  };
}

/** Whether the node's URL may be that of a code system. Where it cannot, that is reported. */
export function checkSystemUrl(node: Node, scope: Scope): boolean {
  if (typeof node.value !== 'string' || scope.isFaulty(node)) return false;
  const url = node.value;
  const isContained = node.container.all('contained').some((each) => each.text('url') === url);
  const fault = isContained ? undefined : systemFault(url, scope);
  if (!fault) return true;
  const { message, intended, isHint } = fault;
  scope.report(node, 'wrong-system', message, {
    isHint,
    remedies: intended ? [changeTo(node, intended)] : [],
  });
  return false;
}
