// What a definition obliges systems to do, which FHIR says in extensions.
import { replay } from '../../compiler/for-features';
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { Json, JsonObject } from '../../fhir/resources';
import { field, someOf, type Line } from './card';

/** The tools package had the extension before the extensions pack did. */
const OBLIGATION = /^http:\/\/hl7\.org\/fhir\/(?:tools\/)?StructureDefinition\/obligation$/;
const MOST_ACTORS = 8;
const MOST_CODES = 8;

function textsOf({ extension }: JsonObject, url: string): string[] {
  return entriesOf(extension)
    .filter(isObject)
    .filter((part) => part.url === url)
    .map(({ valueCode, valueCanonical, valueString }) => valueCode ?? valueCanonical ?? valueString)
    .filter((text) => typeof text === 'string');
}

/** A line for each actor. */
export function obligationLines(extensions: Json | undefined): (Line | undefined)[] {
  const byActor = new Map<string, string[]>();
  for (const obligation of entriesOf(extensions).filter(isObject)) {
    if (!OBLIGATION.test(String(obligation.url))) continue;
    // A profile's own obligation may name the elements that it is about.
    const elements = textsOf(obligation, 'elementId').join(', ');
    const codes = textsOf(obligation, 'code').map((code) => (elements ? `${code} (${elements})` : code));
    const actors = textsOf(obligation, 'actor').map((url) => lastPart(withoutVersion(url)));
    for (const actor of actors.length > 0 ? actors : [''])
      byActor.set(actor, [...(byActor.get(actor) ?? []), ...codes]);
  }
  return [...byActor]
    .slice(0, MOST_ACTORS)
    .map(([actor, codes]) =>
      field(actor ? `Obligations of ${actor}` : 'Obligations', someOf([...new Set(codes)], MOST_CODES)),
    );
}

export function elementObligations({ revision }: Element): (Line | undefined)[] {
  return obligationLines(replay(revision, new Set(['extension'])).get('extension'));
}
