// UCUM, through the National Library of Medicine's library.
import type * as Ucum from '@lhncbc/ucum-lhc';
import { LRUCache } from 'lru-cache';
import type { Grammar, GrammarFault } from './grammar';

export interface UnitInfo {
  readonly code: string;
  readonly name: string;
  /** What it measures, such as "pressure". */
  readonly property?: string;
  readonly synonyms: readonly string[];
  readonly guidance?: string;
}

/** The units that guides use most, the most usual first. Checking them needs no library. */
export const COMMON_UNITS: ReadonlySet<string> = new Set(
  `% 1 mg g kg ug mL L cm mm m d h min s a mo wk /min /d mm[Hg] Cel [degF] kg/m2 m2 mg/dL g/dL g/L mg/L mmol/L umol/L
   ng/mL U/L [IU] [iU] [lb_av] [in_i] 10*3/uL 10*9/L L/min mL/min mg/d kcal {score}`.split(/\s+/),
);

/** What people write for a unit, where UCUM's own table does not say so or would give another. */
const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    a: 'y yr yrs year years',
    mo: 'month months',
    wk: 'w week weeks',
    d: 'day days',
    h: 'hr hrs hour hours',
    min: 'mins minutes',
    s: 'sec secs seconds',
    ug: 'mcg',
    kg: 'kgs',
    '[lb_av]': 'lb lbs',
    '[in_i]': 'in inch inches',
    '[IU]': 'iu',
    Cel: '°c degc celsius',
    '[degF]': '°f degf',
    '/min': 'bpm',
    '{beats}': 'beats',
    '{breaths}': 'breaths',
  }).flatMap(([code, spellings]) => spellings.split(' ').map((spelling) => [spelling, code] as const)),
);
/** The units of turbidity, which UCUM added after the library's tables were made. */
const NEWER_ATOMS = /\[(NTU|FNU)\]/g;
const LONGEST_UNIT = 200;
const MOST_SUGGESTIONS = 3;

let table: readonly UnitInfo[] | undefined;
let byCode: ReadonlyMap<string, UnitInfo> | undefined;
const validations = new LRUCache<string, Ucum.Validation>({ max: 2000 });

/** The library logs some faults to standard output, which carries the protocol. */
function withLibrary<Result>(use: (library: typeof Ucum) => Result): Result {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most guides use only common units
  const library = require('@lhncbc/ucum-lhc') as typeof Ucum;
  const { log } = console;
  console.log = (): void => undefined;
  try {
    return use(library);
  } finally {
    console.log = log;
  }
}

function validate(code: string): Ucum.Validation {
  let result = validations.get(code);
  if (!result) {
    try {
      // The library trims the text, and finds `constructor` in its tables.
      if (code.length <= LONGEST_UNIT && /^[!-~]+$/.test(code) && !(code in Object.prototype))
        result = withLibrary(({ UcumLhcUtils }) => UcumLhcUtils.getInstance().validateUnitString(code));
    } catch {
      // It throws on some malformed texts.
    }
    validations.set(code, (result ??= { status: 'error', ucumCode: null }));
  }
  return result;
}

/** Such as `/d`, `mg/kg/d` or `1/1000`. */
function isCommonQuotient(code: string): boolean {
  const parts = code.replace(/^\//, '').split('/');
  const isCommon = (part: string): boolean => COMMON_UNITS.has(part) || /^[1-9]\d{0,8}$/.test(part);
  // A temperature's scale does not start at zero, so it cannot be divided.
  return parts.length <= 3 && parts.every(isCommon) && !/Cel|degF/.test(code);
}

export function isUnit(code: string): boolean {
  // The library lets through spaces nowhere, but servers take them in an annotation.
  const plain = code.replace(/\{[ -z|~]*\}/g, '{a}').replace(NEWER_ATOMS, '[IU]');
  return COMMON_UNITS.has(code) || isCommonQuotient(code) || validate(plain).status === 'valid';
}

/** UCUM's atoms, and the combinations that laboratories commonly use. */
export function allUnits(): readonly UnitInfo[] {
  return (table ??= withLibrary(({ UcumLhcUtils, UnitTables }) => {
    // The tables are filled when the utilities are first made.
    UcumLhcUtils.getInstance();
    const tables = UnitTables.getInstance();
    return tables.getAllUnitCodes().map((code) => {
      const unit = tables.getUnitByCode(code)!;
      return {
        code,
        name: unit.name_,
        property: unit.property_ || undefined,
        synonyms: (unit.synonyms_ ?? '').split(';').flatMap((each) => each.trim() || []),
        guidance: unit.guidance_ || undefined,
      };
    });
  }));
}

/** Undefined where it is no unit. */
export function describeUnit(code: string): UnitInfo | undefined {
  if (!isUnit(code)) return undefined;
  const listed = (byCode ??= new Map(allUnits().map((unit) => [unit.code, unit]))).get(code);
  if (listed) return listed;
  const name = String(validate(code).unit?.name ?? '')
    .replace(/<sup>(.*?)<\/sup>/g, '^$1')
    .replaceAll('/', ' per ');
  return { code, name: name || code, synonyms: [] };
}

/** Undefined where the units measure different things. */
export function convertUnit(value: number, from: string, to: string): number | undefined {
  if (from === to) return value;
  if (!isUnit(from) || !isUnit(to)) return undefined;
  const { status, toVal } = withLibrary(({ UcumLhcUtils }) =>
    UcumLhcUtils.getInstance().convertUnitTo(from, value, to),
  );
  return status === 'succeeded' && toVal !== null ? toVal : undefined;
}

function unitsMeantBy(text: string): string[] {
  const lower = text.toLowerCase();
  const spelt = SPELLINGS.get(lower) ?? [...COMMON_UNITS].find((code) => code.toLowerCase() === lower);
  if (spelt) return [spelt];
  const bare = (code: string): string => code.toLowerCase().replace(/[[\] ]/g, '');
  const tests: ((unit: UnitInfo) => boolean)[] = [
    ({ code }) => bare(code) === bare(text),
    ({ name }) => [lower, lower.replace(/s$/, '')].includes(name.toLowerCase()),
    ({ synonyms }) => synonyms.some((synonym) => synonym.toLowerCase() === lower),
  ];
  const found = tests.map((test) => allUnits().filter(test)).find((units) => units.length > 0) ?? [];
  return found.slice(0, MOST_SUGGESTIONS).map(({ code }) => code);
}

function suggestionsFor(written: string): string[] {
  const text = written
    .trim()
    .replace(/[µμ]/g, 'u')
    .replace(/\^?²|(?<=[a-z])\^2/g, '2')
    .replace(/\^?³|(?<=[a-z])\^3/g, '3');
  const whole = isUnit(text) ? [text] : unitsMeantBy(text);
  if (whole.length > 0) return whole;
  // A word that is no unit, such as "tablets", is written as an annotation.
  const byParts = text
    .split(/\s*\/\s*| per /)
    .map((part) =>
      part === '' || isUnit(part) ? part : (unitsMeantBy(part)[0] ?? part.replace(/^[a-z]{3,}$/i, '{$&}')),
    )
    .join('/');
  return isUnit(byParts) ? [byParts] : [];
}

function faultOf(code: string): GrammarFault | undefined {
  if (isUnit(code)) return undefined;
  const suggestions = code.length > LONGEST_UNIT ? [] : suggestionsFor(code);
  return { suggestions };
}

export const UNIT_GRAMMAR: Grammar = { noun: 'a UCUM unit', isExhaustive: true, ignoresCase: false, faultOf };
