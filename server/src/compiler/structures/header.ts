// All of a StructureDefinition but its elements: what it inherits, and what its keywords say.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import type { LocalDefinition } from '../core/identity';
import type { Queries } from '../core/queries';
import { codesOf } from '../codes/content';
import { keywordSource, setIdentity } from '../keywords/header';
import { CHARACTERISTICS } from '../keywords/metadata';
import { Draft } from '../values/draft';
import { newPositions } from './differential';
import { dropUninherited } from './element-history';

export const CHARACTERISTIC_EXTENSION = `${CORE_STRUCTURES}structuredefinition-type-characteristics`;
export const TARGET_EXTENSION = 'http://hl7.org/fhir/tools/StructureDefinition/logical-target';

/** These describe the status of one definition only. */
const NOT_INHERITED = new Set([
  ...['replaces', 'resource-approvalDate', 'resource-effectivePeriod', 'resource-lastReviewDate'].map(
    (id) => CORE_STRUCTURES + id,
  ),
  ...[
    'applicable-version',
    'category',
    'fmm',
    'fmm-no-warnings',
    'interface',
    'normative-version',
    'security-category',
    'standards-status',
    'summary',
    'wg',
  ].map((id) => `${CORE_STRUCTURES}structuredefinition-${id}`),
]);

const packagedHeaders = new WeakMap<Definition, JsonObject>();

/** The properties that a definition hands down. */
export function inheritablePart(json: JsonObject): JsonObject {
  const { extension, modifierExtension, fhirVersion, mapping, kind, context, contextInvariant, type } = json;
  return { extension, modifierExtension, fhirVersion, mapping, kind, context, contextInvariant, type };
}

export function headerOf(model: Queries, structure: Definition): JsonObject {
  if (isLocal(structure)) {
    const { declaration } = structure;
    if (declaration.kind !== 'Instance') return model.buildOf(declaration)?.header?.() ?? {};
    return inheritablePart(model.resourceOf(declaration)?.json ?? {});
  }
  let header = packagedHeaders.get(structure);
  if (!header)
    packagedHeaders.set(structure, (header = inheritablePart((structure.read() ?? {}) as JsonObject)));
  return header;
}

/** What derives from a definition gets its new mappings first, then the older ones that those do not restate. */
export function mappingsHandedDown(all: Json | undefined, inherited: Json | undefined): Json[] {
  const own = newPositions(all, inherited).map((at) => entriesOf(all)[at]);
  const keyOf = (entry: Json): string =>
    isObject(entry) ? `${entry.identity} ${entry.name} ${entry.uri}` : '';
  const restated = new Set(own.map(keyOf));
  return [...own, ...entriesOf(inherited).filter((entry) => !restated.has(keyOf(entry)))];
}

function addCharacteristics(draft: Draft, { model, declaration, home }: Checker): void {
  const codes = declaration.metadata('Characteristics')?.codes ?? [];
  const system = codes.length > 0 ? model.definitions.find(CHARACTERISTICS, ['codeSystem']) : undefined;
  for (const value of codes) {
    const { text } = value.code;
    // Older versions of the code system lack this code, and an extension of its own says the same.
    const isLacking = text === 'can-be-target' && system && !codesOf(model, system).get(text);
    const extension = isLacking
      ? { url: TARGET_EXTENSION, valueBoolean: true }
      : { url: CHARACTERISTIC_EXTENSION, valueCode: text };
    draft.append('extension', extension, { kind: 'written', site: home, span: value, value });
  }
}

/** The definition before its rules. `inherited` is the parent's header. */
export function startHeader(
  checker: Checker,
  own: LocalDefinition,
  parent: Definition,
  inherited: JsonObject,
): Draft {
  const { model, declaration } = checker;
  const draft = Draft.of(inherited, { kind: 'implied', origin: { owner: parent, elementId: '' } });
  dropUninherited(draft, NOT_INHERITED);
  setIdentity(draft, checker, own);
  if (own.kind !== 'extension') for (const key of ['context', 'contextInvariant']) draft.remove(key);
  if (!isLocal(parent) && parent.source.role === 'lent')
    draft.set('fhirVersion', model.library.packages.find(({ role }) => role === 'core')?.version);
  if (own.kind === 'logical') {
    draft.set('kind', 'logical');
    addCharacteristics(draft, checker);
  }
  draft.set('abstract', false);
  if (own.type !== undefined) draft.set('type', own.exportedType ?? own.type);
  const written = model.withoutAlias(declaration.metadata('Parent')?.name?.text ?? '');
  const version = written.slice(withoutVersion(written).length);
  draft.set('baseDefinition', `${parent.url}${version}`, keywordSource(checker, 'Parent'));
  draft.set('derivation', own.type === undefined ? 'constraint' : 'specialization');
  return draft;
}
