// Makes names for items, aliases and files, each of which must be free.

/** `us-core patient` gives `UsCorePatient`. */
export function pascalCase(text: string): string {
  const words =
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z\d]+/g) ?? [];
  return words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
}

/** Words that FSH reads as something other than a name in some place. */
const RESERVED =
  /^(?:MS|SU|TU|N|D|and|or|from|contains|named|only|obeys|true|false|include|exclude|codes|where|valueset|system|insert|contentReference)$/;

export function isPlainName(text: string): boolean {
  return /^[A-Za-z][\w.-]{0,254}$/.test(text) && !RESERVED.test(text);
}

export class FreeNames {
  private readonly taken = new Set<string>();
  /** The last number that each stem got, so that many namesakes cost no more than one each. */
  private readonly numbers = new Map<string, number>();

  constructor(private readonly isUsed: (name: string) => boolean = () => false) {}

  has(name: string): boolean {
    return this.taken.has(name.toLowerCase()) || this.isUsed(name);
  }

  /** The first choice that is free in any letter case, or else the last with a number. */
  take(choices: readonly string[], separator = ''): string {
    const stem = choices[choices.length - 1];
    let name = choices.find((choice) => !this.has(choice));
    while (name === undefined || this.has(name)) {
      const number = (this.numbers.get(stem) ?? 1) + 1;
      this.numbers.set(stem, number);
      name = `${stem}${separator}${number}`;
    }
    this.taken.add(name.toLowerCase());
    return name;
  }
}
