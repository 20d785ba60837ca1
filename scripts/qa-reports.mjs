// Measures how many of the errors in a guide's own QA report `check` foresees. docs/pages.md gives the method.
//   node scripts/qa-reports.mjs [--verbose] GUIDE...    Each folder holds a guide, and its report as qa.txt.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

const CLI = path.join(import.meta.dirname, '../dist/cli.js');
const LINK =
  /(?:The link|Hyperlink|The image source|Img Source) '(.*?)'(?: for| at| cannot)|The reference (\S+) could not be resolved/;
const RESOURCE_PAGE = /(?:^|[ /\\])([A-Z][A-Za-z]+-[\w.-]+)\.html#\/html/;
const ITEM =
  /^(?=[ \t]*(?:Profile|Extension|Logical|Resource|Instance|ValueSet|CodeSystem|Invariant|RuleSet|Mapping|Alias) *:)/m;
const NEEDS_SERVER =
  /(Wrong Display Name|Unknown code|Unable to find code|None of the codings|code .* is not valid).*(snomed\.info|loinc\.org|rxnorm|icd|whocc)|Error from (server|https?:)/i;
/** Errors about the whole guide, with the code that foresees each. */
const OF_GUIDE = [
  [/Supp?ressed messages file/, 'ignore-warnings'],
  [/URL Mismatch|does not match the URL|must point directly|ImplementationGuide\.url/, 'guide-url'],
  [/declare its jurisdiction/, 'guide-jurisdiction'],
  [/ig-parameters|guide-parameter-code/, 'guide-parameter'],
  [/ToC contains the page/, 'page-repeated'],
  [/resources with the same title/, 'title-repeated'],
  [/The URL '.*\/ImplementationGuide\/.*' (is also|has already been) used/, 'repeated-id'],
  [/The <(script|link)>/, 'page-script'],
  [/owning committee|work ?group/i, 'work-group'],
  [/This IG is (for FHIR )?version/, 'dependency-fhir-version'],
];
/** The codes of pages and the configuration that predict an error in the QA, or no QA at all. */
const SITE_CODE =
  /^(broken-|missing-(include|attachment)|include-cycle|page-(?!folder)|title-repeated|guide-|ignore-warnings|listed-resource)/;

/** A broken link counts once, however many pages show it. */
function errorsIn(report) {
  const errors = new Map();
  let section;
  for (const line of report.split(/\r?\n/)) {
    section = /^== (?:.*[/\\])?(.*?)(?:\.json|\.xml)? ==$/.exec(line)?.[1] ?? section;
    if (!/^(ERROR|FATAL): /.test(line)) continue;
    const link = LINK.exec(line)?.slice(1).join('');
    const resource = RESOURCE_PAGE.exec(line)?.[1] ?? section;
    errors.set(link === undefined ? `${resource} ${line}` : `link ${link}`, { line, link, resource });
  }
  return [...errors.values()];
}

const filesOf = (guide) => fs.readdirSync(path.join(guide, 'input'), { recursive: true });

/** The FSH items, each with its lines, its name and id, and the names of what goes into it. */
function itemsIn(guide) {
  const files = filesOf(guide).filter((name) => name.endsWith('.fsh'));
  return files.flatMap((name) => {
    const file = path.resolve(guide, 'input', name);
    let end = 1;
    return fs
      .readFileSync(file, 'utf8')
      .split(ITEM)
      .map((text) => {
        const start = end;
        end += text.split('\n').length - 1;
        const names = [/^\s*\w+ *: *([^\s(]+)/, /^\s*(?:Id *: *|\* \^?id *= *")([\w.-]+)/m].flatMap(
          (pattern) => pattern.exec(text)?.[1].replaceAll('_', '-') ?? [],
        );
        const parts = [...text.matchAll(/(?:(?:resource|contained\S*) *=|insert|obeys) +([\w.-]+)/g)];
        return { file, start, names, parts: parts.map(([, part]) => part.replaceAll('_', '-')) };
      });
  });
}

function marksIn(guide, items) {
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, 'check', guide, '--format', 'json'], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout)
    .filter(({ severity }) => severity === 'error' || severity === 'warning')
    .map((mark) => {
      const file = path.resolve(guide, mark.file);
      const lines = fs.readFileSync(file, 'utf8').split(/\r\n?|\n/);
      const item = items.findLast((each) => each.file === file && each.start <= mark.line);
      const holders = items.filter(({ parts }) => parts.includes(item?.names[0]));
      return {
        ...mark,
        source: lines.slice(mark.line - 1, mark.endLine).join('\n'),
        text: lines[mark.line - 1]?.slice(mark.column - 1, mark.endColumn - 1) ?? '',
        names: item ? [item, ...holders].flatMap(({ names }) => names) : [path.parse(file).name],
      };
    });
}

