// The last step of each fix, whichever check it comes from.
import { keepingComments } from '../../source/kept-comments';
import type { Fix } from '../../source/problem';

/** Keeps the comments. A fix that also changes other rules, through an argument, says so and is not preferred. */
export function madeSafe<Kind extends Pick<Fix, 'title' | 'edits' | 'certain'>>(fix: Kind): Kind {
  const shared = fix.edits.find(({ sharedParameter }) => sharedParameter !== undefined)?.sharedParameter;
  return {
    ...fix,
    edits: keepingComments(fix.edits),
    ...(shared !== undefined && { title: `${fix.title} (changes every use of {${shared}})`, certain: false }),
  };
}
