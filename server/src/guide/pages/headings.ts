// The anchors that a heading gives.
import type { Span } from '../config/configuration';
import type { Anchor } from './outline';

/** Kramdown's id of a Markdown heading, in the GitHub style that Jekyll selects. */
export function headingId(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{Nd}\p{Nl}\p{Pc}\- \t]/gu, '')
    .replace(/[ \t]/g, '-');
}

/** The name that the Publisher's link checker takes any heading to have, whatever its id. */
export function checkerName(text: string): string {
  return text
    .replace(/[/\\]/g, '')
    .replace(/[-& +$,:;=?@"#{}()[\]|^~`%!'<>.*]+/g, '-')
    .replace(/-$/, '')
    .toLowerCase()
    .trim();
}

export function headingAlias(heading: string, { start, end }: Span): Anchor {
  return { start, end, heading, name: checkerName(heading), isAlias: true };
}
