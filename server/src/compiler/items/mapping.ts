import { ID_FORMAT } from '../../fhir/primitives';
import type { Checker } from '../core/checker';
import { inReadingOrder, type Declaration } from '../../source/declaration';
import { isLocal, nameOf, type Definition } from '../core/definitions';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { resolve } from '../core/names';
import { walk } from '../paths/walk';
import type { ItemRecord } from '../core/record';
import { inheritedMapping, mappingId } from '../structures/mappings';
import { inheritLostSlices } from '../structures/structure';
import { quote, replacement } from '../../source/suggestions';
import { printString } from '../../syntax/print-values';

/** A mapping with the id of an inherited one continues it, and so cannot say otherwise. */
function checkAgainstParent(checker: Checker, source: Definition): void {
  const { model, declaration, home } = checker;
  const inherited = inheritedMapping(model, declaration, source);
  if (!inherited) return;
  const known = `${nameOf(inherited.parent)} already has a mapping ${quote(mappingId(declaration))}`;
  for (const [keyword, expected] of [
    ['Title', inherited.name],
    ['Target', inherited.uri],
  ] as const) {
    const given = declaration.metadata(keyword)?.string;
    if (!given?.value || given.value === expected) continue;
    const message = `${known}, with ${expected === undefined ? `no ${keyword}` : `another ${keyword}: ${quote(expected)}`}.`;
    checker.report('invalid-mapping', home, given, message, {
      repairs: expected === undefined ? [] : [replacement(given, printString(expected))],
    });
  }
  const description = declaration.metadata('Description');
  if (!inherited.item || !description?.string?.value) return;
  const message = `This is valid FSH, but SUSHI fails on it, since ${known}. Remove the Description, or give this mapping another id.`;
  checker.report('sushi-limitation', home, description, message);
}

function checkId(checker: Checker): void {
  const { model, declaration, home } = checker;
  const id = mappingId(declaration);
  const span = declaration.metadata('Id')?.name ?? checker.nameSpan;
  const sourceOf = (mapping: Declaration): string | undefined => mapping.metadata('Source')?.name?.text;
  if (!ID_FORMAT.accepts(id))
    return checker.report(
      'invalid-id',
      home,
      span,
      `${quote(id)} is not a valid id: use ${ID_FORMAT.expected}.`,
    );
  const first = model
    .declarations('Mapping')
    .find(
      (other) =>
        inReadingOrder(other, declaration) < 0 &&
        other.name !== declaration.name &&
        mappingId(other) === id &&
        sourceOf(other) === sourceOf(declaration),
    );
  if (!first) return;
  const related = { place: first.namePlace, message: 'The first one' };
  checker.report(
    'duplicate-id',
    home,
    span,
    `${first.name} already maps ${sourceOf(first)} under the id ${quote(id)}.`,
    { related },
  );
}

export function checkMapping(checker: Checker, rules: readonly ExpandedRule[]): Partial<ItemRecord> {
  const { model, declaration, home } = checker;
  const word = declaration.metadata('Source')?.name;
  const source = word && resolve(checker, home, word, 'source').definition;
  if (declaration.name) checkId(checker);
  if (word && source && !isLocal(source)) {
    checker.report(
      'invalid-mapping',
      home,
      word,
      `The Source of a mapping must be defined in this guide, and ${nameOf(source)} is not. Make a profile of it, and map that.`,
    );
  } else if (source) {
    checkAgainstParent(checker, source);
  }
  const root = source && model.trees.open(source);
  if (!root) return {};
  inheritLostSlices(checker, source);
  checker.forEachRule(rules, ({ rule, site, steps }) => {
    walk(checker, root, steps, 'constraint');
    const system = rule.kind === 'mapping' ? rule.language?.system : undefined;
    if (system)
      checker.report('ignored-system', site, system, "Write a mapping's language as a code with no system.");
  });
  root.tree.sealed = true;
  return { root };
}
