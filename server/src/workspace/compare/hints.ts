// Keeps a guide compared with one release, and marks the rules that break it.
import { DiagnosticSeverity, Range, type Diagnostic, type Location } from 'vscode-languageserver-types';
import type { Comparison } from '../../comparison/comparison';
import { isBreaking } from '../../comparison/core/difference';
import { INCOMPLETE } from '../../comparison/definition';
import { UserError } from '../files/user-error';
import type { Guide } from '../guide';
import { asRelease, comparisonOf } from './compare';
import { checkSameVersion, type OpenRelease } from './open';
import { Places } from './places';
import { told } from './told';

/** The codes are stable. */
export const RELEASE_CODES = { 'breaking-change': 'hint', 'release-unreadable': 'warning' } as const;

function diagnosticOf(
  code: keyof typeof RELEASE_CODES,
  message: string,
  range = Range.create(0, 0, 0, 0),
): Diagnostic {
  const severity = RELEASE_CODES[code] === 'hint' ? DiagnosticSeverity.Hint : DiagnosticSeverity.Warning;
  return { range, severity, code, message };
}

/** Without this warning, no hint would look like no breaking change. */
export function unreadableRelease(guide: Guide, { message }: UserError): Map<string, Diagnostic[]> {
  const text = `The release in the setting compareWith cannot be compared, so no breaking change is marked. ${message}`;
  return new Map([[guide.setup.uri!, [diagnosticOf('release-unreadable', text)]]]);
}

export class ReleaseHints {
  private comparison?: Comparison;
  private stores: readonly unknown[] = [];

  constructor(
    private readonly guide: Guide,
    private readonly old: OpenRelease,
  ) {}

  /** Whether the release is one of this guide, going by their canonical URLs. */
  get isOfGuide(): boolean {
    const [from, to] = [this.old.guide, this.guide].map(
      ({ setup }) => setup.configuration.settings.canonical,
    );
    return from === to;
  }

  /** Compares until `performance.now()` passes the deadline, and says whether it is done. */
  advance(deadline: number): boolean {
    return this.current().advance(deadline);
  }

  /** By the URIs of their files. A definition with an error has that to show, and gets none. */
  diagnostics(): Map<string, Diagnostic[]> {
    const { guide, old } = this;
    const found = new Map<string, Diagnostic[]>();
    try {
      checkSameVersion(old, asRelease(guide));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return unreadableRelease(guide, error);
    }
    const all = this.current().changes();
    const faulty = new Set(
      all.filter(({ difference }) => difference.property === INCOMPLETE).map(({ resource }) => resource),
    );
    const changes = all.filter(({ difference, resource }) => isBreaking(difference) && !faulty.has(resource));
    for (const placed of new Places(old, asRelease(guide)).of(changes)) {
      const message = `This breaks ${old.label}. ${told(placed, guide.uri).json.message}`;
      const mark = ({ uri, range }: Location): void => {
        const hint = diagnosticOf('breaking-change', message, range);
        if (!found.get(uri)?.push(hint)) found.set(uri, [hint]);
      };
      mark(placed.location);
      if (placed.insert) mark(placed.insert);
      placed.parents?.forEach(mark);
    }
    return found;
  }

  close(): void {
    this.comparison?.dispose();
    this.old.guide.close();
  }

  /** A new configuration or package gives a guide a new store. */
  private current(): Comparison {
    const stores = [this.guide, this.old.guide].map(({ project }) => project.model.store);
    if (!this.comparison || stores.some((store, at) => store !== this.stores[at])) {
      this.comparison?.dispose();
      this.comparison = comparisonOf(this.old, asRelease(this.guide));
      this.stores = stores;
    }
    return this.comparison;
  }
}
