// A remedy speaks of JSON. This turns it into edits of the FSH.
import type { Queries } from '../../compiler/core/queries';
import { repairIn } from '../../compiler/fhirpath/string-offsets';
import { removeLine } from '../../compiler/keywords/metadata';
import { placeholderRules } from '../../compiler/values/placeholders';
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import type { Json } from '../../fhir/resources';
import type { Declaration } from '../../source/declaration';
import { lineEndOf, runOf, textAt, type Site } from '../../source/places';
import type { Edit } from '../../source/problem';
import type { Repair } from '../../source/reporter';
import { writtenEdit } from '../../source/written-edits';
import { tailEnd } from '../../syntax/characters';
import { printAssignment } from '../../syntax/print';
import { printCode, printString } from '../../syntax/print-values';
import type { Span, StringValue } from '../../syntax/tree';
import type { Mend, Remedy } from '../../validation/core/finding';
import { land, type Landing } from './landing';
import { valuePartOf } from './value-parts';

export type ParameterMend = Extract<Mend, { kind: 'parameter' }>;

export interface PlacedRemedy {
  readonly title: string;
  readonly edits: readonly Edit[];
  readonly parameters: readonly ParameterMend[];
  readonly certain: boolean;
}

function editAt(site: Site, edit: Span & { readonly text: string }): Edit[] | undefined {
  const written = writtenEdit(site, edit);
  return written && [written];
}

function removal(landing: Landing): Edit[] | undefined {
  const { source, path, built } = landing;
  if (!source?.value || !landing.isExact) return undefined;
  const { site, span, value } = source;
  const isDisplay = value.kind !== 'string' && (path.at(-1) === 'display' || path.at(-1) === 'unit');
  const part = isDisplay && valuePartOf(landing)?.span;
  if (part) {
    const start = value.start + textAt(site, { start: value.start, end: part.start }).trimEnd().length;
    return editAt(site, { start, end: part.end, text: '' });
  }
  const givesOnlyThis =
    typeof valueAtPath(built.json, path) === 'object' ||
    !/^(code|quantity|ratio)$/.test(value.kind) ||
    (value.kind === 'code' && !value.system);
  const { rules } = runOf(site);
  const at = rules.findIndex(({ start, end }) => start <= span.start && span.end <= end);
  // The rules after it may count on its soft index or its path.
  const isLeanedOn =
    at < 0 || textAt(site, rules[at]).includes('[+]') || rules[at + 1]?.indent > rules[at].indent;
  return site.insert || isLeanedOn || !givesOnlyThis ? undefined : [removeLine(site.run, rules[at])];
}

/** The type's code for the value that would be at a path. */
function typeAt(model: Queries, { built }: Landing, path: JsonPath): string | undefined {
  let element: Element | undefined;
  let code: string | undefined;
  for (const [depth, key] of path.entries()) {
    if (typeof key === 'number') continue;
    const holder = valueAtPath(built.json, path.slice(0, depth));
    if (isObject(holder) && typeof holder.resourceType === 'string')
      element = model.trees.openType(holder.resourceType);
    else if (element?.isChoice && code) element = model.trees.openType(code);
    const choice = element?.choiceFor(key);
    element = choice?.choice ?? element?.child(key);
    code = (choice?.type ?? element?.onlyType)?.code;
  }
  return code;
}

function leavesOf(value: Json | undefined, path: JsonPath): [JsonPath, string | number | boolean][] {
  if (Array.isArray(value)) return value.flatMap((entry, at) => leavesOf(entry, [...path, at]));
  if (isObject(value))
    return Object.entries(value).flatMap(([key, entry]) => leavesOf(entry, [...path, key]));
  return value === undefined || value === null ? [] : [[path, value]];
}

function addition(model: Queries, landing: Landing, value: Json): Edit[] | undefined {
  const { source, path, built, declaration } = landing;
  const written = source?.value;
  const takesDisplay =
    written &&
    /^(code|quantity|reference)$/.test(written.kind) &&
    /^(display|unit)$/.test(String(path.at(-1)));
  if (takesDisplay && typeof value === 'string')
    return editAt(source.site, { start: written.end, end: written.end, text: ` ${printString(value)}` });
  const lines = leavesOf(value, path).map(([at, leaf]) => {
    const literal =
      typeof leaf !== 'string'
        ? String(leaf)
        : typeAt(model, landing, at) === 'code'
          ? printCode(leaf)
          : printString(leaf);
    return printAssignment(built.fshPathOf(at), literal);
  });
  return appended(declaration, lines);
}

function placeholder(
  model: Queries,
  { built, declaration, path }: Landing,
  element: Element,
): Edit[] | undefined {
  const lines = placeholderRules(model, element, built.fshPathOf(path));
  return lines.length > 0 ? appended(declaration, lines) : undefined;
}

function appended(declaration: Declaration, lines: readonly string[]): Edit[] {
  const run = declaration.item.runs.at(-1)!;
  const last = Math.max(run.rules.at(-1)?.end ?? 0, run.metadata.at(-1)?.end ?? 0);
  const end = tailEnd(run.text, last);
  return [{ run, start: end, end, text: lines.map((line) => lineEndOf(run) + line).join('') }];
}

function editsOf(model: Queries, declaration: Declaration, mend: Mend): Edit[] | undefined {
  if (mend.kind === 'parameter') return [];
  const landing = land(model, declaration, mend.path, true);
  if (!landing) return undefined;
  if (mend.kind === 'remove') return removal(landing);
  if (mend.kind === 'add') return addition(model, landing, mend.value);
  if (mend.kind === 'placeholder') return placeholder(model, landing, mend.element);
  const { source } = landing;
  const part = valuePartOf(landing);
  if (!part || !source) return undefined;
  const isText = source.value?.kind === 'string' && typeof mend.value === 'string';
  const narrow = isText && changedPiece(source.site, source.value as StringValue, mend.value as string);
  return (narrow && editAt(source.site, narrow)) || editAt(source.site, part.rewrite(mend.value));
}

/** Only what differs is rewritten, so that a string keeps its layout and its parameters. */
function changedPiece(site: Site, string: StringValue, wanted: string): Repair['edits'][number] | undefined {
  const { value } = string;
  // One character at least must go, since an empty piece stands for the whole string.
  const most = Math.min(value.length - 1, wanted.length);
  let [start, kept] = [0, 0];
  while (start < most && value[start] === wanted[start]) start++;
  while (start + kept < most && value.at(-1 - kept) === wanted.at(-1 - kept)) kept++;
  const edit = { start, end: value.length - kept, text: wanted.slice(start, wanted.length - kept) };
  if (value === '' || /[\r\n\p{Cs}]/u.test(edit.text + value.slice(edit.start, edit.end))) return undefined;
  return repairIn(site, string, { title: '', edits: [edit] }).edits[0];
}

/** Undefined where some part of it cannot be written as FSH. `home` is the item that shows the finding. */
export function placeRemedy(
  model: Queries,
  validated: Declaration,
  home: Declaration,
  { title, mends, certain = false }: Remedy,
): PlacedRemedy | undefined {
  const each = mends.map((mend) => editsOf(model, validated, mend));
  if (each.includes(undefined)) return undefined;
  const edits = each.flatMap((found) => found ?? []);
  return {
    title,
    edits,
    parameters: mends.filter((mend) => mend.kind === 'parameter'),
    // An edit in a rule set reaches its other users too.
    certain: certain && edits.every(({ run }) => home.item.runs.includes(run)),
  };
}
