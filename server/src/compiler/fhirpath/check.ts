// FHIRPath in quoted contexts and in invariants. SUSHI reads none of it, so every fault is a warning.
import type { Element } from '../../fhir/element';
import type { Span, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { label } from '../paths/label';
import { textAt, writtenAt, type Site } from '../../source/places';
import { didYouMean, nearest, quote, replacements } from '../../source/suggestions';
import { MemberWalk } from './members';
import { offsetIn, parseFhirPath } from './parse';

type Expression = Span & { readonly value: string };

/** Where a piece of the expression stands in the string as written, whose escapes and indents shift it. */
function spanIn(site: Site, expression: Expression, offset: number, text: string): Span {
  const written = textAt(site, expression);
  let at = -1;
  for (
    let found = expression.value.indexOf(text);
    text && found >= 0 && found <= offset;
    found = expression.value.indexOf(text, found + 1)
  ) {
    at = written.indexOf(text, at + 1);
    if (at < 0) break;
  }
  return at < 0
    ? { start: expression.start, end: expression.end }
    : { start: expression.start + at, end: expression.start + at + text.length };
}

/** `use` is the `obeys` that applies an invariant. The fault then stands there, since it depends on the element. */
export function checkMembers(
  checker: Checker,
  site: Site,
  expression: Expression,
  focus?: Element,
  use?: { site: Site; word: Word },
): void {
  const { tree, fault } = parseFhirPath(expression.value);
  const walk = new MemberWalk(checker.model);
  if (tree) walk.visit(tree, focus?.sealedView());
  for (const { node, name, scope, element } of walk.members) {
    const word = {
      ...spanIn(site, expression, node.start ? offsetIn(expression.value, node.start) : 0, name),
      text: name,
    };
    checker.mentions.push({ kind: 'element', mode: 'fhirpath', site, word, scope, element });
    // A profile may have removed the type that an inherited invariant asks about.
    if (
      element ||
      fault ||
      scope.children().some((child) => child.isChoice && name.startsWith(child.name.slice(0, -'[x]'.length)))
    )
      continue;
    const near = nearest(
      name,
      scope.children().map((child) => child.name.replace('[x]', '')),
    );
    const message = `${label(scope)} has no element ${quote(name)}${use ? `, which the expression of ${use.word.text} asks for` : ''}.${didYouMean(near)}`;
    const place = writtenAt(site, word);
    const repairs = place.exact
      ? replacements(word, name, near).map((repair) => ({
          ...repair,
          edits: repair.edits.map(({ text }) => ({ ...place, text })),
        }))
      : [];
    checker.report('invalid-fhirpath', use?.site ?? site, use?.word ?? word, message, {
      repairs,
      related: use && { place, message: 'In the expression' },
    });
  }
}

/** An invariant's members are checked where it is obeyed. */
export function checkFhirPath(
  checker: Checker,
  site: Site,
  expression: Expression,
  of: 'context' | 'invariant',
): void {
  const { fault } = parseFhirPath(expression.value);
  if (fault) {
    const [token] = expression.value.slice(fault.offset).split(/\s/, 1);
    checker.report(
      'invalid-fhirpath',
      site,
      spanIn(site, expression, fault.offset, token),
      `This is not valid FHIRPath: ${fault.message}.`,
    );
  }
  if (of === 'context') checkMembers(checker, site, expression);
}
