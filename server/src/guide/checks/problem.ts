import type { ConfigEdit, Span } from '../config/configuration';
import type { SiteCode } from './codes';

export interface SiteFix {
  readonly title: string;
  readonly edits: readonly ConfigEdit[];
  /** The file that the edits are for, where it is not the one with the problem. */
  readonly path?: string;
  /** It is what the author meant, so `check --fix` may apply it. */
  readonly isCertain: boolean;
}

/** The span and the edits are offsets in one file. */
export interface SiteProblem extends Span {
  readonly code: SiteCode;
  readonly message: string;
  readonly fixes: readonly SiteFix[];
}

export function siteProblem(
  code: SiteCode,
  { start, end }: Span,
  message: string,
  ...fixes: SiteFix[]
): SiteProblem {
  return { code, start, end, message, fixes };
}

export function changeTo({ start, end }: Span, text: string, isCertain: boolean): SiteFix {
  return { title: `Change to ${text}`, edits: [{ start, end, text }], isCertain };
}

/** For a problem of a whole file. */
export function firstLineOf(text: string): Span {
  const line = /\S.*/.exec(text);
  return { start: line?.index ?? 0, end: line ? line.index + Math.min(line[0].length, 200) : 0 };
}
