import {
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  stringify,
  type Pair,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import type { ConfigEdit } from './configuration';
import { packageIdOf } from './dependencies';
import { parseLeniently } from './lenient-yaml';

/**
 * The edits that declare a dependency and leave the rest of the text as it is.
 * There are none if it is declared already, or if the text is too broken to tell where it belongs.
 */
export function addDependency(text: string, id: string, version: string): ConfigEdit[] {
  return addEntry(text, 'dependencies', { [id]: version }, ({ key }) =>
    packageIdOf(String(key)) === id ? [] : undefined,
  );
}

/** The edits that give a parameter one more value. */
export function addParameter(text: string, name: string, value: string): ConfigEdit[] {
  return addEntry(text, 'parameters', { [name]: value }, ({ key, value: present }, map) => {
    if (String(key) !== name) return undefined;
    if (!isNode(present) || !present.range) return [];
    const item = stringify(value, { lineWidth: 0 }).trimEnd();
    const [start, end] = present.range;
    if (isSeq(present) && present.flow) return [appendInFlow(present, JSON.stringify(value))];
    if (isSeq(present))
      return [insertLines(text, contentEnd(present), [`${indentOf(text, present)}- ${item}`])];
    if (!isScalar(present)) return [];
    const values = present.value === null ? [value] : [String(present.value), value];
    if (map.flow) return [{ start, end, text: ` ${JSON.stringify(values)}` }];
    const lines = stringify(values, { lineWidth: 0 }).trimEnd().split('\n');
    const added = insertLines(
      text,
      end,
      lines.map((line) => `${indentOf(text, map)}  ${line}`),
    );
    return [{ start: text.slice(0, start).replace(/[ \t]+$/, '').length, end, text: '' }, added];
  });
}

/** `extend` gives the edits for an entry of the section that has the same key, and nothing for any other. */
function addEntry(
  text: string,
  sectionName: string,
  member: Record<string, string>,
  extend: (entry: Pair, section: YAMLMap) => ConfigEdit[] | undefined,
): ConfigEdit[] {
  const { contents: root, errors } = parseLeniently(text).document;
  if (errors.length > 0) return [];
  const entry = stringify(member, { lineWidth: 0 }).trimEnd();
  if (!isMap(root)) return root ? [] : [insertLines(text, text.length, [`${sectionName}:`, `  ${entry}`])];

  const indent = indentOf(text, root);
  const nested = root.items.map(({ value }) => value).find((value) => isMap(value) && !value.flow);
  const innerIndent = isMap(nested) ? indentOf(text, nested) : `${indent}  `;
  const section: Pair | undefined = root.items.find(({ key }) => isScalar(key) && key.value === sectionName);
  if (!section) {
    if (root.flow) return [appendInFlow(root, `${sectionName}: { ${entry} }`)];
    return [insertLines(text, contentEnd(root), [`${indent}${sectionName}:`, innerIndent + entry])];
  }

  const { value } = section;
  if (isMap(value)) {
    const extended = value.items.map((item) => extend(item, value)).find((edits) => edits !== undefined);
    if (extended) return extended;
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

function indentOf(text: string, map: YAMLMap | YAMLSeq): string {
  const start = map.range?.[0] ?? 0;
  return /^ */.exec(text.slice(text.lastIndexOf('\n', start) + 1))![0];
}

/** Where the last value ends. The range of a block collection also takes in the comments after it. */
function contentEnd(node: unknown): number {
  if (isPair(node)) return contentEnd(node.value ?? node.key);
  if (isCollection(node) && !node.flow) return contentEnd(node.items.at(-1));
  return (isNode(node) && node.range?.[1]) || 0;
}

function appendInFlow(map: YAMLMap | YAMLSeq, entry: string): ConfigEdit {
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
