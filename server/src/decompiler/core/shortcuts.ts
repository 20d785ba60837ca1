// Good FSH is short, and a short form may build something other than was meant. Each one that an item uses is noted
// with its place in the JSON, so that it can be given up where the build differs.

export type ShortcutKind =
  /** A value that the profile, the parent or another rule gives is left out. */
  | 'omission'
  /** A value with parts is written in one piece, or by a name. */
  | 'literal'
  /** The entries of a list go by their slices' names. */
  | 'slices'
  /** A keyword, a plain rule or an item of its own is used in place of caret rules. */
  | 'plain'
  /** An instance is `InstanceOf` its profile. */
  | 'profile';

/** A place in a resource: its keys and indexes, each after a slash. `_name` counts as `name`. */
export type Pointer = string;

export function pointerTo(holder: Pointer, key: string | number): Pointer {
  return `${holder}/${typeof key === 'string' && key[0] === '_' ? key.slice(1) : key}`;
}

export class Shortcuts {
  private readonly taken = new Set<string>();
  private readonly refused = new Set<string>();

  /** Whether the shortcut may be used. If so, it counts as used. */
  take(kind: ShortcutKind, at: Pointer): boolean {
    const key = `${kind} ${at}`;
    if (this.refused.has(key)) return false;
    this.taken.add(key);
    return true;
  }

  /** To be called before the item is written again. */
  forgetTaken(): void {
    this.taken.clear();
  }

  /** Gives up the nearest shortcut at or above a place, of the first kind that has one there. */
  refuseNear(at: Pointer, kinds: readonly ShortcutKind[]): boolean {
    for (const kind of kinds) {
      for (let end = at.length; end >= 0; end = end === 0 ? -1 : at.lastIndexOf('/', end - 1)) {
        const key = `${kind} ${at.slice(0, end)}`;
        if (!this.taken.has(key)) continue;
        this.refused.add(key);
        return true;
      }
    }
    return false;
  }

  /** A named slice requires its own slices by name. So where those have lost their names, it must lose its name too. */
  refuseOuterSlices(): boolean {
    const places = [...this.refused].flatMap((key) => /^slices (.*)/.exec(key)?.[1] ?? []);
    return places.map((at) => this.refuseNear(at, ['slices'])).includes(true);
  }

  /** Those given up because of the profile may work without it. */
  refuseProfile(): boolean {
    const key = 'profile ';
    if (!this.taken.has(key)) return false;
    this.refused.clear();
    this.refused.add(key);
    return true;
  }
}
