// SARIF 2.1.0.
import path from 'node:path';
import { linesAndColumns, type Place, PRODUCT, type Severity } from '../workspace/service';
import type { Outcome } from './findings';
import { printableJson, shownPath } from './terminal';

/** A single brace would start a placeholder. */
const escaped = (text: string): string => text.replace(/[{}]/g, '$&$&');
const levelOf = (severity: Severity): string => (severity === 'info' ? 'note' : severity);

function locationOf({ file, range }: Place): object {
  const shown = shownPath(file);
  const uri = path.isAbsolute(shown) ? file : shown.split(path.sep).map(encodeURIComponent).join('/');
  const { line, column, endLine, endColumn } = linesAndColumns(range);
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}

/** The report is read on other machines, so it holds the manual's entry itself, and no link to it. */
function ruleOf(id: string, severity: Severity, entry: string | undefined): object {
  const rule = { id, defaultConfiguration: { level: levelOf(severity) } };
  if (entry === undefined) return rule;
  const markdown = entry
    .replace(/^\*\*\w+\.\*\* /, '')
    .replace(/\[([^\]\n]+)\]\((?:[\w./-]+\.md)?(?:#[\w-]+)?\)/g, '$1');
  const plain = markdown.replace(/^```.*\r?\n?/gm, '').replace(/`([^`\n]+)`/g, '"$1"');
  const [paragraph] = plain.split(/\r?\n\r?\n/).map((lines) => lines.replace(/\s+/g, ' '));
  return {
    ...rule,
    shortDescription: { text: escaped(paragraph.split(/(?<=\.) (?=[A-Z])/)[0]) },
    fullDescription: { text: escaped(paragraph) },
    help: { text: escaped(plain.trim()), markdown: escaped(markdown) },
  };
}

export function sarifReport({ findings, explain }: Outcome): string {
  const severities = new Map(findings.map(({ code, severity }) => [code, severity]));
  const codes = [...severities.keys()].sort();
  const results = findings.map((finding) => ({
    ruleId: finding.code,
    ruleIndex: codes.indexOf(finding.code),
    level: levelOf(finding.severity),
    message: { text: escaped(finding.message) },
    locations: [locationOf(finding)],
    relatedLocations: finding.related.map((other, id) => ({
      id,
      ...locationOf(other),
      message: { text: escaped(other.message) },
    })),
  }));
  const driver = {
    ...PRODUCT,
    rules: codes.map((code) => ruleOf(code, severities.get(code)!, explain(code))),
  };
  return printableJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, columnKind: 'utf16CodeUnits', results }],
  });
}
