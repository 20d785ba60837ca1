// Whether a coded value is in the value sets that it is bound to.
import { lastPart, parseCrossVersionUrl } from '../../fhir/canonicals';
import { asMeantBy } from '../../fhir/meant-version';
import { LANGUAGES, UCUM } from '../../fhir/well-known-systems';
import { some, type Code, type Coding, type Truth } from '../../terminology/code';
import { gapInValueSet } from '../../terminology/gaps';
import { grammarOf } from '../../terminology/grammars';
import { inUsualCase } from '../../terminology/grammars/languages';
import { terminologyOf, type Terminology } from '../../terminology/terminology';
import { listed } from '../../wording/phrases';
import type { Remedy, Wording } from '../core/finding';
import type { Node } from '../core/node';
import { changeTo, type Bound, type Scope } from '../core/scope';
import { demandsOf, type Demand } from './demands';
import { isInPattern } from './patterns';
import { adviceOn, codesOfSystem, hashed, likelyCodes, withCode } from './phrases';
import { systemFault } from './system-url';
import { codeRemedies, reportMalformed } from './verdicts';

/** Nearly every country and project has kinds of identifiers and security labels of its own. */
const OFTEN_EXTENDED = /^http:\/\/hl7\.org\/fhir\/ValueSet\/(identifier-type|security-labels)(\||$)/;

/** A code of the value, with the node that holds its text. */
interface Written extends Coding {
  readonly node: Node;
}

function codesIn(value: Node): Written[] {
  if (value.isPrimitive) return typeof value.value === 'string' ? [{ code: value.value, node: value }] : [];
  return (value.type === 'CodeableConcept' ? value.all('coding') : [value]).flatMap((holder) => {
    const node = holder.child('code');
    if (typeof node?.value !== 'string') return [];
    return {
      code: node.value,
      system: holder.text('system'),
      version: holder.text('version'),
      display: holder.text('display'),
      node,
    };
  });
}

/** FHIR's vital signs bind a whole choice to units, and mean only its quantity. */
function isMeantFor(value: Node, { element, binding }: Bound, { store }: Scope): boolean {
  if (!element.isChoice || element.facts.types.length < 2 || value.isA('Quantity')) return true;
  const systems = terminologyOf(store).valueSet(binding.valueSet)?.systems;
  return systems?.size !== 1 || !systems.has(UCUM);
}

/** An extension cannot replace a required code, unless it carries that of another FHIR version. */
function needsCode(value: Node, { bound }: Demand): boolean {
  if (!value.isPrimitive) return value.type === 'CodeableConcept';
  const isCarried = value.all('extension').some((each) => parseCrossVersionUrl(each.text('url') ?? ''));
  return value.value === undefined && bound.binding.strength === 'required' && !isCarried;
}

export function checkBindings(value: Node, bindings: readonly Bound[], scope: Scope): void {
  const demands = bindings.flatMap((bound) =>
    isMeantFor(value, bound, scope)
      ? demandsOf(bound, value.isPrimitive).map((demand) => ({
          ...demand,
          valueSet: asMeantBy(bound.element.tree.owner, demand.valueSet, scope.store),
        }))
      : [],
  );
  if (demands.length === 0) return;
  const check = new BindingCheck(value, codesIn(value), scope);
  if (check.isFaulty()) return;
  const strong = demands.filter(({ strength }) => strength !== 'extensible');
  if (!strong.every((demand) => check.meets(demand))) return;
  // A profile's binding replaces an extensible one of its base.
  const [first] = demands;
  if (first.strength === 'extensible' && first.bound === bindings[0]) check.adviseOn(first);
}

class BindingCheck {
  private readonly terminology: Terminology;

  constructor(
    private readonly value: Node,
    private readonly codes: readonly Written[],
    private readonly scope: Scope,
  ) {
    this.terminology = terminologyOf(scope.store);
  }

  isFaulty(): boolean {
    return this.codes.some(({ node }) => this.scope.isFaulty(node));
  }

  /** False where it has reported. */
  meets(demand: Demand): boolean {
    const { value, codes } = this;
    if (value.isPrimitive && !this.fitsGrammar(demand)) return false;
    if (demand.strength === 'form') return true;
    if (codes.length === 0) return this.mayLackCode(demand);
    const isInside = this.isInside(demand);
    if (isInside === undefined) this.skip(demand);
    if (isInside !== false || codes.some((code) => this.hasSharperFault(code))) return true;
    this.reportOutside(demand);
    return false;
  }

  adviseOn(demand: Demand): void {
    const { value, codes, scope } = this;
    // FHIR's own definitions step outside their extensible bindings, for example with the types of FHIRPath.
    if (value.isPrimitive || codes.length === 0 || codes.some(({ system }) => system === undefined)) return;
    if (OFTEN_EXTENDED.test(demand.valueSet) || this.isInside(demand) !== false) return;
    const isSound = ({ system, version, code }: Written): boolean =>
      !systemFault(system!, scope) &&
      /^(open|known)$/.test(this.terminology.judge({ system: system!, version, code }).kind);
    if (!codes.every(isSound)) return;
    const message = (words: Wording): string =>
      `${words.path(value.path)} has no code from ${this.nameOf(demand)}. The binding is extensible, so use another code only if none of those applies.`;
    scope.report(value, 'code-outside-extensible-binding', message, { cause: demand.bound.cause });
  }

