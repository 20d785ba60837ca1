// Compares two releases of a code system, concept by concept.
import type { JsonPath } from '../../fhir/json-path';
import type { ConceptJson, Json } from '../../fhir/resources';
import { keyOf } from '../../terminology/code';
import { propertyText, type CodeSystem } from '../../terminology/code-system';
import { counted } from '../../wording/counts';
import { listed } from '../../wording/phrases';
import { breakingIf, compatible, editorial, type Difference, type Verdict } from '../core/difference';
import { changed, meaningOf, reworded, wordsOf } from '../core/values';

/** These are told as the concept's parents, its status, or whether it is abstract. */
const TOLD_APART = /^(parent|child|subsumedBy|status|inactive|notSelectable|abstract)$/;

function pathsOf(
  concepts: readonly ConceptJson[] = [],
  above: JsonPath = [],
  paths = new Map<string, JsonPath>(),
): Map<string, JsonPath> {
  concepts.forEach(({ code, concept }, at) => {
    const path = [...above, 'concept', at];
    pathsOf(concept, path, paths.set(code, path));
  });
  return paths;
}

function propertiesOf({ property = [] }: ConceptJson): string[] {
  return property
    .filter(({ code }) => !TOLD_APART.test(code))
    .map((one) => `${one.code} = ${propertyText(one)}`);
}

function compareConcepts(old: CodeSystem, now: CodeSystem, code: string, path: JsonPath): Difference[] {
  const [before, after] = [old.concepts.get(code)!, now.concepts.get(code)!];
  const [was, is] = [old.describe(before), now.describe(after)];
  const found: Difference[] = [];
  const compare = (
    property: string,
    a: unknown,
    b: unknown,
    judge: (a: Json | undefined, b: Json | undefined) => Verdict,
    key = property,
  ): void => {
    if (wordsOf(a) === wordsOf(b)) return;
    const [from, to] = [a as Json | undefined, b as Json | undefined];
    const where = { element: `#${code}`, path: [...path, key], codes: [keyOf(is)] };
    found.push({ ...judge(from, to), ...where, property, old: from, new: to });
  };
  const orNone = (list: readonly string[]): string[] | undefined =>
    list.length > 0 ? [...new Set(list)] : undefined;
  compare('display', was.display, is.display, (a, b) => editorial(changed('display', a, b)));
  compare('definition', was.definition, is.definition, (a, b) => editorial(reworded('definition', a, b)));
  compare('designation', before.designation, after.designation, () => editorial('Its designations change.'));
  const selectable = (): Verdict =>
    breakingIf(
      is.isAbstract === true,
      is.isAbstract ? 'It can no longer be selected.' : 'It can now be selected.',
    );
  compare('notSelectable', was.isAbstract, is.isAbstract, selectable, 'property');
  compare(
    'status',
    was.status,
    is.status,
    () => compatible(`It is now ${is.status ?? 'active'}.`),
    'property',
  );
  const [oldParents, parents] = [old, now].map((system) => orNone(system.parentsOf(code)));
  compare('parent', oldParents, parents, (a, b) => compatible(changed('parent', a, b)), 'code');
  const [oldProperties, properties] = [before, after].map((concept) => orNone(propertiesOf(concept)));
  compare('property', oldProperties, properties, (a, b) => compatible(changed('list of properties', a, b)));
  return found;
}

function phrase(codes: readonly string[], verb: string): string {
  const names = listed(
    codes.map((code) => `#${code}`),
    'and',
  );
  return codes.length === 1
    ? `The code ${names} is ${verb}.`
    : `${counted(codes.length, 'code')} are ${verb}: ${names}.`;
}

export function compareCodeSystems(old: CodeSystem, now: CodeSystem): Difference[] {
  const paths = pathsOf(now.json.concept);
  const gone = [...old.concepts.keys()].filter((code) => !now.concepts.has(code));
  const added = [...now.concepts.keys()].filter((code) => !old.concepts.has(code));
  const keysOf = (codes: readonly string[], { url: system }: CodeSystem): string[] =>
    codes.map((code) => keyOf({ system, code }));
  const found: Difference[] = [];
  if (gone.length > 0) {
    // A fragment or a supplement does not say which codes exist.
    const isExhaustive = (now.json.content ?? 'complete') === 'complete';
    const verdict = breakingIf(isExhaustive && gone.some((code) => !now.find(code)), phrase(gone, 'removed'));
    // A code that is typed over is removed and added by one rule.
    const path = paths.get(added[0]);
    found.push({
      ...verdict,
      property: 'codes',
      signature: 'lost',
      old: gone,
      codes: keysOf(gone, old),
      path,
    });
  }
  if (added.length > 0) {
    const [codes, path] = [keysOf(added, now), paths.get(added[0])];
    found.push({
      ...compatible(phrase(added, 'added')),
      property: 'codes',
      signature: 'gained',
      new: added,
      codes,
      path,
    });
  }
  const isSame = meaningOf(old.json.concept) === meaningOf(now.json.concept);
  const kept = isSame ? [] : [...now.concepts.keys()].filter((code) => old.concepts.has(code));
  return [...found, ...kept.flatMap((code) => compareConcepts(old, now, code, paths.get(code) ?? []))];
}
