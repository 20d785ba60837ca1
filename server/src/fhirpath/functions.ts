// The functions that the IG Publisher knows, from https://hl7.org/fhirpath/ and https://hl7.org/fhir/fhirpath.html

/** What a function can be called on, or be given. */
export type Sort =
  | 'any'
  | 'boolean'
  | 'integer'
  | 'number'
  | 'string'
  /** The few types on which the Publisher allows the string functions. */
  | 'text'
  | 'primitive'
  /** A primitive or a quantity. */
  | 'simple'
  | 'measure'
  | 'continuous'
  | 'coded'
  | 'reference'
  | 'type';

export interface Parameter {
  readonly name: string;
  readonly sort: Sort;
  readonly isOptional: boolean;
}

export interface PathFunction {
  readonly name: string;
  readonly input: Sort;
  readonly parameters: readonly Parameter[];
  /** A system type's name, `input`, `parameters`, `both`, or `own` for a rule in the checker. */
  readonly result: string;
  readonly description: string;
}

type Row = readonly [signature: string, result: string, description: string];

/** By what they are called on. */
const ROWS: Partial<Record<Sort, readonly Row[]>> = {
  any: [
    ['exists(criteria?: boolean)', 'Boolean', 'Whether there is an item, or one that meets the criteria.'],
    ['empty()', 'Boolean', 'Whether there is no item.'],
    ['not()', 'Boolean', 'The opposite. Nothing stays nothing.'],
    ['where(criteria: boolean)', 'input', 'The items that meet the criteria.'],
    [
      'all(criteria?: boolean)',
      'Boolean',
      'Whether every item meets the criteria. True where there is none.',
    ],
    ['count()', 'Integer', 'The number of items.'],
    ['select(projection)', 'parameters', 'What the projection gives for each item.'],
    ['ofType(type: type)', 'own', 'The items of this type.'],
    ['is(type: type)', 'Boolean', 'Whether the one item is of this type.'],
    ['as(type: type)', 'own', 'The one item, if it is of this type.'],
    ['extension(url: string)', 'own', 'The extensions with this URL.'],
    ['hasValue()', 'Boolean', 'Whether it is one primitive with a value, and not only extensions.'],
    ['first()', 'input', 'The first item.'],
    ['last()', 'input', 'The last item.'],
    ['tail()', 'input', 'All items but the first.'],
    ['single()', 'input', 'The one item. More than one is an error.'],
    ['skip(count: integer)', 'input', 'All but the first few items.'],
    ['take(count: integer)', 'input', 'The first few items.'],
    ['item(index: integer)', 'input', 'The item at this index, from 0.'],
    ['distinct()', 'input', 'The items without repeats.'],
    ['isDistinct()', 'Boolean', 'Whether no item is repeated.'],
    ['allTrue()', 'Boolean', 'Whether every item is true.'],
    ['anyTrue()', 'Boolean', 'Whether an item is true.'],
    ['allFalse()', 'Boolean', 'Whether every item is false.'],
    ['anyFalse()', 'Boolean', 'Whether an item is false.'],
    ['subsetOf(other)', 'Boolean', 'Whether every item is among the others.'],
    ['supersetOf(other)', 'Boolean', 'Whether every one of the others is among the items.'],
    ['union(other)', 'both', 'The items of both, without repeats.'],
    ['combine(other)', 'both', 'The items of both, with repeats.'],
    ['intersect(other)', 'both', 'The items that are in both.'],
    ['exclude(other)', 'input', 'The items that are not among the others.'],
    ['iif(criterion: boolean, then, otherwise?)', 'own', 'One result or the other, by the criterion.'],
    ['coalesce(first, others...)', 'parameters', 'The first of its parameters that gives something.'],
    ['repeat(projection)', 'own', 'Applies the projection again and again, and gathers all that it gives.'],
    ['aggregate(step, start?)', 'unknown', 'Folds the items into one value, which the step reads as $total.'],
    ['sort(keys...)', 'input', 'The items in order.'],
    ['children()', 'own', 'The values of all elements, in no order.'],
    ['descendants()', 'own', 'The values of all elements at any depth, in no order.'],
    ['conformsTo(profile: string)', 'Boolean', 'Whether the one item conforms to the profile with this URL.'],
    ['slice(profile: string, name: string)', 'input', 'The items that are in this slice of the profile.'],
    ['defineVariable(name: string, value?)', 'own', 'Names the input, or a value, for the rest of the path.'],
    ['trace(name: string, projection?)', 'input', 'Logs the input, and passes it on.'],
    ['debug(name?)', 'input', 'Passes the input on, as a place to stop at in a debugger.'],
    ['check(condition, message)', 'input', 'Passes the input on.'],
    ['type()', 'unknown', 'The type of each item, with its name and namespace.'],
    ['today()', 'DateTime', 'The current date.'],
    ['now()', 'DateTime', 'The current date and time.'],
    ['comparable(other)', 'Boolean', 'Whether the units of two quantities can be compared.'],
    ['htmlChecks()', 'Boolean', 'Whether the XHTML keeps to the rules for a narrative.'],
    ['htmlChecks2()', 'Boolean', 'Whether the XHTML has some content.'],
    ['htmlchecks()', 'Boolean', 'An old spelling of htmlChecks().'],
    [
      'hasTemplateIdOf(profile: string)',
      'Boolean',
      'Whether a CDA element has the template id of this profile.',
    ],
    ['section(code: string)', 'unknown', "A composition's sections with this code."],
    ['entry(type: string)', 'unknown', 'The entries of a section or a bundle.'],
    ['trim()', 'String', 'The text without white space at its ends.'],
    ['split(separator: string)', 'String', 'The parts of the text.'],
    ['join(separator?: string)', 'String', 'The texts as one.'],
    ['encode(format: string)', 'String', "The text in 'hex', 'base64' or 'urlbase64'."],
    ['decode(format: string)', 'String', "The text out of 'hex', 'base64' or 'urlbase64'."],
    ['escape(target: string)', 'String', "The text escaped for 'html' or 'json'."],
    ['unescape(target: string)', 'String', "The text without the escapes of 'html' or 'json'."],
  ],
  reference: [['resolve()', 'own', 'The resources that the references point to.']],
  coded: [
    ['memberOf(valueSet: string)', 'Boolean', 'Whether the one code is in the value set with this URL.'],
  ],
  text: [
    ['matches(regex: string)', 'Boolean', 'Whether a part of the text matches the regular expression.'],
    ['matchesFull(regex: string)', 'Boolean', 'Whether all of the text matches the regular expression.'],
    ['startsWith(prefix: string)', 'Boolean', 'Whether the text starts with the prefix.'],
    ['endsWith(suffix: string)', 'Boolean', 'Whether the text ends with the suffix.'],
    [
      'contains(part: string)',
      'Boolean',
      'Whether the text holds the part. For a list, use the operator contains.',
    ],
    ['indexOf(part: string)', 'Integer', 'The first position of the part, from 0, or -1.'],
    ['substring(start: integer, length?: integer)', 'String', 'A part of the text. It counts from 0.'],
    ['replace(part: string, substitute: string)', 'String', 'The text with each such part replaced.'],
    ['replaceMatches(regex: string, substitute: string)', 'String', 'The text with each match replaced.'],
    ['lower()', 'String', 'The text in lower case.'],
    ['upper()', 'String', 'The text in upper case.'],
    ['toChars()', 'String', 'The characters of the text.'],
  ],
  primitive: [
    ['length()', 'Integer', 'The number of characters. For the number of items, use count().'],
    ...['Boolean', 'DateTime', 'Time'].map(conversion),
    ...['Boolean', 'Integer', 'Decimal', 'Date', 'DateTime', 'Time'].map(conversionTest),
  ],
  simple: [
    ...['String', 'Integer', 'Decimal', 'Quantity'].map(conversion),
    ...['String', 'Quantity'].map(conversionTest),
  ],
  number: [
    ['round(digits?: integer)', 'Decimal', 'The number, rounded to so many decimals.'],
    ['floor()', 'Integer', 'The number, rounded down.'],
    ['ceiling()', 'Integer', 'The number, rounded up.'],
    ['truncate()', 'Integer', 'The number without its decimals.'],
  ],
  measure: [
    ['abs()', 'input', 'The number without its sign.'],
    ['sqrt()', 'Decimal', 'The square root.'],
    ['exp()', 'Decimal', 'e to this power.'],
    ['ln()', 'Decimal', 'The natural logarithm.'],
    ['log(base: number)', 'Decimal', 'The logarithm to this base.'],
    ['power(exponent: number)', 'input', 'The number to this power.'],
  ],
  continuous: [
    ['lowBoundary(precision?: integer)', 'unknown', 'The least value that it could mean.'],
    ['highBoundary(precision?: integer)', 'unknown', 'The greatest value that it could mean.'],
    ['precision()', 'Integer', 'The number of digits that it has.'],
  ],
};

