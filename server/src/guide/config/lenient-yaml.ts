// SUSHI's YAML parser accepts some text that the standard, and so our parser, does not. Such text is mended
// before it is parsed, always by as many characters as it had, so that offsets hold for the original.
import { isScalar, parseDocument, visit, type Document, type YAMLError } from 'yaml';
import { configProblem, type ConfigProblem } from './configuration';

const MAX_REPAIRS = 50;
const LONE_RETURN = /\r(?!\n)/g;
const TABS_BEFORE_NOTHING = /^(?:[ \t]*\t *(?=\r?$)|\t[ \t]*(?=#))/gm;
const BEFORE_RESERVED_START = /[:-][ \t]+(?=[,%\]}]|[|>](?![-+\d]*(\s+#|\s*$)))/;
const FLOW_TOKEN = /"(?:[^"\\]|\\[^])*"|(?<!\w)'[^']*'|(?<=\s)#.*|[[\]{}\r\n]/g;

interface Repair {
  readonly start: number;
  readonly replacement: string;
  readonly advice: string;
}

export function parseLeniently(original: string): { document: Document; warnings: ConfigProblem[] } {
  const written = original.replace(LONE_RETURN, '\n');
  let text = written.replace(TABS_BEFORE_NOTHING, (blank) => '\n'.repeat(blank.length));
  const warnings: ConfigProblem[] = [];
  for (;;) {
    const document = parseDocument(text, { prettyErrors: false });
    const [error] = document.errors;
    const repair = error && (joinFlowLines(text, error, document) ?? maskReservedStart(text, error));
    if (!repair || warnings.length === MAX_REPAIRS) {
      if (text !== written) restoreValues(document, written, text);
      return { document, warnings };
    }
    const { start, replacement, advice } = repair;
    text = text.slice(0, start) + replacement + text.slice(start + replacement.length);
    warnings.push(
      configProblem(
        'config-lax-syntax',
        { start, end: start + 1 },
        `This is not standard YAML, and may be misread. ${advice}`,
      ),
    );
  }
}

/** The values go into the ImplementationGuide, so they must not keep a trace of the mending. */
function restoreValues(document: Document, written: string, mended: string): void {
  visit(document, {
    Scalar(_key, scalar) {
      const [start, end] = scalar.range ?? [0, 0];
      const source = written.slice(start, end);
      if (typeof scalar.value !== 'string' || source === mended.slice(start, end)) return;
      const isBlock = scalar.type === 'BLOCK_LITERAL' || scalar.type === 'BLOCK_FOLDED';
      // A line of tabs is a part of a block, and elsewhere it is an empty line.
      const indent = /\n( +)\S/.exec(source)?.[1] ?? '';
      const lines = source
        .replace(/\n\s*\t\s*(#.*)?$/, '\n')
        .replace(/^( *)(\t[ \t]*)(?=\r?$)/gm, (_line, spaces: string, tabs: string) =>
          isBlock ? spaces.padEnd(indent.length) + tabs : '',
        );
      const { contents, errors } = parseDocument(mended[start] + lines.slice(1));
      if (errors.length === 0 && isScalar(contents)) scalar.value = contents.value;
      if (mended[start] !== written[start]) scalar.value = written[start] + String(scalar.value).slice(1);
    },
  });
}

function maskReservedStart(text: string, { pos: [at] }: YAMLError): Repair | undefined {
  const lineStart = text.lastIndexOf('\n', at - 1) + 1;
  const before = BEFORE_RESERVED_START.exec(text.slice(lineStart).split('\n', 1)[0]);
  if (!before) return undefined;
  const start = lineStart + before.index + before[0].length;
  return { start, replacement: '_', advice: `Put a value that starts with "${text[start]}" in quotes.` };
}

function joinFlowLines(text: string, { code, pos: [at] }: YAMLError, document: Document): Repair | undefined {
  if (code !== 'BAD_INDENT') return undefined;
  let start = -1;
  visit(document, {
    Collection(_key, { flow, range }) {
      if (flow && range && range[0] < at) start = range[0];
      return flow ? visit.SKIP : undefined;
    },
  });
  if (start < 0) return undefined;

  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(FLOW_TOKEN)) {
    if (token === '[' || token === '{') depth++;
    if ((token !== ']' && token !== '}') || --depth > 0) continue;
    if (start + index < at) return undefined;
    const replacement = text
      .slice(start, start + index)
      .replace(FLOW_TOKEN, (each) => (/^[#\r\n]/.test(each) ? ' '.repeat(each.length) : each));
    const advice = 'Indent the lines inside these brackets further than their key.';
    return text.startsWith(replacement, start) ? undefined : { start, replacement, advice };
  }
  return undefined;
}
