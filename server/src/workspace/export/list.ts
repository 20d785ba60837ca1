// The list of the files that exports wrote into a folder. Only a listed file is ever removed.
//
// Version 2 starts with "# fsh-export 2". Each "# guide PATH", with the guide's path from the folder, is followed
// by the names of that guide's files, one to a line. Version 1 has names alone, so their guide is unknown.
import { UserError } from '../files/user-error';

/** It does not end in .json, or the Publisher would load it. */
export const EXPORT_LIST = '.fsh-export';
export const UNKNOWN_GUIDE = '';
const VERSION = 2;

/** Names of files, by the guide that wrote them. */
export type ExportList = Map<string, string[]>;

/** A list may be damaged or come from a stranger's repository, so only plain names of resources count. */
export function isResourceFileName(name: unknown): name is string {
  return typeof name === 'string' && /^[^./\\:\p{Cc}][^/\\:\p{Cc}]*\.json$/u.test(name);
}

export function parseList(text: string): ExportList {
  if (Number(/^# fsh-export (\d+)/.exec(text)?.[1]) > VERSION)
    throw new UserError(
      `${EXPORT_LIST} was written by a newer release. Update this one. Nothing was written.`,
    );
  let names: string[] = [];
  const list: ExportList = new Map([[UNKNOWN_GUIDE, names]]);
  for (const line of text.split(/\r?\n/)) {
    const guide = /^# guide (.+)/.exec(line)?.[1];
    if (guide !== undefined) list.set(guide, (names = list.get(guide) ?? []));
    else if (isResourceFileName(line)) names.push(line);
  }
  return list;
}

export function printList(list: ExportList): string {
  const lines = [...list.keys()].sort().flatMap((guide) => {
    const names = list.get(guide)!.toSorted();
    return guide === UNKNOWN_GUIDE || names.length === 0 ? names : [`# guide ${guide}`, ...names];
  });
  return lines.length === 0 ? '' : [`# fsh-export ${VERSION}`, ...lines, ''].join('\n');
}
