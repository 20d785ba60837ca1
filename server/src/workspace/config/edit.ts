import { isCollection, isMap, isNode, isPair, isScalar, stringify, type Pair, type YAMLMap } from 'yaml';
import type { ConfigEdit } from './configuration';
import { packageIdOf } from './dependencies';
import { parseLeniently } from './lenient-yaml';

export { xverVersion } from '../packages/versions';

const SECTION = 'dependencies';

/**
 * The edits that declare a dependency and leave the rest of the text as it is.
 * There are none if it is declared already, or if the text is too broken to tell where it belongs.
 */
export function addDependency(text: string, id: string, version: string): ConfigEdit[] {
  const { contents: root, errors } = parseLeniently(text).document;
  if (errors.length > 0) return [];
  const entry = stringify({ [id]: version }, { lineWidth: 0 }).trimEnd();
  if (!isMap(root)) return root ? [] : [insertLines(text, text.length, [`${SECTION}:`, `  ${entry}`])];

  const indent = indentOf(text, root);
  const nested = root.items.map(({ value }) => value).find((value) => isMap(value) && !value.flow);
  const innerIndent = isMap(nested) ? indentOf(text, nested) : `${indent}  `;
  const section: Pair | undefined = root.items.find(({ key }) => isScalar(key) && key.value === SECTION);
  if (!section) {
    if (root.flow) return [appendInFlow(root, `${SECTION}: { ${entry} }`)];
    return [insertLines(text, contentEnd(root), [`${indent}${SECTION}:`, innerIndent + entry])];
  }

  const { value } = section;
  if (isMap(value)) {
    if (value.items.some(({ key }) => packageIdOf(String(key)) === id)) return [];
    return [
      value.flow
        ? appendInFlow(value, entry)
        : insertLines(text, contentEnd(value), [indentOf(text, value) + entry]),
    ];
  }
  const isEmpty = isScalar(value) ? !value.value : isCollection(value) && value.items.length === 0;
  if (!isEmpty || !isNode(value) || !value.range) return [];
  const [start, end] = value.range;
  if (root.flow) return [{ start, end, text: ` { ${entry} }` }];
  const added = insertLines(text, end, [innerIndent + entry]);
  if (start === end) return [added];
  // A written "null" or "[]" goes, with the spaces before it.
  return [{ start: text.slice(0, start).replace(/[ \t]+$/, '').length, end, text: '' }, added];
}

function indentOf(text: string, map: YAMLMap): string {
  const start = map.range?.[0] ?? 0;
  return /^ */.exec(text.slice(text.lastIndexOf('\n', start) + 1))![0];
}

/** Where the last value ends. The range of a block collection also takes in the comments after it. */
function contentEnd(node: unknown): number {
  if (isPair(node)) return contentEnd(node.value ?? node.key);
  if (isCollection(node) && !node.flow) return contentEnd(node.items.at(-1));
  return (isNode(node) && node.range?.[1]) || 0;
}

function appendInFlow(map: YAMLMap, entry: string): ConfigEdit {
  const last = map.items.at(-1);
  const at = last ? contentEnd(last) : (map.range?.[0] ?? 0) + 1;
  return { start: at, end: at, text: last ? `, ${entry}` : ` ${entry} ` };
}

/** Inserts below the line on which content ends at `offset`. */
function insertLines(text: string, offset: number, lines: string[]): ConfigEdit {
  const lineBreak = text.includes('\r\n') ? '\r\n' : '\n';
  const lineEnd = text.indexOf('\n', offset - 1);
  const at = lineEnd < 0 ? text.length : lineEnd + 1;
  const lead = lineEnd < 0 && text !== '' ? lineBreak : '';
  return { start: at, end: at, text: lead + lines.join(lineBreak) + lineBreak };
}
