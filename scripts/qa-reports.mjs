// Measures how many of the errors in a guide's own QA report `check` foresees. docs/pages.md gives the method.
//   node scripts/qa-reports.mjs [--verbose] GUIDE...    Each folder holds a guide, and its report as qa.txt.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

const CLI = path.join(import.meta.dirname, '../dist/cli.js');
const LINK = /(?:The link|Hyperlink|The image source|Img Source) '(.*?)'(?: for| at| cannot)/;
const ITEM =
  /^[ \t]*(Profile|Extension|Logical|Resource|Instance|ValueSet|CodeSystem|Invariant|RuleSet|Mapping|Alias) *: *(\S+)/;
const NEEDS_SERVER =
  /(Wrong Display Name|Unknown code|Unable to find code|code .* is not valid).*(snomed\.info|loinc\.org|rxnorm|icd|whocc)|Error from (server|https?:)/i;
/** Errors about the whole guide, with the code that foresees each. */
const OF_GUIDE = [
  [/Supp?ressed messages file/, 'ignore-warnings'],
  [/URL Mismatch|does not match the URL|must point directly/, 'guide-url'],
  [/declare its jurisdiction/, 'guide-jurisdiction'],
  [/ig-parameters|guide-parameter-code/, 'guide-parameter'],
  [/ToC contains the page/, 'page-repeated'],
  [/owning committee|work ?group/i, 'work-group'],
  [/This IG is (for FHIR )?version/, 'dependency-fhir-version'],
];

/** A broken link counts once, however many pages show it. */
function errorsIn(report) {
  const errors = new Map();
  let resource;
  for (const line of report.split(/\r?\n/)) {
    resource = /^== (?:.*[/\\])?(.*?)(?:\.json|\.xml)? ==$/.exec(line)?.[1] ?? resource;
    if (!/^(ERROR|FATAL): /.test(line)) continue;
    const link = LINK.exec(line)?.[1];
    errors.set(link === undefined ? `${resource} ${line}` : `link ${link}`, { line, link, resource });
  }
  return [...errors.values()];
}

function marksIn(guide) {
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, 'check', guide, '--format', 'json'], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (!stdout) throw new Error(stderr);
  const texts = new Map();
  return JSON.parse(stdout)
    .filter(({ severity }) => severity === 'error' || severity === 'warning')
    .map((mark) => {
      if (!texts.has(mark.file))
        texts.set(mark.file, fs.readFileSync(path.resolve(guide, mark.file), 'utf8').split(/\r\n?|\n/));
      const lines = texts.get(mark.file);
      return {
        ...mark,
        source: lines.slice(mark.line - 1, mark.endLine).join('\n'),
        names: namesOf(mark, lines),
      };
    });
}

/** The name and the id of the FSH item around a mark, or else the name of its file. */
function namesOf({ file, line }, lines) {
  const start = lines.slice(0, line).findLastIndex((each) => ITEM.test(each));
  if (!file.endsWith('.fsh') || start < 0) return [path.parse(file).name];
  const length = lines.slice(start + 1).findIndex((each) => ITEM.test(each));
  const item = lines.slice(start, length < 0 ? undefined : start + 1 + length).join('\n');
  const id = /^\s*(?:Id *: *|\* \^?id *= *")([\w.-]+)/m.exec(item)?.[1];
  return [ITEM.exec(item)[2], id ?? []].flat().map((name) => name.replaceAll('_', '-'));
}

function isForeseen({ line, link, resource }, marks) {
  if (link) return marks.some(({ source, message }) => source.includes(link) || message.includes(link));
  const codes = OF_GUIDE.filter(([pattern]) => pattern.test(line)).map(([, code]) => code);
  const id = resource?.replace(/^[A-Za-z]+-/, '');
  return marks.some(
    ({ code, names }) => codes.includes(code) || names.includes(id) || names.includes(resource),
  );
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { verbose: { type: 'boolean' } },
});
const total = { links: [0, 0], others: [0, 0], 'needing a terminology server': [0, 0] };
for (const guide of positionals) {
  const errors = errorsIn(fs.readFileSync(path.join(guide, 'qa.txt'), 'utf8'));
  const marks = marksIn(guide);
  const missed = errors.filter((error) => !isForeseen(error, marks));
  for (const error of errors) {
    const count =
      total[
        error.link !== undefined
          ? 'links'
          : NEEDS_SERVER.test(error.line)
            ? 'needing a terminology server'
            : 'others'
      ];
    count[0] += Number(!missed.includes(error));
    count[1]++;
  }
  console.log(`${path.basename(guide)}: ${errors.length - missed.length} of ${errors.length}`);
  if (values.verbose) for (const { resource, line } of missed) console.log(`  ${resource}: ${line}`);
}
for (const [kind, [found, all]] of Object.entries(total)) console.log(`${kind}: ${found} of ${all}`);
