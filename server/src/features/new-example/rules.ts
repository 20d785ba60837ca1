// The rules of one instance of an example: for its required and must-support elements and slices.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import type { Binding, ElementType } from '../../fhir/facts';
import { isPrimitive } from '../../fhir/primitives';
import { directSlices } from '../../fhir/relatives';
import type { Json } from '../../fhir/resources';
import type { Model } from '../../project/model';
import { partIn, plainText, type Decision, type Line, type Literal, type Part, type Ways } from './decisions';
import { assignedLiteral, boundCodesOf, codeLiterals, primitiveLiterals, quantityLiterals } from './literals';
import { addressRule, heldInstance, pointerLiterals, type Companions, type Need } from './pointers';
import { BUNDLE_NEEDS, coveredBy, isGivenBySushi, typicalChildren } from './typical';
import { printAssignment, printRule } from '../../syntax/print';

/** A profile may require itself, and minimums multiply. */
const DEEPEST = 10;
const MOST_LINES = 600;
const MOST_ENTRIES = 20;

interface Options {
  readonly ways: Ways;
  readonly name: string;
  readonly companions: Companions;
  readonly wantsMustSupport: boolean;
}

/** One occurrence of an element. */
interface Spot {
  readonly element: Element;
  readonly path: string;
  readonly part: Part;
  readonly depth: number;
  /** What a fixed or pattern value above has for it. */
  readonly given: Json | undefined;
  /** Its own, or that of the coded value that it is a part of. */
  readonly binding: Binding | undefined;
  /** The code system that a pattern or a sibling's value has set. */
  readonly system?: Json;
}

function memberOf(json: Json | undefined, name: string): Json | undefined {
  return isObject(json) ? entriesOf(json[name])[0] : undefined;
}

export class RuleWriter {
  /** How many entries its rules give a Bundle. */
  entryCount = 0;
  private readonly lines: Line[] = [];
  /** The `type` of a Bundle: fixed by its profile, or chosen by a rule above. */
  private bundleType = '';
  private hasEntry = false;

  constructor(
    private readonly model: Model,
    private readonly options: Options,
  ) {}

  rulesOf(root: Element, part: Part): Line[] {
    const fixedType = root.name === 'Bundle' ? root.child('type')?.facts.assigned?.value : undefined;
    if (typeof fixedType === 'string') this.bundleType = fixedType;
    this.fillChildren({
      element: root,
      path: '',
      part,
      depth: 0,
      given: undefined,
      binding: root.facts.binding,
    });
    return this.lines;
  }

  private decide(
    part: Part,
    path: string,
    { name, sliceName }: Element,
    kind: Decision['kind'],
    ways: number,
    aspect = '',
  ): number {
    const key = `${this.options.name} ${path} ${kind}${aspect}`;
    const names = [name.replace('[x]', ''), ...(sliceName === undefined ? [] : [sliceName])];
    if (ways > 1) part.decisions.push({ key, kind, ways, names });
    return Math.min(this.options.ways.get(key) ?? 0, ways - 1);
  }

  private assign({ path, part, element }: Spot, literals: readonly Literal[]): boolean {
    if (literals.length === 0) return false;
    const literal = literals[this.decide(part, path, element, 'vary', literals.length)];
    this.lines.push({ text: [printAssignment(path, ''), ...literal], part });
    if (path === 'type' && element.root.name === 'Bundle')
      this.bundleType = plainText({ text: literal, part }).slice(1);
    return true;
  }

  /** `covered` names those that a literal has set. */
  private fillChildren(spot: Spot, covered?: readonly string[]): void {
    const { element } = spot;
    const children = element
      .children()
      .filter((child) => child.facts.max > 0 && !isGivenBySushi(child) && !covered?.includes(child.name));
    const given = element.facts.assigned?.value ?? spot.given;
    const system = memberOf(given, 'system') ?? element.child('system')?.facts.assigned?.value;
    const holder = { ...spot, given, system };
    const typical =
      covered || (spot.depth === 0 && this.isResource(element))
        ? []
        : typicalChildren(element, children, given);
    for (const child of children) {
      const isNeeded = spot.depth === 0 && BUNDLE_NEEDS[this.bundleType]?.elements.includes(child.name);
      const count = this.fillList(holder, child, isNeeded || typical.includes(child));
      if (spot.depth === 0 && child.name === 'entry') this.entryCount = count;
    }
  }

