// A concept map's codes against their systems and against the value sets that it maps between.
import { splitVersion } from '../../fhir/canonicals';
import type { StoredResource } from '../../fhir/resource-store';
import { terminologyOf } from '../../terminology/terminology';
import { quote } from '../../wording/phrases';
import { reportStrayId, structureAsSystem } from '../codes/element-codes';
import { checkSystemUrl, systemFault } from '../codes/system-url';
import { judgeCode } from '../codes/verdicts';
import type { Node } from '../core/node';
import { reportUnknown, textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { reportCode } from './known-codes';
import { isHl7Url } from './work-groups';

type Side = 'source' | 'target';

const ELEMENTS_PER_STEP = 500;

/** The validator takes a bare word, such as `Bundle`, for the id of a type or a profile. */
function resourcesNamed(uri: string, { store }: Scope): readonly StoredResource[] {
  if (/[:/]/.test(uri)) return store.withUrl(uri);
  const own = store.own('StructureDefinition', uri);
  return own ? [own] : store.packaged('StructureDefinition', uri);
}

/** The URL of the value set that one side's codes are from. */
function valueSetOf(map: Node, side: Side, scope: Scope): string | undefined {
  const stated = textNode(map, `${side}Scope`) ?? textNode(map, side);
  if (!stated || scope.isFaulty(stated)) return undefined;
  const found = resourcesNamed(stated.value, scope);
  if (found.length === 0 || found.some(({ summary }) => summary.resourceType === 'ValueSet'))
    return stated.value;
  const { name, resourceType } = found[0].summary;
  scope.report(
    stated,
    'invalid-map',
    `The ${side} of a ConceptMap must be a value set, but ${name ?? stated.value} is a ${resourceType}.`,
  );
  return undefined;
}

/** The QA refuses only a URL of HL7's that is not found. Many maps name a value set or a profile here. */
function namesSystem(stated: TextNode, scope: Scope): boolean {
  const url = stated.value;
  if (isHl7Url(url) && scope.store.withUrl(url).length === 0) return checkSystemUrl(stated, scope);
  const fault = systemFault(url, scope);
  if (fault?.intended !== undefined)
    scope.report(stated, 'wrong-system', fault.message, {
      isHint: true,
      remedies: [changeTo(stated, fault.intended)],
    });
  return !fault;
}

function codeCheck(
  group: Node,
  side: Side,
  valueSet: string | undefined,
  scope: Scope,
): (holder: Node) => void {
  const terminology = terminologyOf(scope.store);
  const stated = textNode(group, side);
  const [system, version = group.text(`${side}Version`)] = splitVersion(stated?.value ?? '');
  const isNamed = stated !== undefined && (stated.value !== system || namesSystem(stated, scope));
  const structure = terminology.codeSystem(system) ? undefined : structureAsSystem(system, version, scope);
  return (holder) => {
    const code = textNode(holder, 'code');
    if (!code || !isNamed || scope.isFaulty(code)) return;
    if (structure && reportStrayId(code, structure, 'invalid-map', scope)) return;
    const coding = { system, version, code: code.value };
    // The QA judges a code for a system that it holds in full. It asks a server only where there is a value set.
    const isAtHand = structure !== undefined || terminology.codeSystem(system, version)?.isComplete === true;
    if ((!isAtHand && valueSet === undefined) || reportCode(scope, code, 'invalid-map', coding)) return;
    if (valueSet !== undefined && terminology.contains(valueSet, coding) === false) {
      return scope.report(
        code,
        'invalid-map',
        `#${code.value} is not in the map's ${side} value set, ${terminology.valueSet(valueSet)?.name ?? valueSet}.`,
        { isHint: !isAtHand },
      );
    }
    judgeCode(holder, system, version, scope, { isLenient: true, takesAnyStatus: true });
  };
}

/** R5 declares a map's properties and attributes, each with a type. */
function useCheck(map: Node, list: string, key: string, scope: Scope): (use: Node) => void {
  const declared = new Map(map.all(list).map((node) => [node.text('code') ?? '', node]));
  return (use) => {
    const [code, value] = [textNode(use, key), use.child('value')];
    if (!code) return;
    const declaration = declared.get(code.value);
    if (!declaration)
      return reportUnknown(
        scope,
        code,
        'invalid-map',
        `This map declares no ${list} ${quote(code.value)}.`,
        declared.keys(),
      );
    const [type, system] = [declaration.text('type'), declaration.text('system')];
    if (value && type !== undefined && value.type !== type)
      scope.report(
        value,
        'invalid-map',
        `${code.value} is declared as #${type}, but this value is of the type ${value.type}.`,
      );
    else if (value?.type === 'code' && system !== undefined)
      reportCode(scope, value, 'invalid-map', { system, code: String(value.value) });
  };
}

export function* checkConceptMap(map: Node, scope: Scope): Iterable<void> {
  const [from, to] = [valueSetOf(map, 'source', scope), valueSetOf(map, 'target', scope)];
  const checkProperty = useCheck(map, 'property', 'code', scope);
  const checkAttribute = useCheck(map, 'additionalAttribute', 'attribute', scope);
  for (const group of map.all('group')) {
    const [checkSource, checkTarget] = [
      codeCheck(group, 'source', from, scope),
      codeCheck(group, 'target', to, scope),
    ];
    for (const [index, element] of group.all('element').entries()) {
      checkSource(element);
      for (const target of element.all('target')) {
        checkTarget(target);
        target.all('property').forEach(checkProperty);
        [...target.all('dependsOn'), ...target.all('product')].forEach(checkAttribute);
      }
      if (index % ELEMENTS_PER_STEP === ELEMENTS_PER_STEP - 1) yield;
    }
  }
}
