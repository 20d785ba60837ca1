// The entry point of terminology: what validation, completion and hover ask about codes.
import { splitVersion } from '../fhir/canonicals';
import { guideLanguage, valuesOf } from '../fhir/guide-parameters';
import type { ResourceStore } from '../fhir/resource-store';
import type { FhirResource, ValueSetJson } from '../fhir/resources';
import { wellKnownTitle } from '../fhir/well-known-systems';
import { Memo, Signal } from '../incremental/memo';
import type { Code, Coding, SystemCoding, Truth } from './code';
import type { CodeSystem } from './code-system';
import { displayFault, namesIn, namesOf, type DisplayFault } from './displays';
import { expand } from './expansion';
import { grammarOf } from './grammars';
import type { GrammarFault } from './grammars/grammar';
import { isMember, Membership } from './membership';
import type { OutsideCodes } from './outside';
import { findResource, isNamedSystem, supplementsOf, systemOf } from './sources';
import { intendedSystem } from './system-urls';
import type { Expansion, ValueSet } from './value-set';
import { ValueSetReader } from './value-set-reader';

/** A canonical URL, perhaps with a version, or a value set that has been read. */
export type ValueSetReference = string | ValueSet | undefined;

export type Verdict =
  /** No loaded definition says. */
  | { readonly kind: 'open' }
  | { readonly kind: 'malformed'; readonly noun: string; readonly fault: GrammarFault }
  /** `system` is absent where a server said so. */
  | { readonly kind: 'unknown'; readonly system?: CodeSystem }
  | { readonly kind: 'known'; readonly code: Code; readonly wrongDisplay?: DisplayFault };

const OPEN: Verdict = { kind: 'open' };
const byStore = new WeakMap<ResourceStore, Terminology>();

export function terminologyOf(store: ResourceStore): Terminology {
  let terminology = byStore.get(store);
  if (!terminology) byStore.set(store, (terminology = new Terminology(store)));
  return terminology;
}

function memoised<Value>(
  compute: (key: string) => Value,
  same: (a: Value, b: Value) => boolean = Object.is,
): (key: string) => Value {
  const memos = new Map<string, Memo<Value>>();
  return (key) => {
    let memo = memos.get(key);
    if (!memo) memos.set(key, (memo = new Memo(() => compute(key), { same })));
    return memo.get();
  };
}

/** Every answer is tracked, so a memo that asks is computed anew when the answer could differ. */
export class Terminology {
  private currentOutside: OutsideCodes | undefined;
  private readonly outsideChanged = new Signal();

  private readonly systemAt = memoised((canonical) =>
    systemOf(findResource(this.store, 'CodeSystem', ...splitVersion(canonical))),
  );
  private readonly valueSetAt = memoised((canonical) => new ValueSetReader(this.store).byUrl(canonical));
  readonly supplementsOf = memoised(
    (url) => supplementsOf(this.store, url),
    (a, b) => a.length === b.length && a.every((system, index) => system === b[index]),
  );
  /** Whether a CodeSystem or a NamingSystem has this URL, or everyone knows it. */
  readonly isSystem = memoised(
    (url) =>
      Boolean(wellKnownTitle(url) ?? this.store.withUrl(url, 'CodeSystem')[0]) ||
      isNamedSystem(this.store, url),
  );
  /** The URL that was meant by one such as `https://loinc.org`. */
  readonly intendedSystem = memoised((url) => {
    const exists = (other: string): boolean => this.store.withUrl(other, 'CodeSystem').length > 0;
    const intended = exists(url) ? undefined : intendedSystem(url, exists);
    return intended && (wellKnownTitle(intended) || !this.isSystem(url)) ? intended : undefined;
  });

  constructor(readonly store: ResourceStore) {}

  get outside(): OutsideCodes | undefined {
    this.outsideChanged.track();
    return this.currentOutside;
  }

  set outside(outside: OutsideCodes | undefined) {
    if (outside === this.currentOutside) return;
    this.currentOutside = outside;
    this.outsideChanged.notify();
  }

