// Whether a code is in a value set: yes, no or unknown. Nothing is expanded for it.
import { and, every, keyOf, not, some, type Coding, type SystemCoding, type Truth } from './code';
import { grammarOf } from './grammars';
import type { OutsideCodes } from './outside';
import { versionMatches } from './sources';
import type { Component, Import, ValueSet } from './value-set';
import { implicitSystemOf } from './value-set-reader';

const lowerCodes = new WeakMap<object, ReadonlySet<string>>();

function inLowerCase(listed: NonNullable<Component['listed']>): ReadonlySet<string> {
  let codes = lowerCodes.get(listed);
  if (!codes)
    lowerCodes.set(listed, (codes = new Set([...listed.keys()].map((code) => String(code).toLowerCase()))));
  return codes;
}

/** A code with no system is taken to be of whichever system has it, as in an element of the type `code`. */
export function isMember(valueSet: ValueSet, coding: Coding, outside?: OutsideCodes): Truth {
  const { system, version, code } = coding;
  if (system !== undefined) return new Membership({ system, version, code }, outside).inValueSet(valueSet);
  const found = some(valueSet.systems, (system) =>
    new Membership({ system, code }, outside).inValueSet(valueSet),
  );
  return found || (valueSet.hasUnknownSystems ? undefined : found);
}

export class Membership {
  /** Value sets that are imported along many ways are still asked once. */
  private imported: Map<ValueSet, Truth> | undefined;

  constructor(
    private readonly coding: SystemCoding,
    private readonly outside?: OutsideCodes,
  ) {}

  inValueSet(valueSet: ValueSet): Truth {
    const { includes, excludes, stated, isWhole } = valueSet;
    const included = some(includes, (include) =>
      and(this.inComponent(include, valueSet), () => !this.isLeftOutAsInactive(include, valueSet)),
    );
    const composed = and(included || (isWhole ? included : undefined), () =>
      not(some(excludes, (exclude) => this.isExcludedBy(exclude, valueSet))),
    );
    if (composed !== undefined || !stated) return composed;
    return stated.codes.has(keyOf(this.coding)) || (stated.isComplete ? false : undefined);
  }

  inImport({ url, valueSet }: Import): Truth {
    if (!valueSet) {
      if ((implicitSystemOf(url) ?? this.coding.system) !== this.coding.system) return false;
      return this.outside?.answer({ ...this.coding, within: url })?.isValid;
    }
    this.imported ??= new Map();
    if (!this.imported.has(valueSet)) this.imported.set(valueSet, this.inValueSet(valueSet));
    return this.imported.get(valueSet);
  }

  inComponent(component: Component, { isPackaged }: ValueSet): Truth {
    const { json, imports } = component;
    if (json.system === undefined && imports.length === 0) return undefined;
    return and(json.system === undefined || this.inSystemPart(component), () => {
      const inAll = every(imports, (each) => this.inImport(each));
      const mayBeUnion = isPackaged && imports.length > 1;
      return inAll === false && mayBeUnion && some(imports, (each) => this.inImport(each)) !== false
        ? undefined
        : inAll;
    });
  }

  /** Whether one version's code is the same as another's depends on the system. */
  private isExcludedBy(exclude: Component, valueSet: ValueSet): Truth {
    const { system, version } = exclude.json;
    const isOfOtherVersion = ({ json }: Component): boolean =>
      json.system === system && json.version !== version;
    const found = this.inComponent(exclude, valueSet);
    return found && version !== undefined && valueSet.includes.some(isOfOtherVersion) ? undefined : found;
  }

  private isLeftOutAsInactive({ system }: Component, { json }: ValueSet): boolean {
    if (json.compose?.inactive !== false || system?.url !== this.coding.system) return false;
    return system.get(this.coding.code)?.status === 'inactive';
  }

  private inSystemPart(component: Component): Truth {
    const { json, system, listed, tests } = component;
    const { code, version } = this.coding;
    if (json.system !== this.coding.system) return false;
    // The code may mean something else in a version that the value set does not name.
    const isOtherVersion =
      version !== undefined && json.version !== undefined && !versionMatches(json.version, version);
    const concept = system?.find(code);
    const found = and(!listed || this.isListed(component, concept?.code ?? code), () => {
      if (concept && !tests.includes(undefined)) {
        const passes = tests.every((test) => test!(concept));
        // A fragment may lack the links between its concepts.
        return passes || (system!.isComplete ? false : undefined);
      }
      const exists = system?.has(code) ?? this.fitsGrammar();
      if (exists === false || (tests.length === 0 && (exists || listed))) return exists !== false;
      if (system?.isComplete) return undefined;
      const within = { system: json.system, version: json.version, filter: json.filter };
      return this.outside?.answer({ ...this.coding, within })?.isValid;
    });
    return isOtherVersion && found ? undefined : found;
  }

  private isListed({ listed, system }: Component, code: string): Truth {
    if (listed!.has(code)) return true;
    if (system?.json.caseSensitive === true) return false;
    const { ignoresCase } = grammarOf(this.coding.system) ?? {};
    if (ignoresCase === false || !inLowerCase(listed!).has(code.toLowerCase())) return false;
    return ignoresCase || system?.find(code) ? true : undefined;
  }

  /** A malformed code has its own warning, so it is not also reported as unknown in its code system. */
  private fitsGrammar(): Truth {
    const grammar = grammarOf(this.coding.system);
    return grammar?.isExhaustive && !grammar.faultOf(this.coding.code) ? true : undefined;
  }
}
