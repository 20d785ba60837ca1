// One answer against its question: its type, its options and its limits.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { FhirResource, ValueSetJson } from '../../fhir/resources';
import type { Coding } from '../../terminology/code';
import { terminologyOf, type ValueSetReference } from '../../terminology/terminology';
import { listed, nearest, quote } from '../../wording/phrases';
import type { Remedy } from '../core/finding';
import type { Node } from '../core/node';
import { extensionValue } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { answerTypesOf, identityOf, isChoice, linkIdOf, textOf, type Form } from './form';
import { compareValues } from './ordering';

const SDC = 'http://hl7.org/fhir/uv/sdc/StructureDefinition/sdc-questionnaire-';
const MOST_OPTIONS_SHOWN = 12;

/** What is wrong with an answer, as the end of a sentence that starts with its question. */
interface Fault {
  readonly reason: string;
  readonly remedies?: readonly Remedy[];
  readonly isHint?: boolean;
}

function setting(question: Node, name: string): Node | undefined {
  return extensionValue(question, CORE_STRUCTURES + name);
}

function settings(question: Node, name: string): Node[] {
  return question.extensions(CORE_STRUCTURES + name).flatMap((extension) => extension.child('value') ?? []);
}

function codingOf(value: Node): Coding | undefined {
  const code = typeof value.value === 'string' ? value.value : value.text('code');
  return code === undefined ? undefined : { system: value.text('system'), code };
}

function rangeFault(value: Node, question: Node): Fault | undefined {
  for (const [side, sign, words] of [
    ['min', -1, 'at least'],
    ['max', 1, 'at most'],
  ] as const) {
    const limit =
      value.type === 'Quantity'
        ? extensionValue(question, `${SDC}${side}Quantity`)
        : setting(question, `${side}Value`);
    if (limit?.value === undefined) continue;
    const order = compareValues(value, limit);
    if (order !== undefined && order * sign > 0)
      return { reason: `requires ${words} ${textOf(limit)}, not ${textOf(value)}` };
    if (order === undefined && value.type === 'Quantity' && value.child('value'))
      return {
        reason: `requires ${words} ${textOf(limit)}, and this answer cannot be compared with that. Give both a system and a unit code of the same kind`,
      };
  }
  const most = setting(question, 'maxDecimalPlaces')?.value;
  const number = (value.child('value') ?? value).value;
  const places = typeof number === 'number' ? (/\.(\d+)$/.exec(String(number))?.[1].length ?? 0) : 0;
  return typeof most === 'number' && places > most
    ? { reason: `allows at most ${most} decimal places, not ${places}` }
    : undefined;
}

function attachmentFault(value: Node, question: Node): Fault | undefined {
  const types = settings(question, 'mimeType').map((type) => String(type.value));
  const type = value.text('contentType') ?? '';
  if (types.length > 0 && !types.some((allowed) => type.startsWith(allowed.replace(/\*$/, ''))))
    return { reason: `requires an attachment whose contentType is ${listed(types)}` };
  const most = setting(question, 'maxSize')?.value;
  const size = Math.floor(((value.text('data')?.replace(/[\s=]/g, '').length ?? 0) * 3) / 4);
  return typeof most === 'number' && size > most
    ? { reason: `allows at most ${most} bytes, and this attachment has ${size}` }
    : undefined;
}

export class Answers {
  private readonly contained = new Map<string, ValueSetReference>();

  constructor(
    private readonly form: Form,
    private readonly scope: Scope,
  ) {}

  /** `count` is the number of answers that the item has. */
  faultOf(value: Node, question: Node, count: number): Fault | undefined {
    const types = answerTypesOf(question) ?? [];
    const takesText = value.type === 'string' && question.text('answerConstraint') === 'optionsOrString';
    if (!types.includes(value.type) && !takesText)
      return { reason: `requires an answer of the type ${types[0]}, not ${value.type}` };
    if (value.value === undefined || [value, ...value.children()].some((node) => this.scope.isFaulty(node)))
      return undefined;
    return this.choiceFault(value, question, count) ?? this.limitFault(value, question);
  }

  private choiceFault(value: Node, question: Node, count: number): Fault | undefined {
    const constraint =
      question.text('type') === 'open-choice' ? 'optionsOrString' : question.text('answerConstraint');
    if (constraint === 'optionsOrType' || (constraint === 'optionsOrString' && value.type === 'string'))
      return undefined;
    const options = this.form.optionsOf(question);
    if (options.size === 0) {
      const isCoded = value.type === 'Coding' || (value.type === 'string' && !isChoice(question));
      return isCoded ? this.valueSetFault(value, question.text('answerValueSet'), 'answers') : undefined;
    }
    const option = options.get(identityOf(value));
    if (
      option?.parent &&
      count > 1 &&
      setting(option.parent, 'questionnaire-optionExclusive')?.value === true
    )
      return { reason: `allows no other answer together with ${textOf(value)}` };
    if (option || value.type === 'Reference') return undefined;
    return this.optionFault(value, options);
  }

