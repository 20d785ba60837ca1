// SNOMED CT's ids and LOINC's codes end in a digit that shows most typos.
import type { Grammar, GrammarFault } from './grammar';

const WRONG_DIGIT: GrammarFault = {
  reason: 'its check digit does not match, so a digit is wrong or missing',
};
const VERHOEFF_STEP = [1, 5, 7, 6, 2, 8, 3, 0, 9, 4];

/** The product in the dihedral group of order 10, in which 0 to 4 are rotations and 5 to 9 reflections. */
function dihedralProduct(a: number, b: number): number {
  const turn = (a < 5 ? a + b : a - b + 10) % 5;
  return a < 5 === b < 5 ? turn : turn + 5;
}

function passesVerhoeff(digits: string): boolean {
  const product = [...digits].reverse().reduce((sum, text, position) => {
    let digit = Number(text);
    for (let step = 0; step < position % 8; step++) digit = VERHOEFF_STEP[digit];
    return dihedralProduct(sum, digit);
  }, 0);
  return product === 0;
}

function passesLuhn(digits: string): boolean {
  const sum = [...digits].reverse().reduce((total, text, position) => {
    const value = Number(text) * (position % 2 === 0 ? 1 : 2);
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  return sum % 10 === 0;
}

function snomedFault(code: string): GrammarFault | undefined {
  // An expression has operators or terms. Only a server can judge it.
  if (/\d/.test(code) && /[:+|=<{(]/.test(code)) return undefined;
  if (!/^[1-9]\d{5,17}$/.test(code)) return { reason: 'an id is a number of 6 to 18 digits' };
  if (!passesVerhoeff(code)) return WRONG_DIGIT;
  const partition = code.slice(-3, -1);
  if (partition === '00' || partition === '10') return undefined;
  const kind = {
    '01': 'a description',
    '11': 'a description',
    '02': 'a relationship',
    '12': 'a relationship',
  }[partition];
  return { reason: kind ? `it is the id of ${kind}, and not of a concept` : 'it is not the id of a concept' };
}

function loincFault(code: string): GrammarFault | undefined {
  // Parts, answers, lists and groups count their letters into the digit, in ways that LOINC does not promise.
  if (/^L[PALG]\d+-\d$/i.test(code)) return undefined;
  if (/^\d{1,7}-\d$/.test(code)) return passesLuhn(code.replace('-', '')) ? undefined : WRONG_DIGIT;
  const digits = code.replace(/[\s.\u2010-\u2015_]/g, '');
  const mended = /^\d{2,8}$/.test(digits) && passesLuhn(digits) ? [digits.replace(/\d$/, '-$&')] : [];
  return { reason: 'a code is a number, a hyphen and a check digit, such as 8867-4', suggestions: mended };
}

export const SNOMED_GRAMMAR: Grammar = {
  noun: 'a SNOMED CT concept',
  isExhaustive: false,
  ignoresCase: false,
  faultOf: snomedFault,
};
export const LOINC_GRAMMAR: Grammar = {
  noun: 'a LOINC code',
  isExhaustive: false,
  ignoresCase: true,
  faultOf: loincFault,
};
