// Convert to FSH and Paste as FSH. The editor makes the changes, so that its user can undo them.
import { Range, TextEdit, type Position } from 'vscode-languageserver-types';
import type { FshConversion } from '../../features/common/conversion-types';
import { lineEnd, tailEnd } from '../../syntax/characters';
import { runsOf } from '../../syntax/locate';
import { contains, joined } from '../files/uris';
import type { Guide, GuideFile } from '../guide';
import type { Host } from '../host';
import { sourceFolderOf } from '../layout';
import { Input, type Conversion, type ConvertOptions } from './convert';
import { gather } from './inputs';

export type OnProgress = ConvertOptions['onProgress'];

/** The editor has its own way to download a guide's packages. */
const QUIETLY = { downloads: false, onNote: (): void => undefined };

export function fshOf({ files }: Conversion): string {
  return [...files.values()].join('\n');
}

function problemsOf({ resources }: Conversion): string[] {
  return resources.flatMap(({ source, line, problems, notes }) =>
    [...problems, ...notes].map((problem) => `${source}${line ? `, line ${line}` : ''}: ${problem}`),
  );
}

async function inputFor(
  host: Host,
  guide: Guide | undefined,
  inputs: Parameters<typeof gather>[1],
): Promise<Input> {
  while (guide?.indexing) await guide.indexing;
  return Input.read(host, await gather(host, inputs, QUIETLY), guide?.setup.library.release);
}

/** Predefined files are replaced, unless their FSH would lose something. Other files stay, and their FSH is shown. */
export async function convertFiles(
  host: Host,
  guides: readonly Guide[],
  files: readonly { readonly uri: string; readonly text: string }[],
  onProgress?: OnProgress,
): Promise<FshConversion> {
  const holding = guides.filter(
    ({ root }) => root !== undefined && files.every(({ uri }) => contains(root, uri)),
  );
  const [guide] = holding.sort((a, b) => b.uri.length - a.uri.length);
  const input = await inputFor(host, guide, files);
  const mayReplace =
    guide !== undefined && guide.setup.isConfigured && files.every(({ uri }) => guide.predefined.has(uri));
  const options = { ...QUIETLY, onProgress, isPreview: !mayReplace };
  const conversion = await (guide ? input.forGuide(guide, options) : input.forAnyGuide(options));
  const problems = problemsOf(conversion);
  if (!mayReplace || conversion.replaced.length < files.length)
    return { problems, text: fshOf(conversion) || undefined };
  const folder = sourceFolderOf(host.files, guide.uri);
  const create = [...conversion.files].map(([path, text]) => ({ uri: joined(folder, path), text }));
  return { problems, replacement: { create, remove: conversion.replaced } };
}

/** At the cursor if that is on an empty line between items, and else below the item that it is in. */
function insertion({ guide, uri }: GuideFile, position: Position, fsh: string): TextEdit | undefined {
  const file = guide.project.file(uri);
  if (!file) return undefined;
  const { document, tree } = file;
  const cursor = document.offsetAt(position);
  const runs = runsOf(tree);
  const item = runs.findLast(({ runStart }) => runStart <= cursor)?.item;
  const ends = runs
    .filter((placed) => placed.item === item)
    .flatMap(({ run, runStart }, at) =>
      [
        ...(at === 0 && item ? [item.header] : []),
        ...run.metadata,
        ...run.rules,
        ...run.comments.filter(({ start }) => runStart + start < cursor),
      ].map(({ end }) => runStart + end),
    );
  const last = ends.reduce((most, end) => Math.max(most, end), 0);
  const offset = last >= cursor && last > 0 ? tailEnd(tree.text, last) : lineEnd(tree.text, cursor);
  const [before, after] = [tree.text.slice(0, offset), tree.text.slice(offset)].map((text) =>
    text.replaceAll('\r', ''),
  );
  const breaksIn = (gap: string): number => Math.min(2, gap.split('\n').length - 1);
  const lead = before.trim() ? 2 - breaksIn(before.slice(before.trimEnd().length)) : 0;
  const trail = (after.trim() ? 2 : 1) - breaksIn(after.slice(0, after.length - after.trimStart().length));
  const text = '\n'.repeat(lead) + fsh.trimEnd() + '\n'.repeat(Math.max(0, trail));
  const at = document.positionAt(offset);
  return TextEdit.replace(
    Range.create(at, at),
    tree.text.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text,
  );
}

export async function pasteResource(
  file: GuideFile,
  position: Position,
  text: string,
  onProgress?: OnProgress,
): Promise<FshConversion> {
  const { guide } = file;
  const input = await inputFor(guide.host, guide, [{ label: 'The clipboard', text }]);
  const conversion = await input.forGuide(guide, { ...QUIETLY, onProgress });
  const fsh = fshOf(conversion);
  return { problems: problemsOf(conversion), edit: fsh ? insertion(file, position, fsh) : undefined };
}
