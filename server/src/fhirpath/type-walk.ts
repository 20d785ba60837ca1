// One pass over an expression, which gives each step its types and notes what does not fit.
import type { Element } from '../fhir/element';
import type { CallNode, Expression, MemberNode, OperationNode, PathFault, Token } from './expression';
import { ITERATORS, PATH_FUNCTIONS, POSITIONAL, type PathFunction } from './functions';
import {
  systemType,
  unionOf,
  type Lookup,
  type PathType,
  type PathTypes,
  type TypeNavigator,
} from './path-types';
import {
  bracketedChoice,
  callFault,
  faultAt,
  unknownMember,
  unknownType,
  unknownVariable,
  wrongInput,
  wrongParameter,
  wrongStart,
} from './type-faults';

/** What an expression starts from. */
export interface Start {
  readonly focus: PathTypes;
  /** What `%resource` is. */
  readonly resource: PathTypes;
  /** A path starts with the name of any type, as in an extension's context. */
  readonly isOpen?: boolean;
}

/** A name in a path, with the elements that it was looked for in. */
export interface NameUse extends Pick<Lookup, 'scopes'> {
  readonly name: Token;
  readonly input: PathTypes;
  readonly startsPath: boolean;
}

export const VARIABLES = ['resource', 'rootResource', 'context', 'sct', 'loinc', 'ucum'];
const NAMED_URL = /^((vs|cs|ext)-.*|map-codes|us-zip)$/;
const ARITHMETIC = new Set(['+', '-', '*', '/', 'div', 'mod']);
const DATE = /^(date|dateTime|instant)$/;
const MOST_REPEATS = 3;
const BOOLEAN = systemType('Boolean');

/** `FHIR.Patient` is a path to the parser. */
function typeNameOf(node: Expression | undefined): Token | undefined {
  if (node?.kind !== 'member') return undefined;
  const before = node.input && typeNameOf(node.input);
  return before
    ? { start: before.start, end: node.name.end, text: `${before.text}.${node.name.text}` }
    : node.name;
}

function stringOf(node: Expression | undefined): string | undefined {
  return node?.kind === 'literal' && node.type === 'System.String' ? node.text : undefined;
}

export class TypeWalk {
  readonly faults: PathFault[] = [];
  readonly uses: NameUse[] = [];
  /** The names of types after `is`, `as` and `ofType`, each with the types that it chooses among. */
  readonly casts: { readonly name: Token; readonly input: PathTypes }[] = [];
  private readonly variables = new Map<string, PathTypes>();
  /** Starts of paths that name the resource around the focus. The Publisher reads them as the focus. */
  private readonly looseStarts = new Map<Expression, PathFault>();
  private hasComputedVariable = false;
  private isRepeating = false;

  constructor(
    private readonly navigator: TypeNavigator,
    private readonly start: Start,
  ) {}

  /** `focus` is the type of `$this`. */
  visit(node: Expression, focus: PathTypes): PathTypes {
    const inputOf = (input: Expression | undefined): PathTypes => (input ? this.visit(input, focus) : focus);
    switch (node.kind) {
      case 'member':
        return this.member(node, inputOf(node.input));
      case 'call':
        return this.call(node, inputOf(node.input), focus);
      case 'cast': {
        const types = this.cast(inputOf(node.input), node.type);
        return node.operator === 'is' ? BOOLEAN : types;
      }
      case 'operation':
        return this.operation(node, focus);
      case 'this':
        return inputOf(node.input);
      case 'variable':
        return this.variable(node.name);
      case 'literal':
        return node.type === undefined ? undefined : [{ code: node.type }];
      case 'opaque':
        return undefined;
    }
  }

  /** Nothing is known after a fault, so none follows from it. */
  private fail(fault: PathFault): undefined {
    this.faults.push(fault);
    return undefined;
  }

  private member(node: MemberNode, input: PathTypes): PathTypes {
    const { name } = node;
    const { scopes, types }: Lookup = input
      ? this.navigator.member(input, name.text)
      : { scopes: [], types: undefined };
    const mayBeType = !node.input && /^[A-Z]/.test(name.text) && !/^(true|false)$/i.test(name.text);
    const startsAtType = mayBeType && !types?.length;
    this.uses.push({ name, input, scopes: startsAtType ? [] : scopes, startsPath: !node.input });
    if (startsAtType) return this.startAtType(node, input, scopes);
    if (!input || types?.length !== 0) return types;
    const loose = node.input && this.looseStarts.get(node.input);
    return this.fail(
      loose ??
        unknownMember(
          node,
          input,
          scopes.map(({ scope }) => scope),
        ),
    );
  }

  private startAtType(node: MemberNode, input: PathTypes, scopes: Lookup['scopes']): PathTypes {
    const { name } = node;
    const { navigator } = this;
    const named = navigator.named(name.text);
    if (!input) {
      if (named?.length !== 0 || !this.start.isOpen) return named?.length ? named : undefined;
      return this.fail(unknownType(name, navigator.definitions.specializationsOf('Resource')));
    }
    const isNamed = (type: PathType): boolean =>
      navigator.isA(type, name.text) || (!type.element?.parent && type.element?.name === name.text);
    if (input.some(isNamed)) return input.filter(isNamed);
    if (!named || (named.length > 0 && input.some(({ code }) => navigator.isA(named[0], code)))) return named;
    const fault = wrongStart(name, input, this.start.resource?.[0].element?.name);
    const isInside = (element?: Element): boolean =>
      element?.root.name === name.text && !element.facts.types.some(({ code }) => code !== 'BackboneElement');
    if (!input.some(({ element }) => isInside(element)))
      return this.fail(
        named.length > 0 || fault.fixes.length > 0
          ? fault
          : unknownMember(
              node,
              input,
              scopes.map(({ scope }) => scope),
            ),
      );
    this.looseStarts.set(node, fault);
    return input;
  }

