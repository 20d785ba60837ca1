// The problems of links, pages and the configuration, as diagnostics and fixes.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { DiagnosticSeverity, type Range } from 'vscode-languageserver-types';
import { locatorOf } from '../../fhir/formats/positions';
import { formatOf } from '../../fhir/formats/reading';
import type { JsonPath } from '../../fhir/json-path';
import { SITE_CODES } from '../../guide/checks/codes';
import type { SiteFix, SiteProblem } from '../../guide/checks/problem';
import type { CheckedLink, CheckedPredefinedLink } from '../../guide/checks/site-checks';
import type { Span } from '../../guide/config/configuration';
import { MAY_HAVE_LINK, offsetOfTarget } from '../../guide/site/resource-links';
import type { Place } from '../../source/places';
import type { ProjectFile } from '../../source/project-file';
import type { FindingFix, ShownFinding } from '../findings';
import { locationIn, rangeIn, type SiteView } from './site-view';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

function shown(
  view: SiteView,
  uri: string,
  problem: SiteProblem,
  rangeOf: (span: Span) => Range,
): ShownFinding {
  const { code, message } = problem;
  const asFix = ({ title, path, edits, isCertain }: SiteFix): FindingFix => {
    const changed = edits.map((edit) => ({
      range: path ? locationIn(view, path, edit).range : rangeOf(edit),
      newText: edit.text,
    }));
    return {
      title,
      changes: { [path ? view.uriOf(path) : uri]: changed },
      parameters: [],
      certain: isCertain,
    };
  };
  return {
    diagnostic: {
      range: rangeOf(problem),
      severity: SEVERITIES[SITE_CODES[code]],
      code,
      source: 'fsh',
      message,
    },
    fixes: () => problem.fixes.map(asFix),
  };
}

export function shownInFile(view: SiteView, path: string, problems: readonly SiteProblem[]): ShownFinding[] {
  const document = problems.length > 0 ? view.documentOf(path) : undefined;
  return document
    ? problems.map((each) => shown(view, document.uri, each, (span) => rangeIn(document, span)))
    : [];
}

/** The links are those of the saved file, so one that the text no longer has is passed over. */
export function shownInPredefined(
  view: SiteView,
  document: TextDocument,
  links: readonly CheckedPredefinedLink[],
): ShownFinding[] {
  const text = document.getText();
  const locator = locatorOf(text, formatOf(document.uri));
  let current: { path?: JsonPath; start: number; written: string; from: number } = {
    start: 0,
    written: '',
    from: 0,
  };
  return links.flatMap(({ link: { path, target }, problem }) => {
    if (current.path !== path) {
      const { start, end } = locator.valueAt(path).span;
      current = { path, start, written: text.slice(start, end), from: 0 };
    }
    const at = offsetOfTarget(current.written, target, current.from);
    if (at < 0) return [];
    current.from = at + target.length;
    const offset = current.start + at;
    const rangeOf = ({ start, end }: Span): Range =>
      rangeIn(document, { start: offset + start, end: offset + end });
    // `check --fix` rewrites no predefined resource.
    const fixes = problem?.fixes.map((fix) => ({ ...fix, isCertain: false })) ?? [];
    return problem ? shown(view, document.uri, { ...problem, fixes }, rangeOf) : [];
  });
}

export function hasLinksInRuleSets({ declarations }: ProjectFile): boolean {
  return declarations.some(
    ({ kind, item }) => kind === 'RuleSet' && item.runs.some(({ text }) => MAY_HAVE_LINK.test(text)),
  );
}

/** A link in a rule set comes once, however many items insert it: with its problem, if it has one in any of them. */
export function linksWrittenIn({ project, checks }: SiteView, file: ProjectFile): CheckedLink[] {
  const items = hasLinksInRuleSets(file)
    ? project.model.declarations()
    : file.declarations.filter(({ name }) => name);
  const byPlace = new Map<string, CheckedLink>();
  for (const checked of items.flatMap((item) => checks.linksOf(item))) {
    const { place, target } = checked.link;
    const start = file.startOf(place.run);
    const key = `${(start ?? 0) + place.start} ${target}`;
    if (start !== undefined && !byPlace.get(key)?.problem) byPlace.set(key, checked);
  }
  return [...byPlace.values()];
}

export function shownInFsh(view: SiteView, file: ProjectFile): ShownFinding[] {
  const inRun = (run: Place['run'], problem: SiteProblem | undefined): ShownFinding | [] =>
    problem ? shown(view, file.uri, problem, ({ start, end }) => file.rangeOf({ run, start, end })) : [];
  return [
    ...linksWrittenIn(view, file).flatMap(({ link, problem }) => inRun(link.place.run, problem)),
    ...file.declarations.flatMap((each) => inRun(each.item.runs[0], view.checks.titleProblemOf(each))),
  ];
}
