// What Enter writes after a rule, where the author has asked for that.

/** A rule, with the lines that it continues in, up to the end of the text. */
const LAST_RULE = /(?<=^|\n)( *)\* .*(?:\r?\n(?! *\* |\w+:) *\S.*)*$/;
const STRING_OR_COMMENT = /"""[^]*?"""|"(?!"")(?:\\.|[^"\\])*"|\s\/\/.*/g;
const LONGEST_RULE = 4000;

/** Either starts the new line with `prefix`, or removes this many characters before the line break. */
export type Continuation = { readonly prefix: string } | { readonly remove: number };

/** `before` is the text up to the line break. A star that stayed empty is removed. */
export function continueRule(before: string): Continuation | undefined {
  const [rule, indent] = LAST_RULE.exec(before.slice(-LONGEST_RULE)) ?? [];
  if (rule === undefined) return undefined;
  if (rule.trim() === '*') return { remove: rule.length };
  const code = rule.replace(STRING_OR_COMMENT, '');
  // Spaces count inside a string or an argument list.
  if (/"|\([^)]*$/.test(code)) return undefined;
  return { prefix: indent + (/\s(?:contains|and|or)\s*$/.test(code) ? '    ' : '* ') };
}