function isForeseen({ line, link, resource }, marks) {
  if (link && marks.some(({ source, message }) => source.includes(link) || message.includes(link)))
    return true;
  const codes = OF_GUIDE.filter(([pattern]) => pattern.test(line)).map(([, code]) => code);
  const id = resource?.replace(/^[A-Za-z]+-/, '');
  return marks.some(
    ({ code, names }) => codes.includes(code) || names.includes(id) || names.includes(resource),
  );
}

/** Unlike `isForeseen`, this asks for an error about the same link, or of the same kind. */
function isConfirmed({ code, text }, errors) {
  const patterns = OF_GUIDE.filter(([, each]) => each === code).map(([pattern]) => pattern);
  return errors.some(({ line, link }) => link === text || patterns.some((pattern) => pattern.test(line)));
}

function kindOf({ line, resource }, sources, lacksPackage) {
  const [, id] = /^(?!ImplementationGuide)[A-Z][A-Za-z]+-(.+)/.exec(resource ?? '') ?? [];
  if (id && !sources.includes(id)) return 'about a resource that the sources lack';
  if (NEEDS_SERVER.test(line)) return 'needing a terminology server';
  return `others, in guides with ${lacksPackage ? 'a missing package' : 'all their packages'}`;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { verbose: { type: 'boolean' } },
});
const totals = new Map();
function count(kind, isHit) {
  const [hits, all] = totals.get(kind) ?? [0, 0];
  totals.set(kind, [hits + Number(isHit), all + 1]);
}

for (const guide of positionals) {
  const errors = errorsIn(fs.readFileSync(path.join(guide, 'qa.txt'), 'utf8'));
  const items = itemsIn(guide);
  const marks = marksIn(guide, items);
  const sources = [...items.flatMap(({ names }) => names), ...filesOf(guide)].join('\n');
  const missed = new Set(errors.filter((error) => !isForeseen(error, marks)));
  const lacksPackage = marks.some(({ code }) => code === 'dependency-missing');
  for (const error of errors)
    for (const kind of ['all', kindOf(error, sources, lacksPackage)])
      count(`errors foreseen, ${kind}`, !missed.has(error));
  if (errors.length > 0) count('guides with all errors foreseen', missed.size === 0);
  const ofSite = marks.filter(({ code }) => SITE_CODE.test(code));
  const unconfirmed = new Set(ofSite.filter((mark) => !isConfirmed(mark, errors)));
  for (const mark of ofSite) count('page warnings that the report confirms', !unconfirmed.has(mark));
  const note = lacksPackage ? ', with a missing package' : '';
  console.log(`${path.basename(guide)}: ${errors.length - missed.size} of ${errors.length}${note}`);
  if (!values.verbose) continue;
  for (const { resource, line } of missed) console.log(`  missed in ${resource}: ${line}`);
  for (const { file, line, message } of unconfirmed)
    console.log(`  unconfirmed at ${file}:${line}: ${message}`);
}
for (const [kind, [hits, all]] of [...totals].sort()) console.log(`${kind}: ${hits} of ${all}`);
