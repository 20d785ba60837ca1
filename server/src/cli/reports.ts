import path from 'node:path';
import { uriOf } from '../workspace/uris';
import { PRODUCT } from '../workspace/product';
import { linesAndColumns, listed, type Outcome, type Place } from './findings';
import { printable, printableJson, shownPath, withSlashes } from './terminal';
import { textReport } from './text-report';

function jsonReport({ folder, findings }: Outcome): string {
  return printableJson(
    findings.map(({ file, range, severity, code, message }) => ({
      file: withSlashes(path.relative(folder, file)),
      ...linesAndColumns(range),
      severity,
      code,
      message,
    })),
  );
}

function sarifLocation({ file, range }: Place): object {
  const shown = shownPath(file);
  const uri = path.isAbsolute(shown) ? uriOf(file) : shown.split(path.sep).map(encodeURIComponent).join('/');
  const { line, column, endLine, endColumn } = linesAndColumns(range);
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}

/** SARIF 2.1.0. */
function sarifReport({ findings }: Outcome): string {
  const codes = [...new Set(findings.map(({ code }) => code))].sort();
  const results = findings.map((finding) => ({
    ruleId: finding.code,
    ruleIndex: codes.indexOf(finding.code),
    level: finding.severity === 'info' ? 'note' : finding.severity,
    message: { text: finding.message },
    locations: [sarifLocation(finding)],
    relatedLocations: finding.related.map((other, id) => ({
      id,
      ...sarifLocation(other),
      message: { text: other.message },
    })),
  }));
  const driver = { ...PRODUCT, rules: codes.map((id) => ({ id })) };
  return printableJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, columnKind: 'utf16CodeUnits', results }],
  });
}

const escapeData = (text: string): string =>
  printable(text.replace(/[%\r\n]/g, (character) => encodeURIComponent(character)));
const escapeProperty = (text: string): string =>
  escapeData(text).replace(/[:,]/g, (character) => encodeURIComponent(character));

/** The workflow commands by which GitHub Actions annotates a line. */
function githubReport(outcome: Outcome): string {
  const commands = listed(outcome).map(({ file, range, severity, code, message }) => {
    const { line, column, endLine, endColumn } = linesAndColumns(range);
    // GitHub takes columns only for an annotation of one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = { file: withSlashes(shownPath(file)), line, endLine, ...columns, title: code };
    const list = Object.entries(properties).map(
      ([name, value]) => `${name}=${escapeProperty(String(value))}`,
    );
    return `::${severity === 'info' ? 'notice' : severity} ${list.join(',')}::${escapeData(message)}\n`;
  });
  return commands.join('');
}

export const REPORTS = new Map([
  ['text', textReport],
  ['json', jsonReport],
  ['sarif', sarifReport],
  ['github', githubReport],
]);
