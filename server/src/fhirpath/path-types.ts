// The types that a FHIRPath expression passes through, and the steps from one to the next.
import type { Element, TypeSource } from '../fhir/element';
import type { ElementType } from '../fhir/facts';
import { extensionUrlOf } from '../fhir/relatives';
import type { Sort } from './functions';

export interface PathDefinitions extends TypeSource {
  /** The codes or URLs of the types that specialize this one, at any depth. */
  specializationsOf(code: string): readonly string[];
  /** A package is missing, so a type that is not known may still exist. */
  readonly isIncomplete: boolean;
}

export interface PathType {
  /** A FHIR type's code, a logical model's URL, or one of FHIRPath's own such as `System.String`. */
  readonly code: string;
  /** What it is a value of. */
  readonly element?: Element;
  /** The types that a reference may target. */
  readonly targets?: readonly string[];
  /** It is the first of many that it could be. */
  readonly isGuess?: boolean;
}

/** Undefined where nothing is known. */
export type PathTypes = readonly PathType[] | undefined;

export interface Lookup {
  /** The elements among whose children the name was looked for, each with the child that has it. */
  readonly scopes: readonly { readonly scope: Element; readonly element?: Element }[];
  /** Empty where it is certain that nothing has the name. */
  readonly types: PathTypes;
}

export const SYSTEM = 'System.';
const SYSTEM_TYPES =
  /^(Boolean|String|Integer|Long|Decimal|Date|DateTime|Time|Quantity|SimpleTypeInfo|ClassInfo|Any)$/;
/** An element of one of these types lists its own children. */
const BACKBONES = new Set(['BackboneElement', 'BackboneType', 'Element', 'Base']);
const IN_EVERY_ELEMENT = new Set(['id', 'extension', 'modifierExtension']);
const MOST_TYPES = 400;

/** Each list holds the codes themselves. One with a `+` also includes its specializations. */
const SORTS: Partial<Record<Sort, readonly string[]>> = {
  boolean: ['boolean', 'System.Boolean'],
  integer: ['integer+', 'System.Integer'],
  number: ['integer+', 'decimal', 'integer64', 'System.Integer', 'System.Decimal'],
  measure: [
    'integer+',
    'decimal',
    'integer64',
    'Quantity+',
    'System.Integer',
    'System.Decimal',
    'System.Quantity',
  ],
  string: ['string+', 'uri+', 'System.String'],
  text: ['string', 'code', 'id', 'uri', 'url', 'canonical', 'System.String'],
  coded: ['string+', 'uri+', 'Coding', 'CodeableConcept', 'System.String'],
  reference: ['string+', 'uri+', 'Reference', 'System.String'],
};

export function systemType(name: string): PathTypes {
  return [{ code: SYSTEM + name }];
}

export function isPrimitive({ code }: PathType): boolean {
  return code.startsWith(SYSTEM) ? code !== 'System.Quantity' : /^[a-z]\w*$/.test(code);
}

export function unionOf(lists: readonly PathTypes[]): PathTypes {
  if (lists.length === 1) return lists[0];
  const distinct = new Map<string, PathType>();
  for (const list of lists) {
    if (!list) return undefined;
    for (const type of list)
      distinct.set(`${type.code} ${type.element?.tree.owner.url} ${type.element?.id}`, type);
  }
  return [...distinct.values()];
}

/** `value` for `value[x]`. */
export function memberName({ name, isChoice }: Element): string {
  return isChoice ? name.slice(0, -'[x]'.length) : name;
}

function unsliced(element: Element): Element {
  return (element.parent && unsliced(element.parent).sealedView().child(element.name)) ?? element;
}

export class TypeNavigator {
  /**
   * The Publisher knows only base types, and takes any resource for the target of a reference. A strict navigator
   * follows the profile and its targets instead, which is cheaper and is what an author wants to see.
   */
  constructor(
    readonly definitions: PathDefinitions,
    private readonly isStrict: boolean,
  ) {}

  /** A type or a profile, by its code or URL. */
  root(codeOrUrl: string): PathType | undefined {
    const root = this.definitions.rootOf(codeOrUrl);
    return (
      root && this.rootType(root.overlay({ owner: root.tree.owner, types: this.definitions, sealed: true }))
    );
  }

  /** What an expression on this element starts from. */
  focusOn(element: Element): PathTypes {
    if (element.isUncertain) return undefined;
    const own = element.sealedView();
    if (!element.parent) return [this.rootType(this.isStrict ? own : this.unconstrained(own))];
    // The Publisher reads a backbone element's children in the profile, but outside any slice.
    const base = this.isStrict
      ? own
      : own.onlyType?.code === 'BackboneElement'
        ? unsliced(own)
        : this.unconstrained(own);
    return this.typesOf(own)?.map((type) => ({
      ...type,
      element: type.element === own ? base : type.element,
    }));
  }

  /** What `FHIR.Patient`, `string` or `System.String` names. Empty where it is certain that nothing has the name. */
  named(name: string): PathTypes {
    const [, namespace, bare] = /^(?:(\w+)\.)?(.*)$/s.exec(name) ?? [];
    if (namespace !== undefined && namespace !== 'FHIR' && namespace !== 'System') return undefined;
    const type = namespace === 'System' ? undefined : this.root(bare);
    if (type) return [type];
    if (namespace !== 'FHIR' && SYSTEM_TYPES.test(bare)) return systemType(bare);
    return this.definitions.isIncomplete ? undefined : [];
  }

