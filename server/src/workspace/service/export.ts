// Decides what an export of a guide may write and remove.
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import { exportedFiles, type ExportedFiles, type Omission } from '../../features/exported-files';
import { listed } from '../../wording/phrases';
import { type ExportPlan, planExport } from '../export/plan';
import { contains } from '../files/uris';
import type { Guide } from '../guide';

export interface PreparedExport {
  /** Absent where nothing can be exported. */
  readonly plan?: ExportPlan;
  /** Sentences for the user, on what is left out or left in place. */
  readonly notes: readonly string[];
  /** Every resource that SUSHI would write is there. */
  readonly isWhole: boolean;
}

export function prepareExport(
  guide: Guide,
  folder: string,
  exported: ExportedFiles = exportedFiles(guide.project),
): PreparedExport {
  const { setup, root } = guide;
  const { missing } = setup.library;
  const { files, replaced, leftOut, omissions, unbuiltIds } = exported;
  const isWhole = missing.length === 0 && omissions.every(({ cause }) => cause === 'by-design');
  const items = leftOut.length > 0 ? `, so these are left out: ${listed(leftOut, 'and')}` : '';
  const notes = missing.length > 0 ? [`${listed(missing, 'and')} could not be loaded${items}.`] : [];
  // With a broken configuration, each URL and version would be a guess.
  if (!setup.isConfigured || root === undefined)
    return { notes: [...notes, 'Nothing is exported until the configuration is corrected.'], isWhole };

  notes.push(...describeOmissions(omissions));
  const doubt = whyItemsMayBeHidden(guide);
  const unbuilt = new Set(unbuiltIds.map((id) => `${id.replaceAll('_', '-')}.json`));
  const plan = planExport(guide.host.files, folder, {
    root,
    canonical: setup.configuration.settings.canonical,
    texts: files,
    replacedTexts: setup.resourceFolders.some((each) => contains(each, folder)) ? replaced : new Map(),
    mayExist: (name) => doubt !== undefined || unbuilt.has(name.slice(name.indexOf('-') + 1)),
  });
  if (doubt && plan.kept.length > 0)
    notes.push(`No file of an earlier export is removed, since ${doubt}. Kept: ${listed(plan.kept, 'and')}.`);
  return { plan, notes, isWhole };
}

/** One sentence for each reason. The items that need a missing package are named with that package. */
function describeOmissions(omissions: readonly Omission[]): string[] {
  const told = omissions.filter(({ cause }) => cause !== 'missing-package');
  return [...new Set(told.map(({ reason }) => reason))].map((reason) => {
    const names = told.filter((each) => each.reason === reason).map(({ name }) => name);
    return `${names.length > 1 ? 'Each of ' : ''}${listed(names, 'and')} is left out, because ${reason}.`;
  });
}

/** A file is removed only when its item is known to be gone. Gives a clause. */
function whyItemsMayBeHidden(guide: Guide): string | undefined {
  const [unread] = guide.unreadFiles();
  if (unread) return `${unread} cannot be read`;
  const [link] = guide.brokenLinkNames();
  if (link) return `${link} is a broken link`;
  if (guide.setup.library.missing.length > 0) return 'a package is missing';
  const hasError = (uri: string): boolean =>
    guide.diagnostics(uri).some(({ severity }) => severity === DiagnosticSeverity.Error);
  return guide.uris().some(hasError) ? 'the guide has errors' : undefined;
}