  /** The languages that the guide has chosen, then English, which the validator falls back on. */
  guideLanguages(): string[] {
    const { publication } = this.store;
    const [language, [translated]] = [guideLanguage(publication), valuesOf(publication, 'i18n-default-lang')];
    const chosen = [this.outside?.displayLanguage(), translated, language];
    return [...chosen.filter((each) => each !== undefined), 'en'];
  }

  /** Undefined where the system, or this version of it, is not loaded. */
  codeSystem(url: string, version?: string): CodeSystem | undefined {
    return this.systemAt(version === undefined ? url : `${url}|${version}`);
  }

  valueSet(reference: ValueSetReference): ValueSet | undefined {
    return typeof reference === 'string' ? this.valueSetAt(reference) : reference;
  }

  /** For one that no URL finds, such as a contained one. The caller keeps it while it asks about it. */
  readValueSet(json: ValueSetJson, siblings?: readonly FhirResource[]): ValueSet | undefined {
    return new ValueSetReader(this.store).byJson(json, siblings);
  }

  /** A code with no system is taken to be of whichever system has it. */
  contains(reference: ValueSetReference, coding: Coding): Truth {
    const valueSet = this.valueSet(reference);
    if (valueSet) return isMember(valueSet, coding, this.outside);
    const { system, version, code } = coding;
    if (typeof reference !== 'string' || system === undefined) return undefined;
    return new Membership({ system, version, code }, this.outside).inImport({ url: reference, valueSet });
  }

  expand(reference: ValueSetReference): Expansion | undefined {
    const valueSet = this.valueSet(reference);
    return valueSet && expand(valueSet);
  }

  /** Judges a code, and its display in any of the languages. `system` is for one that no URL finds. */
  judge(
    coding: SystemCoding,
    languages: readonly string[] = ['en'],
    system = this.codeSystem(coding.system, coding.version),
  ): Verdict {
    const grammar = grammarOf(coding.system);
    const fault = grammar?.faultOf(coding.code);
    if (grammar && fault) return { kind: 'malformed', noun: grammar.noun, fault };
    if (grammar?.isExhaustive) return OPEN;
    // The codes of an example show only what the real ones are like.
    if (system && !grammar && system.json.content !== 'example') {
      const verdict = this.judgeIn(system, coding, languages);
      if (verdict) return verdict;
    }
    const answer = this.outside?.answer({ ...coding, language: languages[0] });
    if (!answer) return OPEN;
    if (!answer.isValid) return { kind: 'unknown' };
    const { display, isDisplayWrong, isInactive } = answer;
    return {
      kind: 'known',
      code: { ...coding, display, status: isInactive ? 'inactive' : undefined },
      wrongDisplay: isDisplayWrong ? { allowed: display === undefined ? [] : [display] } : undefined,
    };
  }

  /** The display to write for a code, in the first of the languages that it has one in. */
  displayOf({ system: url, version, code, display }: Code, languages: readonly string[]): string | undefined {
    const system = this.codeSystem(url, version) ?? this.codeSystem(url);
    const concept = system?.find(code);
    if (!system || !concept?.designation) return display;
    return namesIn(namesOf(system, concept), languages, system.json.language)[0]?.value ?? display;
  }

  private judgeIn(
    system: CodeSystem,
    { code, display }: SystemCoding,
    languages: readonly string[],
  ): Verdict | undefined {
    const concept = system.find(code);
    if (!concept) {
      const exists = system.has(code);
      return exists === undefined ? undefined : exists ? OPEN : { kind: 'unknown', system };
    }
    const known = { kind: 'known', code: system.describe(concept) } as const;
    const { language } = system.json;
    const names = namesOf(system, concept);
    if (display === undefined || !displayFault(display, names, namesIn(names, languages, language)))
      return known;
    const added = this.supplementsOf(system.url).flatMap((each) => namesOf(each, each.find(concept.code)));
    const all = [...names, ...added];
    // A supplement adds names, and takes none away.
    const allowed = [...namesIn(all, languages, language), ...namesIn(names, languages, language)];
    return { ...known, wrongDisplay: displayFault(display, all, allowed) };
  }
}
