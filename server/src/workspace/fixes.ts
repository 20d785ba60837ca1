// Quick fixes as edits to a guide's files, whichever file or layer they come from.
import { DiagnosticSeverity, type Position, type Range } from 'vscode-languageserver-types';
import { type QuickFix, quickFixes } from '../features/quick-fixes';
import type { Changes, Fix } from './changes';
import type { Guide } from './guide';
import { isEnabled } from './warnings';

const compare = (a: Position, b: Position): number => a.line - b.line || a.character - b.character;
const touches = (a: Range, b: Range): boolean => compare(a.start, b.end) <= 0 && compare(b.start, a.end) <= 0;

export function fixesOf(guide: Guide, uri: string, range?: Range): Fix[] {
  if (!guide.project.file(uri)) {
    const fixes = [...(uri === guide.setup.uri ? guide.setup.fixes() : []), ...guide.pages.errorFixesIn(uri)];
    return fixes.filter(({ diagnostic }) => !range || touches(diagnostic.range, range));
  }
  return quickFixes(guide.project, uri, range).flatMap((fix) => asChanges(guide, uri, fix) ?? []);
}

/** The fixes of what validation finds. The file is validated first, if it is not yet. */
export function findingFixesOf(guide: Guide, uri: string, range?: Range): Fix[] {
  return guide.findingsIn(uri).flatMap(({ diagnostic, fixes }) => {
    if (range && !touches(diagnostic.range, range)) return [];
    return fixes().flatMap(({ title, changes, parameters, certain }) => {
      const additions = parameters.map(({ name, value }) => guide.setup.addingParameter(name, value));
      if (additions.includes(undefined)) return [];
      return { title, diagnostic, certain, changes: Object.assign({}, changes, ...additions) };
    });
  });
}

/** Undefined for a fix that needs a dependency where none can be added, as in a lone file. */
function asChanges(guide: Guide, uri: string, fix: QuickFix): Fix | undefined {
  const { title, diagnostic, edits, dependency, certain } = fix;
  const changes = { ...fix.changes };
  if (edits.length > 0) changes[uri] = [...edits, ...(changes[uri] ?? [])];
  if (dependency === undefined) return { title, diagnostic, changes, certain };
  const addition = guide.setup.adding(dependency);
  return addition && { title, diagnostic, changes: { ...changes, ...addition }, certain };
}

/** The preferred fixes of the files' errors and warnings, as far as they can be applied together. */
export function certainChanges(
  guide: Guide,
  uris: readonly string[],
  disabled: readonly string[],
  validates = false,
): { changes: Changes; count: number } {
  return combinePreferred(uris, (uri) => {
    const fixes = [...fixesOf(guide, uri), ...(validates ? findingFixesOf(guide, uri) : [])];
    const open = new Set(
      guide.acceptance.withoutCommented(
        uri,
        fixes.map(({ diagnostic }) => diagnostic),
      ),
    );
    return fixes.filter(({ diagnostic }) => open.has(diagnostic) && isEnabled(diagnostic, disabled));
  });
}

/** The fixes that accept a warning in the range with a comment. They come after all others. */
export function acceptingFixesOf(guide: Guide, uri: string, range: Range, validates: boolean): Fix[] {
  const { acceptance } = guide;
  const warnings = acceptance
    .shownIn(uri, validates)
    .filter(({ severity, range: at }) => severity === DiagnosticSeverity.Warning && touches(at, range));
  return acceptance.fixes(uri, warnings);
}

/** A fix that touches an earlier one is left for the next round. */
export function combinePreferred(
  uris: readonly string[],
  fixesIn: (uri: string) => readonly Fix[],
): { changes: Changes; count: number } {
  const changes: Changes = {};
  const taken: Record<string, Range[]> = {};
  let count = 0;
  for (const uri of uris) {
    for (const { certain, diagnostic, changes: wanted } of fixesIn(uri)) {
      if (!certain || (diagnostic.severity ?? 1) > 2) continue;
      const files = Object.entries(wanted);
      // The diagnostic's own range is taken too, so that one fault is repaired in only one way.
      const claims = [[uri, [diagnostic]] as const, ...files].flatMap(([file, places]) =>
        places.map(({ range }) => ({ file, range })),
      );
      if (claims.some(({ file, range }) => taken[file]?.some((other) => touches(other, range)))) continue;
      for (const { file, range } of claims) (taken[file] ??= []).push(range);
      for (const [file, edits] of files) (changes[file] ??= []).push(...edits);
      count++;
    }
  }
  return { changes, count };
}
