// The type that each value of the configuration must have. `status`, `fhirVersion` and the codes of `instanceOptions`
// are checked where they are read.

export interface Shape {
  readonly scalars?: readonly ('string' | 'number' | 'boolean')[];
  /** A string must be one of these codes, or have this form. */
  readonly form?: readonly string[] | 'coding' | 'quantity';
  /** It may be a list of these. */
  readonly list?: Shape;
  /** It may be a map, with these keys and those that `other` knows. */
  readonly keys?: Readonly<Record<string, Shape>>;
  readonly other?: (key: string) => Shape | undefined;
  /** SUSHI fails where a map lacks one of these. */
  readonly required?: readonly string[];
  /** SUSHI fails on a value of another type, or on an empty one, where it would otherwise only warn. */
  readonly failsOn?: readonly ('type' | 'empty')[];
  readonly mayBeEmpty?: boolean;
  /** Anything will do. */
  readonly isFree?: boolean;
}

const FREE: Shape = { isFree: true };
const TEXT: Shape = { scalars: ['string'] };
const NUMBER: Shape = { scalars: ['number'] };
const FLAG: Shape = { scalars: ['boolean'] };
const TEXT_OR_NUMBER: Shape = { scalars: ['string', 'number'] };
const SCALAR: Shape = { scalars: ['string', 'number', 'boolean'] };
const CODE: Shape = { ...TEXT, failsOn: ['type'] };

const oneOf = (codes: string): Shape => ({ ...CODE, form: codes.split(' ') });
const texts = (...names: string[]): Record<string, Shape> =>
  Object.fromEntries(names.map((name) => [name, TEXT]));
const mapOf = (each: Shape): Shape => ({ keys: {}, other: () => each });
const oneOrMore = (one: Shape): Shape => ({
  ...one,
  list: one,
  failsOn: one.failsOn?.filter((kind) => kind === 'type'),
});
const onlyList = (list: Shape): Shape => ({ list, failsOn: ['type'] });

const EXTENSIONS: Shape = {
  list: {
    keys: texts('url', 'id'),
    other: (key) => (key === 'extension' ? EXTENSIONS : key.startsWith('value') ? FREE : undefined),
  },
};
const PERIOD: Shape = { keys: texts('start', 'end') };
const CODING_MAP: Shape = {
  keys: { ...texts('system', 'version', 'display'), code: CODE, userSelected: FLAG },
};
const CODING: Shape = { ...CODING_MAP, ...TEXT, form: 'coding' };
const CONCEPT: Shape = { ...TEXT, form: 'coding', keys: { coding: onlyList(CODING), text: TEXT } };
const QUANTITY: Shape = {
  ...{ ...TEXT, form: 'quantity' },
  keys: { ...texts('unit', 'system'), value: NUMBER, code: CODE, comparator: oneOf('< <= >= >') },
};
const REFERENCE: Shape = {
  keys: texts('reference', 'type', 'display'),
  other: (key) => (key === 'identifier' ? IDENTIFIER : undefined),
};
const IDENTIFIER: Shape = {
  keys: {
    ...texts('system', 'value'),
    use: oneOf('usual official temp secondary old'),
    ...{ type: CONCEPT, period: PERIOD, assigner: REFERENCE },
  },
};

const CONTACT_POINT: Shape = {
  keys: {
    system: oneOf('phone fax email pager url sms other'),
    use: oneOf('home work temp old mobile'),
    ...{ value: TEXT, rank: NUMBER, period: PERIOD },
  },
  failsOn: ['empty'],
};

export const USE_CONTEXT_VALUES: Readonly<Record<string, Shape>> = {
  valueCodeableConcept: CONCEPT,
  valueQuantity: QUANTITY,
  valueRange: { keys: { low: QUANTITY, high: QUANTITY } },
  valueReference: REFERENCE,
};

