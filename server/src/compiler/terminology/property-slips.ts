// In a code system, `* title "T"` and `* red = "Red"` are each one slip away from both a concept and a caret rule.
// The syntax cannot tell which was meant. FHIR's property names can.
import { withoutPreferredFix, type Problem } from '../../source/problem';
import type { Rule } from '../../syntax/tree';
import type { Queries } from '../core/queries';

/** The rule's path with its first letter in lower case, if it starts with a property of this kind of item. */
function propertyIn({ trees }: Queries, kind: string, { path, indent }: Rule): string | undefined {
  const lower = (text: string): string => text.replace(/^./, (first) => first.toLowerCase());
  const name = lower(path?.segments.at(0)?.name.text ?? '');
  const root = trees.openType(kind);
  const concept =
    kind === 'CodeSystem'
      ? root?.child('concept')
      : root?.child('compose')?.child('include')?.child('concept');
  const holder = indent > 0 ? concept : root;
  return path && (holder?.child(name) ?? holder?.choiceFor(name)) ? lower(path.text) : undefined;
}

/** The problem, with no preferred fix where that fix would be a guess. */
export function withoutGuess(model: Queries, kind: 'CodeSystem' | 'ValueSet', problem: Problem): Problem {
  const { code, place, fixes } = problem;
  if (!fixes.some(({ certain }) => certain)) return problem;
  const { run } = place;
  const rule = run.rules.find(({ start, end }) => start <= place.start && place.end <= end);
  if (!rule?.path) return problem;
  const property = propertyIn(model, kind, rule);
  const guessed = withoutPreferredFix(problem);
  if (code === 'misplaced-rule') return property === rule.path.text ? problem : guessed;
  if (code !== 'missing-part' || rule.kind !== 'path' || property === undefined) return problem;
  const { start, end, text } = rule.path;
  const edits = [{ run, start, end, text: `^${property} =` }];
  return {
    ...problem,
    message: `To set the property ${property}, write ^${property} = before its value. For a code, write #${text}.`,
    fixes: [{ title: `Change to ^${property} =`, edits, certain: false }, ...guessed.fixes],
  };
}
