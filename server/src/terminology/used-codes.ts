// The codes that resources use, from systems whose own content is not loaded.
import { isObject } from '../fhir/assigned-values';
import type { DefinitionPackage, PackageEntry } from '../fhir/library';
import type { Json } from '../fhir/resources';
import type { Code } from './code';

/** A dependency may have thousands of files, so each request reads only so many more. */
const FILES_AT_A_TIME = 300;

interface Scan {
  readonly unread: PackageEntry[];
  readonly bySystem: Map<string, Map<string, Code>>;
}

const scans = new WeakMap<DefinitionPackage, Scan>();

/** Codings, quantities and the concepts that value sets list. */
function* codesIn(resource: Json | undefined): Generator<Code> {
  const pending = [resource];
  for (const value of pending) {
    if (Array.isArray(value)) for (const entry of value) pending.push(entry);
    if (!isObject(value)) continue;
    const { system, concept } = value;
    if (typeof system !== 'string') {
      for (const member of Object.values(value)) if (typeof member === 'object') pending.push(member);
      continue;
    }
    for (const holder of Array.isArray(concept) ? concept : [value]) {
      if (!isObject(holder) || typeof holder.code !== 'string') continue;
      yield {
        system,
        code: holder.code,
        display: typeof holder.display === 'string' ? holder.display : undefined,
      };
    }
  }
}

function scanOf(source: DefinitionPackage): Scan {
  let scan = scans.get(source);
  if (!scan) {
    const kinds =
      source.role === 'core' ? (['valueSet'] as const) : (['instance', 'profile', 'valueSet'] as const);
    scans.set(
      source,
      (scan = { unread: kinds.flatMap((kind) => source.entries(kind)), bySystem: new Map() }),
    );
  }
  // Core is built in, and quick to read.
  for (const entry of scan.unread.splice(source.role === 'core' ? 0 : -FILES_AT_A_TIME)) {
    for (const code of codesIn(entry.read() as Json | undefined)) {
      let codes = scan.bySystem.get(code.system);
      if (!codes) scan.bySystem.set(code.system, (codes = new Map()));
      if (codes.get(code.code)?.display === undefined) codes.set(code.code, code);
    }
  }
  return scan;
}

export function codesUsedIn(source: DefinitionPackage, system: string): ReadonlyMap<string, Code> {
  return scanOf(source).bySystem.get(system) ?? new Map();
}
