// The character classes and anchors of java.util.regex.Pattern.

export type CharacterTest = (codePoint: number) => boolean;
export type Anchor = (text: string, at: number) => boolean;

const ASCII = 128;
const POSIX_CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    ASCII: '\\0-\\x7f',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    Punct: '!-/:-@\\[-`\\{-~',
    Graph: '!-~',
    Print: ' -~',
    Blank: ' \\t',
    Cntrl: '\\0-\\x1f\\x7f',
    XDigit: '0-9a-fA-F',
    Space: ' \\t-\\r',
    javaLowerCase: '\\p{Lowercase}',
    javaUpperCase: '\\p{Uppercase}',
    javaLetter: '\\p{L}',
    javaDigit: '\\p{Nd}',
    javaLetterOrDigit: '\\p{L}\\p{Nd}',
    IsDigit: '\\p{Nd}',
  }),
);

/** Remembers the answers for ASCII, which nearly all text is. */
export function remembered(test: CharacterTest): CharacterTest {
  const known: (boolean | undefined)[] = new Array(ASCII);
  return (code) => (code < ASCII ? (known[code] ??= test(code)) : test(code));
}

function among(members: string): CharacterTest {
  const regex = new RegExp(`[${members}]`, 'u');
  return remembered((code) => regex.test(String.fromCodePoint(code)));
}

export const not =
  (test: CharacterTest): CharacterTest =>
  (code) =>
    !test(code);

export const isLineBreak = among('\\n\\r\\x85\\u2028\\u2029');
const isLetterOrDigit = remembered((code) => /[\p{L}\p{Nd}_]/u.test(String.fromCodePoint(code)));

/** By the letter after the backslash. The capital letter means the opposite. */
export const SHORTHANDS: ReadonlyMap<string, CharacterTest> = new Map([
  ['d', among('0-9')],
  ['s', among(' \\t-\\r')],
  ['w', among('\\w')],
  ['h', among(' \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000')],
  ['v', among('\\n-\\r\\x85\\u2028\\u2029')],
]);

/** The class `\p{name}`. Undefined where JavaScript has no table for it, as for Unicode's blocks. */
export function namedClass(name: string): CharacterTest | undefined {
  if (!/^[\w=]+$/.test(name)) return undefined;
  const bare = name.replace(/^Is/, '');
  for (const members of [POSIX_CLASSES.get(name) ?? `\\p{${bare}}`, `\\p{Script=${bare}}`]) {
    try {
      return among(members);
    } catch {
      // "IsLatin" is a script, and "IsLetter" a category.
    }
  }
  return undefined;
}

/** Java ignores the case of ASCII letters only, unless the flag `u` is set. */
export function ignoringCase(test: CharacterTest, isUnicode: boolean): CharacterTest {
  return remembered((code) => {
    if (code >= ASCII && !isUnicode) return test(code);
    const letter = String.fromCodePoint(code);
    return [letter, letter.toLowerCase(), letter.toUpperCase()].some(
      (form) => form.length === letter.length && test(form.codePointAt(0)!),
    );
  });
}

const isInsideCrLf: Anchor = (text, at) => text[at - 1] === '\r' && text[at] === '\n';
const isWordAt: Anchor = (text, at) => at >= 0 && at < text.length && isLetterOrDigit(text.charCodeAt(at));

export const isLineStart: Anchor = (text, at) =>
  at < text.length && (at === 0 || (isLineBreak(text.charCodeAt(at - 1)) && !isInsideCrLf(text, at)));

export const isLineEnd: Anchor = (text, at) =>
  at === text.length || (isLineBreak(text.charCodeAt(at)) && !isInsideCrLf(text, at));

/** By the letter after the backslash. `\Z`, like `$`, also matches before a final line break. */
export const ANCHORS: Readonly<Record<string, Anchor>> = {
  A: (_, at) => at === 0,
  z: (text, at) => at === text.length,
  Z: (text, at) => at >= text.length - (text.endsWith('\r\n') ? 2 : 1) && isLineEnd(text, at),
  b: (text, at) => isWordAt(text, at - 1) !== isWordAt(text, at),
  B: (text, at) => isWordAt(text, at - 1) === isWordAt(text, at),
};
