// The formats of FHIR's primitive types: https://hl7.org/fhir/datatypes.html#primitive
const YEAR = '(?!0000)\\d{4}';
const MONTH = '(0[1-9]|1[0-2])';
const DAY = '(0[1-9]|[12]\\d|3[01])';
const TIME = '([01]\\d|2[0-3]):[0-5]\\d:([0-5]\\d|60)(\\.\\d+)?';
const ZONE = '(Z|[+-]((0\\d|1[0-3]):[0-5]\\d|14:00))';
const INT32_MAX = 2 ** 31 - 1;

interface Format<Value> {
  readonly accepts: (value: Value) => boolean;
  /** What a right value looks like, to follow "expected". */
  readonly expected: string;
}

function pattern(source: string, expected: string): Format<string> {
  const regex = new RegExp(`^(?:${source})$`);
  return { accepts: (text) => regex.test(text), expected };
}

const ANY_TEXT: Format<string> = { accepts: () => true, expected: 'a string' };
const URI_TEXT = pattern('\\S*', 'a URI with no spaces');

export const ID_FORMAT = pattern('[A-Za-z0-9.-]{1,64}', 'at most 64 letters, digits, "-" and "."');

function isBase64(text: string): boolean {
  // The IG Publisher replaces "ig-loader-FILE" with the file's content.
  if (text.startsWith('ig-loader-')) return true;
  return !/[^\s0-9a-zA-Z+/=]/.test(text) && text.split(/\s+/).every((group) => group.length % 4 === 0);
}

/** The types that take a string. */
export const STRING_FORMATS: ReadonlyMap<string, Format<string>> = new Map([
  ['string', ANY_TEXT],
  ['markdown', ANY_TEXT],
  ['uuid', ANY_TEXT],
  ['xhtml', ANY_TEXT],
  ['uri', URI_TEXT],
  ['url', URI_TEXT],
  ['canonical', URI_TEXT],
  ['id', ID_FORMAT],
  ['oid', pattern('urn:oid:[0-2](\\.(0|[1-9]\\d*))+', 'an OID such as urn:oid:1.2.3')],
  ['integer64', pattern('-?\\d+', 'a whole number')],
  ['base64Binary', { accepts: isBase64, expected: 'Base64 text' }],
  ['date', pattern(`${YEAR}(-${MONTH}(-${DAY})?)?`, 'YYYY, YYYY-MM or YYYY-MM-DD')],
  ['time', pattern(TIME, 'hh:mm:ss')],
  ['instant', pattern(`${YEAR}-${MONTH}-${DAY}T${TIME}${ZONE}`, 'YYYY-MM-DDThh:mm:ss with a time zone')],
  [
    'dateTime',
    pattern(
      `${YEAR}(-${MONTH}(-${DAY}(T${TIME}${ZONE})?)?)?`,
      'YYYY, YYYY-MM, YYYY-MM-DD, or YYYY-MM-DDThh:mm:ss with a time zone',
    ),
  ],
]);

function wholeFrom(least: number, expected: string): Format<number> {
  return { accepts: (value) => Number.isInteger(value) && value >= least, expected };
}

/** The types that take a number. */
export const NUMBER_FORMATS: ReadonlyMap<string, Format<number>> = new Map([
  ['decimal', { accepts: () => true, expected: 'a number' }],
  ['integer', wholeFrom(-Infinity, 'a whole number')],
  ['integer64', wholeFrom(-Infinity, 'a whole number')],
  ['unsignedInt', wholeFrom(0, 'a whole number from 0')],
  ['positiveInt', wholeFrom(1, 'a whole number from 1')],
]);

/** Why FHIR rejects a value whose format is right, if it does. */
export function rangeFault(type: string, value: string | number): string | undefined {
  if (typeof value === 'number') {
    const is32Bit = type !== 'decimal' && type !== 'integer64';
    return is32Bit && (value > INT32_MAX || value < -INT32_MAX - 1)
      ? `${type} holds only 32 bits`
      : undefined;
  }
  if (type === 'uuid' && !/^urn:uuid:[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(value)) {
    return 'a uuid is "urn:uuid:" and 32 lower-case hex digits, grouped 8-4-4-4-12';
  }
  if (type !== 'date' && type !== 'dateTime' && type !== 'instant') return undefined;
  const [year, month, day] = value.slice(0, 10).split('-').map(Number);
  const days = new Date(Date.UTC(year, month, 0)).getUTCDate();
  return day > days ? `that month has ${days} days` : undefined;
}

export function isPrimitive(code: string): boolean {
  return /^[a-z][A-Za-z0-9]*$/.test(code);
}
