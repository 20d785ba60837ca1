import type { Code } from '../../terminology/code';
import { didYouMean, listed, nearest } from '../../wording/phrases';

const LONGEST_CODE = 80;

export function hashed(code: string): string {
  const short = code.length > LONGEST_CODE ? `${code.slice(0, LONGEST_CODE)}…` : code;
  return /\s/.test(short) ? `#"${short}"` : `#${short}`;
}

/** The codes that were perhaps meant: the one that has the written display, or those that are spelt alike. */
export function likelyCodes(written: string, display: string | undefined, codes: readonly Code[]): string[] {
  const usable = codes.filter(({ isAbstract, status }) => !isAbstract && status !== 'inactive');
  const names = [written.toLowerCase(), display?.toLowerCase()];
  const named = usable.filter(
    (code) => code.display !== undefined && names.includes(code.display.toLowerCase()),
  );
  if (named.length === 1 && named[0].code !== written) return [named[0].code];
  return nearest(written, new Set(usable.map(({ code }) => code)));
}

/** A sentence or two to append. */
export function adviceOn(likely: readonly string[], codes: readonly Code[]): string {
  const names = [...new Set(codes.flatMap(({ code, isAbstract }) => (isAbstract ? [] : hashed(code))))];
  return `${didYouMean(likely.map(hashed))}${names.length > 0 ? ` It has ${listed(names, 'and')}.` : ''}`;
}
