import { escapeCode } from '../../syntax/print-values';
import type { Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import type { Site } from '../../source/places';
import { didYouMean, nearest, quote, replacements } from '../../source/suggestions';
import { codesOf, type CodeInfo } from './content';

export function* codeNames(codes: Iterable<CodeInfo>): Generator<string> {
  for (const { code } of codes) yield code;
}

/** Whether the code may be right. Only the project's own, complete systems are held to their concepts. */
export function checkLocalCode(
  checker: Checker,
  site: Site,
  code: Word,
  system: Definition | undefined,
): boolean {
  if (!system || !isLocal(system)) return true;
  const list = codesOf(checker.model, system);
  if (!list.isComplete || list.get(code.text)) return true;
  const near = nearest(code.text, list.candidates(code.text));
  const repairs = replacements(code, code.text, near.map(escapeCode));
  const related = { place: system.declaration.namePlace, message: 'The code system' };
  checker.report(
    'unknown-code',
    site,
    code,
    `${system.name} has no code ${quote(code.text)}.${didYouMean(near)}`,
    { repairs, related },
  );
  return false;
}
