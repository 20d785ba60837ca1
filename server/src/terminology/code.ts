import type { CodingJson } from '../fhir/resources';

export interface Code {
  readonly system: string;
  readonly version?: string;
  readonly code: string;
  readonly display?: string;
  readonly definition?: string;
  /** It only groups other codes. */
  readonly isAbstract?: boolean;
  /** `inactive` also stands for retired. A deprecated code is still active. */
  readonly status?: 'deprecated' | 'inactive';
}

export interface Coding extends CodingJson {
  readonly code: string;
}

export interface SystemCoding extends Coding {
  readonly system: string;
}

/** Undefined where the loaded definitions do not say. */
export type Truth = boolean | undefined;

export function some<Item>(items: Iterable<Item>, test: (item: Item) => Truth): Truth {
  let found: Truth = false;
  for (const item of items) {
    const truth = test(item);
    if (truth) return true;
    if (truth === undefined) found = undefined;
  }
  return found;
}

export function every<Item>(items: Iterable<Item>, test: (item: Item) => Truth): Truth {
  return not(some(items, (item) => not(test(item))));
}

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function and(first: Truth, second: () => Truth): Truth {
  if (first === false) return false;
  const other = second();
  return other === false ? false : first && other;
}

export function keyOf({ system, code }: SystemCoding): string {
  return `${system}#${code}`;
}
