// Turns an extension's `^context` rules into the `Context:` keyword.
import { ROLES } from '../../compiler/core/names';
import { metadataEnd } from '../../compiler/for-features';
import type { Element } from '../../fhir/element';
import { contextFor } from '../../fhir/extension-contexts';
import type { ExtensionContext } from '../../fhir/library';
import type { Model } from '../../project/model';
import { lineBreakOf } from '../../syntax/token-problems';
import { editOf, removal, type Refactoring, type Row, type Selection } from './rows';
import { printContext } from '../../syntax/print';

/** An element's name, and perhaps that of its slice. */
type Part = readonly string[];

function splitExpression({ type, expression }: ExtensionContext): { target: string; parts: Part[] } {
  const cut = expression.lastIndexOf('#');
  if (cut < 0 && expression.includes('/')) return { target: expression, parts: [] };
  const names = expression.slice(cut + 1).split('.');
  const target = cut < 0 ? names[0] : expression.slice(0, cut);
  const parts =
    type === 'extension'
      ? names.map((name) => ['extension', name])
      : names.slice(1).map((name) => name.split(':'));
  return { target, parts };
}

/** The keyword resolves what it names, so it has an entry only for a context that comes out as it was written. */
function entryFor(model: Model, context: ExtensionContext): string | undefined {
  if (context.type === 'fhirpath') return printContext(context);
  const { target, parts } = splitExpression(context);
  const definition = model.definitions.find(model.withoutAlias(target), ROLES.context.kinds);
  const element = parts.reduce<Element | undefined>(
    (scope, [name, slice]) => (slice === undefined ? scope?.child(name) : scope?.child(name)?.slice(slice)),
    definition && model.trees.open(definition),
  );
  const resolved = element && contextFor(element);
  if (resolved?.type !== context.type || resolved.expression !== context.expression) return undefined;
  const path = parts.map(([name, slice]) => (slice === undefined ? name : `${name}[${slice}]`)).join('.');
  return path ? `${target}${target.includes(':') ? '#' : '.'}${path}` : target;
}

function setsContext({ rule }: Row): boolean {
  return (
    rule.kind === 'caret' &&
    !rule.path &&
    rule.indent === 0 &&
    rule.caretPath.segments[0]?.name.text === 'context'
  );
}

export function contextKeyword(selection: Selection): Refactoring | undefined {
  const { project, declaration, text, rows, from, to } = selection;
  if (declaration.kind !== 'Extension' || !rows.slice(from, to).some(setsContext)) return undefined;
  const { model } = project;
  const { contexts = [], rules, indexes } = model.recordOf(declaration);
  const own = rows.filter(setsContext);
  const applied = rules.filter(
    ({ caretSteps, hasPath }) => !hasPath && caretSteps[0]?.segment.name.text === 'context',
  );
  // Each entry has its type and its expression, in the order of the list, and nothing else.
  const isPlain = applied.every(({ caretSteps: [list, member, ...more] }, at) => {
    const index = indexes.get(list) ?? Number(list.segment.brackets.at(0)?.text ?? 0);
    return (
      index === Math.floor(at / 2) &&
      more.length === 0 &&
      /^(type|expression)$/.test(member?.segment.name.text)
    );
  });
  const isAll =
    own.length === applied.length && own.length === 2 * contexts.length && contexts.every(({ site }) => site);
  if (!isPlain || !isAll || declaration.metadata('Context')) return undefined;
  const entries = contexts.map((context) => (context.isFaulty ? undefined : entryFor(model, context)));
  if (entries.includes(undefined)) return undefined;
  const at = metadataEnd(declaration.item.runs[0], declaration.item.header.end);
  const keyword = { start: at, end: at, text: `${lineBreakOf(text)}Context: ${entries.join(', ')}` };
  return {
    title: 'Turn the ^context rules into Context:',
    kind: 'rewrite',
    edits: [keyword, ...own.map((row) => removal(text, row))].map((edit) =>
      editOf(selection, edit, edit.text),
    ),
  };
}
