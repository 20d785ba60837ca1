import { jsonFindings, linesAndColumns } from '../workspace/service';
import { listed, type Outcome } from './findings';
import { sarifReport } from './sarif-report';
import { printable, printableJson, shownPath, withSlashes } from './terminal';
import { textReport } from './text-report';

function jsonReport({ folder, findings }: Outcome): string {
  return printableJson(jsonFindings(folder, findings));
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