  private isResource({ name }: Element): boolean {
    return this.model.definitions.ancestryOf(name).includes('Resource');
  }

  /** The slices, then the entries that are in none. */
  private fillList(holder: Spot, list: Element, isTypical: boolean): number {
    const slices = list.isChoice ? [] : directSlices(list).filter(({ facts }) => facts.max > 0);
    const isClosed = list.facts.slicing?.rules === 'closed' && slices.length > 0;
    const isNeeded = isTypical || list.facts.min > 0;
    // An entry in no slice would have to be made up, so the first slice is used where one is needed.
    const needsSlice =
      isNeeded && (isClosed || list.isExtensionList) && !slices.some((one) => this.isWanted(one));
    let count = 0;
    for (const slice of slices) {
      const room =
        list.facts.max -
        count -
        slices.slice(slices.indexOf(slice) + 1).reduce((sum, { facts }) => sum + facts.min, 0);
      if (room > 0 || slice.facts.min > 0) count += this.fillList(holder, slice, needsSlice && count === 0);
    }
    const isFilled = count > 0 || isClosed || (list.isExtensionList && !list.sliced);
    const needed = Math.min(Math.max(list.facts.min, isTypical ? 1 : 0), MOST_ENTRIES) - count;
    for (let at = 0; at < Math.max(needed, isFilled ? 0 : 1); at++) {
      if (this.fillEntry(holder, list, list.sliced ? at : count, at < needed)) count++;
    }
    return count;
  }

  private isWanted(element: Element): boolean {
    const { min, mustSupport, contentReference } = element.facts;
    if (min > 0) return true;
    const hasWantedType =
      element.isChoice && !element.sliced && element.slices().some((one) => this.isWanted(one));
    return hasWantedType || (this.options.wantsMustSupport && mustSupport === true && !contentReference);
  }

  private fillEntry(holder: Spot, element: Element, index: number, isNeeded: boolean): boolean {
    const { name, sliceName, facts } = element;
    if (holder.depth >= DEEPEST || this.lines.length >= MOST_LINES) return false;
    const brackets = `${sliceName === undefined ? '' : `[${sliceName.replaceAll('/', '][')}]`}${index > 0 ? `[${index}]` : ''}`;
    const prefix = holder.path && `${holder.path}.`;
    const path = prefix + name + brackets;
    const isKept = this.isWanted(element);
    const part = partIn(holder.part);
    if (!isNeeded && this.decide(part, path, element, isKept ? 'keep' : 'add', 2) === (isKept ? 1 : 0)) {
      // The author should still learn that it is must-support.
      if (isKept) this.lines.push({ text: [`// ${printAssignment(path, '').trimEnd()}`], part });
      return false;
    }
    const inherits =
      /^(coding|code|concept)$/.test(name) && /^(Cod|Quantity)/.test(holder.element.onlyType?.code ?? '');
    const spot: Spot = {
      element,
      path,
      part,
      depth: holder.depth + 1,
      given: index === 0 && !element.sliced ? memberOf(holder.given, name) : undefined,
      binding: facts.binding ?? (inherits ? holder.binding : undefined),
      system: name === 'code' ? holder.system : undefined,
    };
    this.fillValue(element.isChoice ? this.withType(spot, prefix, brackets) : spot);
    return true;
  }

  /** The type that the profile asks for, or else the first. */
  private withType(spot: Spot, prefix: string, brackets: string): Spot {
    const { element: choice, part, path } = spot;
    const rank = (type: ElementType): number => {
      const slice = choice.slice(choice.typedName(type));
      if (!slice) return 3;
      if (slice.facts.max === 0) return Infinity;
      return slice.facts.min > 0 ? 0 : slice.facts.mustSupport ? 1 : 2;
    };
    const types = choice.facts.types
      .filter((type) => rank(type) < Infinity)
      .sort((a, b) => rank(a) - rank(b));
    if (types.length === 0) return spot;
    const type = types[this.decide(part, path, choice, 'vary', Math.min(types.length, 6), ' type')];
    const name = choice.typedName(type);
    const element =
      choice.slice(name) ??
      (choice.onlyType ? choice : choice.addSlice(name, { types: [type] }, choice.declared));
    return {
      ...spot,
      element,
      path: prefix + name + brackets,
      binding: element.facts.binding ?? spot.binding,
    };
  }

