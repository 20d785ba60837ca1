// The codes of a value set, as far as they can be listed from the loaded definitions.
import { keyOf, type Code } from './code';
import { isMember } from './membership';
import type { Component, Expansion, ValueSet } from './value-set';

/** A longer list is cut off, and says so. */
export const MOST_EXPANDED_CODES = 50_000;

const expansions = new WeakMap<ValueSet, Expansion>();

/** The codes that an include could give. Its filters and the other parts of the value set are applied afterwards. */
function candidatesOf({ json, system, listed, imports }: Component, { isPackaged }: ValueSet): Expansion {
  const { system: url, version } = json;
  if (url !== undefined && listed) {
    const codes = [...listed.values()].flatMap(({ code, display }): Code[] => {
      if (typeof code !== 'string') return [];
      const known = system?.get(code);
      return [{ system: url, version, code, ...known, display: known?.display ?? display }];
    });
    return { codes, isComplete: true };
  }
  if (system?.isComplete) return { codes: system.codes(), isComplete: true };
  const parts = imports.map(({ valueSet }) =>
    valueSet ? expand(valueSet) : { codes: [], isComplete: false },
  );
  if (parts.length === 0) return { codes: system?.codes() ?? [], isComplete: false };
  // What is in all of them is in any one, so one that is complete is enough.
  const whole = isPackaged && parts.length > 1 ? undefined : parts.find(({ isComplete }) => isComplete);
  return (
    whole ?? {
      codes: parts.flatMap(({ codes }) => codes),
      isComplete: parts.every((part) => part.isComplete),
    }
  );
}

function expandAnew(valueSet: ValueSet): Expansion {
  const { includes, stated } = valueSet;
  const members = new Map<string, Code>();
  let isComplete = valueSet.isWhole;
  for (const include of includes) {
    const candidates = candidatesOf(include, valueSet);
    isComplete &&= candidates.isComplete;
    for (const code of candidates.codes) {
      const key = keyOf(code);
      if (members.has(key)) continue;
      const truth = isMember(valueSet, { system: code.system, code: code.code });
      if (truth === undefined) isComplete = false;
      if (!truth) continue;
      if (members.size === MOST_EXPANDED_CODES) return { codes: [...members.values()], isComplete: false };
      members.set(key, code);
    }
  }
  if (isComplete || !stated) return { codes: [...members.values()], isComplete };
  for (const [key, code] of stated.codes)
    if (!members.has(key) && isMember(valueSet, code)) members.set(key, code);
  return { codes: [...members.values()], isComplete: stated.isComplete };
}

/** Every code that it gives is a member for certain. */
export function expand(valueSet: ValueSet): Expansion {
  let expansion = expansions.get(valueSet);
  if (!expansion) expansions.set(valueSet, (expansion = expandAnew(valueSet)));
  return expansion;
}