const RESOURCE: Shape = {
  ...{ ...TEXT, failsOn: ['empty'] },
  keys: {
    ...texts('name', 'description', 'groupingId'),
    ...{ reference: REFERENCE, fhirVersion: oneOrMore(CODE), extension: EXTENSIONS },
    ...{ exampleBoolean: FLAG, exampleCanonical: CODE, isExample: FLAG, profile: oneOrMore(TEXT) },
  },
};

const pageNamed = (key: string): Shape | undefined => (/\.(md|xml|html)$/.test(key) ? PAGE : undefined);
const PAGE: Shape = {
  keys: {
    ...texts('title', 'name', 'sourceUrl', 'sourceString', 'sourceMarkdown'),
    generation: oneOf('html markdown xml generated'),
    ...{ extension: EXTENSIONS, modifierExtension: EXTENSIONS },
  },
  other: pageNamed,
  mayBeEmpty: true,
};

const MENU_ENTRY: Shape = { ...TEXT, keys: {}, other: () => MENU_ENTRY };
const NEEDED: Shape['failsOn'] = ['type', 'empty'];

export const SHAPES: Readonly<Record<string, Shape>> = {
  ...texts('canonical', 'id', 'url', 'name', 'title', 'description', 'packageId', 'implicitRules'),
  ...texts(
    'copyright',
    'copyrightLabel',
    'releaseLabel',
    'releaselabel',
    'indexPageContent',
    'versionAlgorithmString',
  ),
  ...{
    version: TEXT_OR_NUMBER,
    date: TEXT_OR_NUMBER,
    copyrightYear: TEXT_OR_NUMBER,
    copyrightyear: TEXT_OR_NUMBER,
  },
  ...{ experimental: FLAG, FSHOnly: FLAG, applyExtensionMetadataToRoot: FLAG },
  ...{ language: CODE, license: CODE, extension: EXTENSIONS, modifierExtension: EXTENSIONS },
  meta: {
    keys: {
      ...texts('versionId', 'lastUpdated', 'source'),
      ...{ profile: { list: TEXT }, security: onlyList(CODING), tag: onlyList(CODING) },
    },
  },
  text: { keys: { status: oneOf('generated extensions additional empty'), div: TEXT } },
  contained: { list: FREE },
  publisher: oneOrMore({ keys: texts('name', 'url', 'email'), failsOn: ['empty'] }),
  contact: oneOrMore({
    keys: { name: TEXT, telecom: { list: CONTACT_POINT } },
    required: ['telecom'],
    failsOn: NEEDED,
  }),
  useContext: oneOrMore({
    keys: { code: CODING, ...USE_CONTEXT_VALUES },
    required: ['code'],
    failsOn: NEEDED,
  }),
  jurisdiction: oneOrMore(CONCEPT),
  versionAlgorithmCoding: CODING,
  dependencies: mapOf({
    ...{ ...TEXT_OR_NUMBER, mayBeEmpty: true },
    keys: {
      ...texts('id', 'uri', 'reason'),
      version: { ...TEXT_OR_NUMBER, mayBeEmpty: true },
      extension: EXTENSIONS,
    },
  }),
  global: mapOf({ ...oneOrMore(CODE), failsOn: NEEDED }),
  definition: { keys: { extension: EXTENSIONS } },
  groups: mapOf({
    keys: { ...texts('name', 'description'), resources: onlyList({ ...TEXT, failsOn: NEEDED }) },
    failsOn: NEEDED,
  }),
  resources: mapOf(RESOURCE),
  pages: { keys: {}, other: pageNamed },
  parameters: mapOf(oneOrMore(SCALAR)),
  templates: oneOrMore({
    keys: { code: CODE, ...texts('source', 'scope') },
    required: ['code', 'source'],
    failsOn: NEEDED,
  }),
  menu: mapOf(MENU_ENTRY),
  instanceOptions: { keys: { manualSliceOrdering: FLAG, setMetaProfile: FREE, setId: FREE } },
};