  private fillValue(spot: Spot): void {
    const { element, path, part, given } = spot;
    const { assigned, min } = element.facts;
    const type = element.facts.types[0]?.code ?? '';
    const before = this.lines.length;
    const own = assigned && assignedLiteral(this.model, assigned.type, assigned.value);
    // What is required and fixed, SUSHI puts in by itself.
    if (own && (min === 0 || element.sliced)) this.assign(spot, [own]);
    else if (!assigned && given === undefined && this.fillWhole(spot, type)) return;
    if (!isPrimitive(type) || element.isUnfolded) this.fillChildren(spot);
    const isImplied = given !== undefined || (min > 0 && !element.sliced && assigned !== undefined);
    if (this.lines.slice(before).every(({ text }) => String(text[0]).startsWith('//')) && !isImplied)
      this.lines.splice(before, 0, { text: [printRule({ kind: 'path', path })], part });
  }

  /** Whether one rule has given it all that it needs. */
  private fillWhole(spot: Spot, type: string): boolean {
    const { model } = this;
    const { element, binding, system } = spot;
    const ancestry = model.definitions.ancestryOf(type);
    if (ancestry.includes('Resource')) return this.holdResource(spot);
    if (type === 'canonical')
      return this.assign(spot, [
        ...pointerLiterals(this.needAt(spot), 'Canonical'),
        ...primitiveLiterals(model, type),
      ]);
    if (isPrimitive(type)) {
      const codes = /^(code|string|uri)$/.test(type) ? boundCodesOf(model, binding, system) : [];
      this.assign(spot, codes.length > 0 ? codeLiterals(model, codes, type) : primitiveLiterals(model, type));
      return !element.isUnfolded;
    }
    const kind = ancestry.includes('Quantity') ? 'Quantity' : type;
    const covered = coveredBy(element, kind);
    if (
      !covered ||
      element.children().some((child) => covered.includes(child.name) && this.isConstrained(child))
    )
      return false;
    const codes = boundCodesOf(model, binding);
    const literals =
      kind === 'Reference'
        ? pointerLiterals(this.needAt(spot), 'Reference')
        : kind === 'Quantity'
          ? quantityLiterals(codes, type)
          : codeLiterals(model, codes, type);
    if (!this.assign(spot, literals)) return false;
    this.fillChildren(spot, covered);
    return true;
  }

  /** Whether a literal for its parent might not be what the profile wants of it. */
  private isConstrained(element: Element): boolean {
    const { assigned, max, binding } = element.facts;
    if (assigned || max === 0 || binding?.strength === 'required') return true;
    if (element.slices().some((slice) => this.isWanted(slice) || element.facts.slicing?.rules === 'closed'))
      return true;
    const isAsked = (child: Element): boolean =>
      child.facts.min > 0 && !/^(system|code|value)$/.test(child.name);
    return element
      .children()
      .some(
        (child) => isAsked(child) || (/^(system|code|coding)$/.test(child.name) && this.isConstrained(child)),
      );
  }

  private needAt({ element, path, part }: Spot): Need {
    const decide = (ways: number): number => this.decide(part, path, element, 'vary', ways, ' target');
    return { model: this.model, companions: this.options.companions, element, part, decide };
  }

  private holdResource(spot: Spot): boolean {
    const { element, path, part } = spot;
    const held = heldInstance(
      this.needAt(spot),
      this.hasEntry ? undefined : BUNDLE_NEEDS[this.bundleType]?.first,
    );
    this.hasEntry = true;
    if (!held) return false;
    if (element.parent?.child('fullUrl'))
      this.lines.push({
        text: [addressRule(this.model, path.replace(/\.\w+$/, ''), held.structure, held.name)],
        part,
      });
    return this.assign(spot, [[held.name]]);
  }
}