function conversion(type: string): Row {
  return [`to${type}()`, type, `The value as ${type}, or nothing if it cannot be converted.`];
}

function conversionTest(type: string): Row {
  return [`convertsTo${type}()`, 'Boolean', `Whether the value can be read as ${type}.`];
}

function functionOf(input: Sort, [signature, result, description]: Row): PathFunction {
  const [name, list] = signature.slice(0, -1).split('(');
  const parameters = (list ? list.split(', ') : []).map((text) => {
    const [written, sort = 'any'] = text.split(': ');
    return { name: written.replace('?', ''), sort: sort as Sort, isOptional: /[?.]$/.test(written) };
  });
  return { name, input, parameters, result, description };
}

export const PATH_FUNCTIONS: ReadonlyMap<string, PathFunction> = new Map(
  Object.entries(ROWS)
    .flatMap(([input, rows]) => rows.map((row) => functionOf(input as Sort, row)))
    .map((one) => [one.name, one]),
);

/** Their parameters are evaluated on each item of the input, and not on what the path started from. */
export const ITERATORS: ReadonlySet<string> = new Set(
  'where exists all select repeat aggregate iif sort trace defineVariable'.split(' '),
);

/** They need their input in an order. */
export const POSITIONAL: ReadonlySet<string> = new Set('first last tail skip take item'.split(' '));

/** Functions of FHIRPath, or of other engines, that the Publisher lacks, with what it has in their place. */
export const UNSUPPORTED: ReadonlyMap<string, string | undefined> = new Map([
  ['toDate', 'toDateTime()'],
  ['hasExtension', 'extension(…).exists()'],
  ['getValue', 'the element itself'],
  ['sum', 'aggregate($this + $total, 0)'],
  ...'timeOfDay lastIndexOf min max avg toLong convertsToLong subsumes subsumedBy elementDefinition checkModifiers'
    .split(' ')
    .map((name) => [name, undefined] as const),
]);

/** `substring(start, [length])` */
export function signatureOf({ name, parameters }: PathFunction): string {
  return `${name}(${parameters.map((one) => (one.isOptional ? `[${one.name}]` : one.name)).join(', ')})`;
}

export function takesCount({ parameters }: PathFunction, count: number): boolean {
  const most = parameters.at(-1)?.name.endsWith('...') ? Infinity : parameters.length;
  return count <= most && count >= parameters.filter(({ isOptional }) => !isOptional).length;
}
