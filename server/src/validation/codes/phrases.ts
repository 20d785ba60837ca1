import type { Code } from '../../terminology/code';
import { NameIndex, oncePer } from '../../wording/name-index';
import { didYouMean, listed } from '../../wording/phrases';

const LONGEST_CODE = 80;

export function hashed(code: string): string {
  const short = code.length > LONGEST_CODE ? `${code.slice(0, LONGEST_CODE)}…` : code;
  return /\s/.test(short) ? `#"${short}"` : `#${short}`;
}

function grouped(codes: readonly Code[], keyOf: (code: Code) => string | undefined): Map<string, Code[]> {
  const groups = new Map<string, Code[]>();
  for (const code of codes) {
    const key = keyOf(code);
    if (key !== undefined && !groups.get(key)?.push(code)) groups.set(key, [code]);
  }
  return groups;
}

// A list of codes is indexed once, so that the advice for a wrong code costs no pass over it.
const bySystem = oncePer((codes: readonly Code[]) => grouped(codes, ({ system }) => system));
const byCode = oncePer((codes: readonly Code[]) => grouped(codes, ({ code }) => code));
const usableAmong = oncePer((codes: readonly Code[]) => {
  const usable = codes.filter(({ isAbstract, status }) => !isAbstract && status !== 'inactive');
  return {
    byDisplay: grouped(usable, ({ display }) => display?.toLowerCase()),
    spellings: new NameIndex(usable.map(({ code }) => code)),
  };
});
const listingOf = oncePer((codes: readonly Code[]) => {
  const names = [...new Set(codes.flatMap(({ code, isAbstract }) => (isAbstract ? [] : hashed(code))))];
  return names.length > 0 ? ` It has ${listed(names, 'and')}.` : '';
});

export function codesOfSystem(codes: readonly Code[], system: string | undefined): readonly Code[] {
  return system === undefined ? codes : (bySystem(codes).get(system) ?? []);
}

/** The first with this code, in any system. */
export function withCode(codes: readonly Code[], code: string): Code | undefined {
  return byCode(codes).get(code)?.[0];
}

/** The usable codes with this display. */
export function withDisplay(codes: readonly Code[], display: string | undefined): readonly Code[] {
  return (display && usableAmong(codes).byDisplay.get(display.toLowerCase())) || [];
}

/** The codes that were perhaps meant: the one that has the written display, or those that are spelt alike. */
export function likelyCodes(written: string, display: string | undefined, codes: readonly Code[]): string[] {
  const { byDisplay, spellings } = usableAmong(codes);
  const names = new Set([written, display ?? written].map((name) => name.toLowerCase()));
  const named = [...names].flatMap((name) => byDisplay.get(name)?.slice(0, 2) ?? []);
  return named.length === 1 && named[0].code !== written ? [named[0].code] : spellings.nearest(written);
}

/** A sentence or two to append. */
export function adviceOn(likely: readonly string[], codes: readonly Code[]): string {
  return didYouMean(likely.map(hashed)) + listingOf(codes);
}