  private variable(name: Token): PathTypes {
    const { text } = name;
    if (text === 'resource') return this.start.resource;
    if (text === 'context') return this.start.focus;
    if (text === 'rootResource') return this.start.resource && this.navigator.named('Resource');
    if (VARIABLES.includes(text) || NAMED_URL.test(text)) return systemType('String');
    if (this.variables.has(text) || this.hasComputedVariable) return this.variables.get(text);
    // The specification gives a context's invariant the extension itself.
    if (text === 'extension') return undefined;
    return this.fail(unknownVariable(name, [...VARIABLES, ...this.variables.keys()]));
  }

  private cast(input: PathTypes, name: Token | undefined): PathTypes {
    if (!name) return undefined;
    this.casts.push({ name, input });
    const named = this.navigator.named(name.text);
    if (named?.length === 0) {
      const { definitions } = this.navigator;
      return this.fail(
        unknownType(
          name,
          ['Element', 'Resource'].flatMap((code) => definitions.specializationsOf(code)),
        ),
      );
    }
    // `String` may mean FHIR's string.
    if (!named || named[0].code.startsWith('System.')) return undefined;
    const same = input?.filter(({ code }) => code === named[0].code);
    return same?.length ? same : named;
  }

  private operation({ operator, operands }: OperationNode, focus: PathTypes): PathTypes {
    const { text } = operator;
    const [, index] = operands;
    if (text === '[' && index.kind === 'member' && !index.input && index.name.text === 'x') {
      this.fail(bracketedChoice({ start: operator.start, end: index.name.end + 1 }));
      return this.visit(operands[0], focus);
    }
    const [left, right] = operands.map((operand) => this.visit(operand, focus));
    if (text === '|') return unionOf([left, right]);
    if (text === '[' || operands.length === 1) return left;
    if (text === '&') return systemType('String');
    if (!ARITHMETIC.has(text)) return BOOLEAN;
    const addsToDate = (text === '+' || text === '-') && left?.every(({ code }) => DATE.test(code));
    if (
      addsToDate &&
      right &&
      !right.some((type) => type.code === 'System.Quantity' || this.navigator.isA(type, 'Quantity'))
    )
      this.fail(
        faultAt(
          operator,
          `Only a length of time, such as 1 day, can be ${text === '+' ? 'added to' : 'taken from'} a date.`,
        ),
      );
    return undefined;
  }

  private call(node: CallNode, input: PathTypes, focus: PathTypes): PathTypes {
    const { name, parameters } = node;
    const known = PATH_FUNCTIONS.get(name.text);
    const fault = callFault(node);
    if (known?.parameters[0]?.sort === 'type' && !fault) {
      const types = this.cast(input, typeNameOf(parameters[0]));
      return name.text === 'is' ? BOOLEAN : types;
    }
    if (name.text === 'repeat' && !fault) return this.repeat(parameters[0], input);
    const each = ITERATORS.has(name.text) ? input : known && focus;
    const given = parameters.map((parameter) => this.visit(parameter, each));
    if (fault || !known) return fault && this.fail(fault);
    const misfit = this.misfit(node, known, input, given);
    return misfit ? this.fail(misfit) : this.resultOf(node, known, input, given);
  }

  private misfit(
    node: CallNode,
    known: PathFunction,
    input: PathTypes,
    given: readonly PathTypes[],
  ): PathFault | undefined {
    const { navigator } = this;
    const before = node.input?.kind === 'call' ? node.input.name.text : undefined;
    if (POSITIONAL.has(known.name) && (before === 'children' || before === 'descendants'))
      return faultAt(node.name, `${known.name}() needs an order, and what ${before}() gives has none.`);
    if (input && !input.some((type) => navigator.fits(type, known.input)))
      return wrongInput(node, known, input);
    for (const [index, parameter] of known.parameters.entries()) {
      const types = given[index];
      if (types && !types.some((type) => navigator.fits(type, parameter.sort)))
        return wrongParameter(node, parameter, types);
    }
    return undefined;
  }

  private resultOf(
    { parameters }: CallNode,
    known: PathFunction,
    input: PathTypes,
    given: readonly PathTypes[],
  ): PathTypes {
    switch (known.result === 'own' ? known.name : known.result) {
      case 'input':
        return input;
      case 'parameters':
        return unionOf(given);
      case 'both':
        return unionOf([input, ...given]);
      case 'iif':
        return unionOf(given.slice(1));
      case 'resolve':
        return this.navigator.resolved(input);
      case 'extension':
        return this.navigator.extension(input, stringOf(parameters[0]));
      case 'defineVariable': {
        const name = stringOf(parameters[0]);
        if (name === undefined) this.hasComputedVariable = true;
        else this.variables.set(name, given.length > 1 ? given[1] : input);
        return input;
      }
      default:
        return /^[A-Z]/.test(known.result) ? systemType(known.result) : undefined;
    }
  }

  /** The Publisher lets a projection name what its input lacks, so the rounds only gather types. */
  private repeat(projection: Expression, input: PathTypes): PathTypes {
    // One inside another would take time that grows as a power of their depth.
    if (this.isRepeating) return this.visit(projection, undefined);
    const [faults, uses, casts] = [this.faults.length, this.uses.length, this.casts.length];
    this.isRepeating = true;
    let reached = input;
    let result: PathTypes;
    for (let round = 0; round < MOST_REPEATS; round++) {
      [this.faults.length, this.uses.length, this.casts.length] = [faults, uses, casts];
      result = this.visit(projection, reached);
      if (result) reached = unionOf([input, result]);
    }
    this.isRepeating = false;
    this.faults.length = faults;
    return result;
  }
}