  private skip(demand: Demand): void {
    const valueSet = this.terminology.valueSet(demand.valueSet);
    const gap = this.codes.map(({ system }) => gapInValueSet(valueSet, system)).find(Boolean);
    const subject = `The binding to ${valueSet?.name ?? demand.valueSet}`;
    this.scope.skip(this.value, subject, gap ?? 'the code is from a version or a part that is not loaded');
  }

  private isInside({ valueSet }: Demand): Truth {
    // A CodeableConcept's code counts only with its system, unless a pattern leaves that to the instance.
    const needsSystem = this.value.type === 'CodeableConcept' && !isInPattern(this.value);
    return some(this.codes, (code) =>
      needsSystem && code.system === undefined
        ? this.terminology.valueSet(valueSet) && false
        : this.terminology.contains(valueSet, code),
    );
  }

  /** A misspelt system or a malformed code is the cause, and has its own warning. */
  private hasSharperFault({ system, code }: Written): boolean {
    if (system === undefined) return false;
    const fault = systemFault(system, this.scope);
    return (fault !== undefined && !fault.isHint) || grammarOf(system)?.faultOf(code) !== undefined;
  }

  /** A bare code has no system but that of its value set, such as all languages or all MIME types. */
  private fitsGrammar({ valueSet }: Demand): boolean {
    const { systems, hasUnknownSystems } = this.terminology.valueSet(valueSet) ?? {};
    const [system] = systems?.size === 1 && !hasUnknownSystems ? systems : [];
    const grammar = system === undefined ? undefined : grammarOf(system);
    if (!system || !grammar || this.codes.length === 0) return true;
    const [{ code, node }] = this.codes;
    const fault = grammar.faultOf(code);
    if (fault) {
      reportMalformed(node, system, grammar.noun, fault, this.scope);
      return false;
    }
    // Case does not count in a language tag, but the validator stumbles over it in a resource's own.
    if (
      system !== LANGUAGES ||
      !node.parent?.isResource ||
      node.name !== 'language' ||
      inUsualCase(code) === code
    )
      return true;
    const message = `The validator requires the usual letter case in a resource's language. Write ${hashed(inUsualCase(code))}.`;
    this.scope.report(node, 'malformed-code', message, {
      remedies: [changeTo(node, inUsualCase(code), true)],
    });
    return false;
  }

  private mayLackCode(demand: Demand): boolean {
    const { value, scope } = this;
    if (!needsCode(value, demand) || isInPattern(value) || !this.terminology.valueSet(demand.valueSet))
      return true;
    const advice = adviceOn([], this.listedCodes(demand));
    const message = (words: Wording): string =>
      `${words.path(value.path)} has no code, but requires one from ${this.nameOf(demand)}.${advice}`;
    scope.report(value, 'code-outside-binding', message, { cause: demand.bound.cause });
    return false;
  }

  private reportOutside(demand: Demand): void {
    const { value, codes, scope } = this;
    const { cause, element } = demand.bound;
    const where = (words: Wording): string =>
      `${this.nameOf(demand)}, the value set that ${isInPattern(value) ? element.id : words.path(value.path)} requires`;
    if (codes.length > 1) {
      const advice = adviceOn([], this.listedCodes(demand));
      const names = listed(
        codes.map(({ code }) => hashed(code)),
        'and',
      );
      return scope.report(
        value,
        'code-outside-binding',
        (words) => `None of ${names} is in ${where(words)}.${advice}`,
        { cause },
      );
    }
    const [written] = codes;
    const { advice, remedies } = this.help(written, demand);
    const shown = written.system === UCUM ? `'${written.code}'` : hashed(written.code);
    scope.report(
      written.node,
      'code-outside-binding',
      (words) => `${shown} is not in ${where(words)}.${advice}`,
      { cause, remedies },
    );
  }

  private help(
    { code, system, display, node }: Written,
    demand: Demand,
  ): { advice: string; remedies: Remedy[] } {
    const known = this.terminology.expand(demand.valueSet)?.codes ?? [];
    const namesake = this.value.isPrimitive ? undefined : withCode(known, code);
    if (namesake) {
      const holder = node.parent!;
      const kind = system === undefined ? 'add' : 'replace';
      const mend = { kind, path: [...holder.path, 'system'], value: namesake.system } as const;
      return {
        advice:
          system === undefined
            ? ` Add its system, ${namesake.system}.`
            : ` The value set has this code in the system ${namesake.system}.`,
        remedies: [{ title: `Use the system ${namesake.system}`, mends: [mend] }],
      };
    }
    const likely = likelyCodes(code, display, codesOfSystem(known, system));
    const systems = [...(this.terminology.valueSet(demand.valueSet)?.systems ?? [])];
    const isOtherSystem = system !== undefined && systems.length > 0 && !systems.includes(system);
    const origin = isOtherSystem ? ` Its codes are from ${listed(systems, 'and')}.` : '';
    return {
      advice: origin + adviceOn(likely, this.listedCodes(demand)),
      remedies: codeRemedies(node, likely),
    };
  }

  /** None where they would be only a part. */
  private listedCodes({ valueSet }: Demand): readonly Code[] {
    const expansion = this.terminology.expand(valueSet);
    return expansion?.isComplete ? expansion.codes : [];
  }

  private nameOf({ valueSet }: Demand): string {
    return this.terminology.valueSet(valueSet)?.name ?? lastPart(valueSet);
  }
}