  isA({ code }: PathType, ancestor: string): boolean {
    return (
      code === ancestor || (!code.startsWith(SYSTEM) && this.definitions.ancestryOf(code).includes(ancestor))
    );
  }

  fits(type: PathType, sort: Sort): boolean {
    if (sort === 'primitive') return isPrimitive(type);
    if (sort === 'simple') return isPrimitive(type) || this.fits(type, 'measure');
    if (sort === 'continuous')
      return this.fits(type, 'measure') || /^(System\.)?(date|dateTime|time|instant)$/i.test(type.code);
    const codes = SORTS[sort];
    return (
      !codes ||
      codes.some((code) => (code.endsWith('+') ? this.isA(type, code.slice(0, -1)) : code === type.code))
    );
  }

  /** The element whose children a value of this type has. */
  holderOf({ code, element }: PathType): Element | undefined {
    if (code.startsWith(SYSTEM)) return undefined;
    const isOwn = element && (!element.parent || element.facts.types.every((type) => type.code === code));
    return isOwn ? element : this.root(code)?.element;
  }

  member(input: readonly PathType[], name: string): Lookup {
    if (input.length > MOST_TYPES) return { scopes: [], types: undefined };
    const lookups = input.map((type) => this.memberOf(type, name));
    return {
      scopes: lookups.flatMap(({ scopes }) => scopes),
      types: unionOf(lookups.map(({ types }) => types)),
    };
  }

  resolved(input: PathTypes): PathTypes {
    const urls = this.isStrict ? [...new Set(input?.flatMap(({ targets }) => targets ?? []))] : [];
    const types = (urls.length > 0 ? urls : ['Resource']).map((url) => this.root(url));
    return types.every((type) => type !== undefined) ? types : undefined;
  }

  /** The extensions with this URL: a slice of the input, a known definition, or else any extension. */
  extension(input: PathTypes, url: string | undefined): PathTypes {
    const slices = (this.isStrict && url !== undefined ? (input ?? []) : []).flatMap(
      (type) =>
        this.holderOf(type)
          ?.child('extension')
          ?.slices()
          .find((slice) => (extensionUrlOf(slice) ?? slice.sliceName) === url) ?? [],
    );
    if (slices.length > 0) return slices.map((element) => ({ code: 'Extension', element }));
    const defined = url?.includes(':') ? this.root(url) : undefined;
    const type = defined?.code === 'Extension' ? defined : this.root('Extension');
    return type && [type];
  }

  private memberOf(type: PathType, name: string): Lookup {
    if (type.code.startsWith(SYSTEM))
      return { scopes: [], types: /Info$|Any$|Quantity$/.test(type.code) ? undefined : [] };
    const scope = this.holderOf(type);
    if (!scope) return { scopes: [], types: undefined };
    const element = scope.child(name) ?? scope.child(`${name}[x]`);
    const scopes = type.isGuess ? [] : [{ scope, element }];
    if (name === 'value' && isPrimitive(type)) return { scopes, types: undefined };
    const types = element ? this.typesOf(element) : this.inSpecializations(type, scope, name);
    return { scopes, types: type.isGuess ? types?.map((one) => ({ ...one, isGuess: true })) : types };
  }

  /** A value of an abstract type or a logical model may be of a specialization, and have its elements. */
  private inSpecializations({ code }: PathType, scope: Element, name: string): PathTypes {
    const children = scope.children();
    if (scope.isUncertain || children.length === 0) return undefined;
    if (BACKBONES.has(code)) {
      const isOpen =
        code !== 'BackboneElement' && children.every((child) => IN_EVERY_ELEMENT.has(child.name));
      return isOpen ? undefined : [];
    }
    const owner = this.definitions.rootOf(code)?.tree.owner;
    if (!owner) return undefined;
    if (!owner.abstract && owner.kind !== 'logical') return [];
    const found: PathTypes[] = [];
    for (const specialization of this.definitions.specializationsOf(code)) {
      const root = this.root(specialization)?.element;
      const element = root?.child(name) ?? root?.child(`${name}[x]`);
      if (!root || root.isUncertain) return undefined;
      if (element && this.isStrict) return this.typesOf(element)?.map((type) => ({ ...type, isGuess: true }));
      if (element) found.push(this.typesOf(element));
    }
    return found.length === 0 && this.definitions.isIncomplete && owner.kind === 'logical'
      ? undefined
      : unionOf(found);
  }

  private typesOf(element: Element): PathTypes {
    const { types, contentReference } = element.facts;
    if (element.facts.uncertain) return undefined;
    if (contentReference && types.length === 0) return [{ code: 'BackboneElement', element }];
    return types.length > 0 ? types.map((type) => this.typeIn(element, type)) : undefined;
  }

  private typeIn(element: Element, type: ElementType): PathType {
    const slice = this.isStrict && element.isChoice ? element.slice(element.typedName(type)) : undefined;
    const code = type.code.replace('http://hl7.org/fhirpath/', '');
    return { code, element: slice ?? element, targets: type.targets };
  }

  private rootType(element: Element): PathType {
    const { kind, type, url } = element.tree.owner;
    return { code: (kind === 'logical' ? (type ?? url) : type) ?? element.name, element };
  }

  /** The same element as its base type defines it. */
  private unconstrained(element: Element): Element {
    if (element.parent) return this.unconstrained(element.parent).child(element.name) ?? element;
    const { kind, type } = element.tree.owner;
    return kind === 'profile' || kind === 'extension'
      ? (this.root(type ?? element.name)?.element ?? element)
      : element;
  }
}