  private optionFault(value: Node, options: ReadonlyMap<string, Node>): Fault {
    if (options.size > MOST_OPTIONS_SHOWN) return { reason: `has no option ${textOf(value)}` };
    const all = [...options.values()];
    const code = value.child('code') ?? value;
    const codes = all.flatMap((option) =>
      option.type === value.type && option.text('system') === value.text('system')
        ? (codingOf(option)?.code ?? [])
        : [],
    );
    return {
      reason: `allows ${listed(all.map(textOf))}, not ${textOf(value)}`,
      remedies: nearest(String(code.value), codes).map((near) => changeTo(code, near)),
    };
  }

  private valueSetFault(value: Node, url: string | undefined, noun: string): Fault | undefined {
    const terminology = terminologyOf(this.scope.store);
    const coding = codingOf(value);
    const valueSet = url?.startsWith('#') ? this.containedValueSet(url) : url;
    if (!valueSet || !coding || terminology.contains(valueSet, coding) !== false) return undefined;
    return {
      // The QA only warns of a code whose system nobody knows.
      isHint: coding.system !== undefined && !terminology.isSystem(coding.system),
      reason: `requires ${noun} from ${terminology.valueSet(valueSet)?.name ?? url}, which has no ${value.isPrimitive ? textOf(value) : `${coding.system ?? ''}#${coding.code}`}`,
    };
  }

  private containedValueSet(reference: string): ValueSetReference {
    if (this.contained.has(reference)) return this.contained.get(reference);
    const siblings = this.form.questionnaire.container.all('contained');
    const json = siblings.find((one) => one.type === 'ValueSet' && `#${one.text('id')}` === reference)?.value;
    const resources = siblings.map(({ value }) => value as unknown as FhirResource);
    const valueSet = json
      ? terminologyOf(this.scope.store).readValueSet(json as unknown as ValueSetJson, resources)
      : undefined;
    this.contained.set(reference, valueSet);
    return valueSet;
  }

  private limitFault(value: Node, question: Node): Fault | undefined {
    if (value.type === 'string') return this.textFault(value, String(value.value), question);
    if (value.type === 'Attachment') return attachmentFault(value, question);
    if (value.type === 'Reference') return this.targetFault(value, question);
    return (
      (value.type === 'Quantity' ? this.unitFault(value, question) : undefined) ?? rangeFault(value, question)
    );
  }

  private textFault(value: Node, text: string, question: Node): Fault | undefined {
    const [least, most, pattern] = [
      setting(question, 'minLength')?.value,
      question.child('maxLength')?.value,
      setting(question, 'regex')?.value,
    ];
    if (typeof least === 'number' && text.length < least)
      return { reason: `requires at least ${least} characters, not ${text.length}` };
    if (typeof most === 'number' && text.length > most)
      return { reason: `allows at most ${most} characters, not ${text.length}` };
    if (typeof pattern !== 'string' || this.scope.matches(pattern, text, value) !== false) return undefined;
    return {
      reason: `requires text of the form ${setting(question, 'entryFormat')?.value ?? pattern}, not ${quote(text)}`,
    };
  }

  private unitFault(value: Node, question: Node): Fault | undefined {
    const units = settings(question, 'questionnaire-unitOption');
    const fits = (unit: Node): boolean =>
      unit.child('code')
        ? ['system', 'code'].every((name) => (unit.text(name) ?? value.text(name)) === value.text(name))
        : unit.text('display') === value.text('unit');
    if (units.length > 0 && !units.some(fits))
      return {
        reason: `requires the unit ${listed(units.map((unit) => (unit.child('code') ? textOf(unit) : quote(unit.text('display') ?? ''))))}`,
      };
    const url = setting(question, 'questionnaire-unitValueSet')?.value;
    if (typeof url !== 'string') return undefined;
    return value.child('code')
      ? this.valueSetFault(value, url, 'units')
      : { reason: `requires a unit from ${url}, so this quantity needs a system and a code` };
  }

  private targetFault(value: Node, question: Node): Fault | undefined {
    const types = settings(question, 'questionnaire-referenceResource').map((type) => String(type.value));
    const reference = value.text('reference') ?? '';
    const type =
      types.length > 0
        ? (this.scope.resolve(reference, value)?.type ??
          /(?:^|\/)([A-Z][A-Za-z]+)\/[\w.-]+$/.exec(reference)?.[1])
        : undefined;
    const fits =
      type === undefined ||
      types.some((allowed) => allowed === type || this.scope.types.ancestryOf(type).includes(allowed));
    return fits ? undefined : { reason: `requires a reference to ${listed(types)}, not to ${type}` };
  }
}

export function questionWords(question: Node): string {
  return `The question ${quote(linkIdOf(question))}`;
}
