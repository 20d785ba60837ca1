// What is said of an expression that names or calls something that its input does not have.
import type { Element } from '../fhir/element';
import { capitalized } from '../fhir/facts';
import { didYouMean, listed, nearest, quote } from '../wording/phrases';
import {
  changeTo,
  type CallNode,
  type Extent,
  type MemberNode,
  type PathFault,
  type PathFix,
  type Token,
} from './expression';
import {
  PATH_FUNCTIONS,
  signatureOf,
  takesCount,
  UNSUPPORTED,
  type Parameter,
  type PathFunction,
  type Sort,
} from './functions';
import { isPrimitive, memberName, SYSTEM, type PathType } from './path-types';

const MOST_NAMED = 3;
const SORT_WORDS: Record<Sort, string> = {
  any: 'anything',
  boolean: 'true or false',
  integer: 'an integer',
  number: 'a number',
  string: 'a string',
  text: 'a string, code, id or URL',
  primitive: 'a primitive',
  simple: 'a primitive or a quantity',
  measure: 'a number or a quantity',
  continuous: 'a number, a quantity, a date or a time',
  coded: 'a code, a Coding or a CodeableConcept',
  reference: 'a Reference or a URL',
  type: "a type's name",
};

export function faultAt({ start, end }: Extent, message: string, fixes: readonly PathFix[] = []): PathFault {
  return { start, end, message, fixes };
}

function misspelt(name: Token, message: string, names: Iterable<string>): PathFault {
  const near = nearest(name.text, names);
  return faultAt(
    name,
    message + didYouMean(near),
    near.map((text) => changeTo(name, text)),
  );
}

/** It names no profile, so that an invariant which many profiles obey has one fault. */
function typeLabel({ code, element }: PathType): string {
  if (element?.parent && /^(Backbone\w+|Element|Base)$/.test(code)) return element.id.replace(/:[^.]*/g, '');
  return element && !element.parent ? element.name : code.replace(SYSTEM, '').replace(/.*\//, '');
}

function typesLabel(types: readonly PathType[]): string {
  const labels = [...new Set(types.map(typeLabel))];
  return labels.length > MOST_NAMED
    ? `${labels.slice(0, MOST_NAMED).join(', ')} or another of its types`
    : listed(labels);
}

/** `valueQuantity` is how JSON spells it. */
function typedChoice(name: Token, scopes: readonly Element[]): PathFault | undefined {
  for (const choice of scopes.flatMap((scope) => scope.children()).filter(({ isChoice }) => isChoice)) {
    const bare = memberName(choice);
    const type = choice.facts.types.find(({ code }) => bare + capitalized(code) === name.text);
    if (!type) continue;
    const text = `${bare}.ofType(${type.code})`;
    return faultAt(name, `FHIRPath names a choice without its type: write ${text} for ${name.text}.`, [
      changeTo(name, text),
    ]);
  }
  return undefined;
}

export function bracketedChoice(brackets: Extent): PathFault {
  const fix = { title: 'Remove [x]', edits: [{ ...brackets, text: '' }] };
  return faultAt(brackets, 'FHIRPath names a choice without its [x].', [fix]);
}

export function unknownMember(
  { name, input }: MemberNode,
  types: readonly PathType[],
  scopes: readonly Element[],
): PathFault {
  const { text } = name;
  const lack = `${typesLabel(types)} has no element ${quote(text)}.`;
  const names = scopes.flatMap((scope) => scope.children().map(memberName));
  const asFunction = PATH_FUNCTIONS.get(text);
  if (!input && /^(true|false)$/i.test(text))
    return faultAt(name, `FHIRPath writes this in lower case.`, [changeTo(name, text.toLowerCase())]);
  if (input && asFunction && takesCount(asFunction, 0) && nearest(text, names).length === 0)
    return faultAt(name, `${lack} The function is written ${text}().`, [changeTo(name, `${text}()`)]);
  return typedChoice(name, scopes) ?? misspelt(name, lack, names);
}

/** A path starts with the name of a type that its input is not. */
export function wrongStart(name: Token, types: readonly PathType[], resource: string | undefined): PathFault {
  const start = `Here a path starts at ${typesLabel(types)}, not at ${name.text}.`;
  return name.text === resource
    ? faultAt(name, `${start} Write %resource to climb to the resource.`, [changeTo(name, '%resource')])
    : misspelt(name, start, types.map(typeLabel));
}

export function unknownType(name: Token, known: Iterable<string>): PathFault {
  const cut = name.text.indexOf('.') + 1;
  const bare = { start: name.start + cut, end: name.end, text: name.text.slice(cut) };
  return misspelt(bare, `No type is named ${quote(name.text)}.`, known);
}

export function unknownVariable(name: Token, known: Iterable<string>): PathFault {
  return misspelt(name, `No variable is named %${name.text}.`, known);
}

/** What is wrong with a call whatever its input is. */
export function callFault({ name, parameters }: CallNode): PathFault | undefined {
  const known = PATH_FUNCTIONS.get(name.text);
  if (known) {
    if (takesCount(known, parameters.length)) return undefined;
    const given = parameters.length === 1 ? '1 parameter' : `${parameters.length} parameters`;
    const advice = name.text === 'not' ? ' It comes after what it negates: (…).not().' : '';
    return faultAt(name, `The function is ${signatureOf(known)}, but here it has ${given}.${advice}`);
  }
  if (!UNSUPPORTED.has(name.text))
    return misspelt(name, `FHIRPath has no function ${name.text}().`, PATH_FUNCTIONS.keys());
  const substitute = UNSUPPORTED.get(name.text);
  return faultAt(
    name,
    `The IG Publisher does not know the function ${name.text}().${substitute ? ` Use ${substitute}.` : ''}`,
  );
}

export function wrongInput({ name }: CallNode, known: PathFunction, types: readonly PathType[]): PathFault {
  const message = `${name.text}() is for ${SORT_WORDS[known.input]}, not for ${typesLabel(types)}.`;
  if (known.input !== 'text' || !types.every(isPrimitive))
    return faultAt(
      name,
      /^(length|contains)$/.test(name.text)
        ? `${message} ${known.description.replace(/.*?\. /, '')}`
        : message,
    );
  const fix = { title: 'Add toString()', edits: [{ ...name, text: `toString().${name.text}` }] };
  return faultAt(name, `${message} Put toString() before it.`, [fix]);
}

export function wrongParameter(
  { name }: CallNode,
  parameter: Parameter,
  types: readonly PathType[],
): PathFault {
  const advice = parameter.sort === 'boolean' ? ' To ask whether it is there, add .exists().' : '';
  return faultAt(
    name,
    `The ${parameter.name} of ${name.text}() must be ${SORT_WORDS[parameter.sort]}, not ${typesLabel(types)}.${advice}`,
  );
}
