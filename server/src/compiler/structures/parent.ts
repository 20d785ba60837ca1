// The tree that a structure starts from.
import { Element, type ElementTree } from '../../fhir/element';
import { NO_FACTS, type Origin } from '../../fhir/facts';
import type { Span, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, nameOf, type Definition } from '../core/definitions';
import type { LocalDefinition } from '../core/identity';
import { MOST_ANCESTORS } from '../core/generations';
import { mayBeInMissingPackage, resolve } from '../core/names';
import type { Queries } from '../core/queries';
import { replacement } from '../../source/suggestions';

export function parentFault(
  { declaration, model }: Pick<Checker, 'declaration' | 'model'>,
  parent: Definition,
): string | undefined {
  const type = model.definitions.typeOf(parent);
  const name = nameOf(parent);
  if (type === undefined) return undefined;
  if (
    !isLocal(parent) &&
    parent.source.role === 'lent' &&
    !(declaration.kind === 'Logical' && type === 'Base')
  ) {
    return `${name} is not part of FHIR ${model.library.release.toUpperCase()}, so it cannot be a parent here.`;
  }
  if (declaration.kind === 'Extension' && type !== 'Extension')
    return `The parent of an Extension must be Extension or another extension, not ${name}.`;
  if (declaration.kind === 'Resource' && type !== 'Resource' && type !== 'DomainResource') {
    return `The parent of a Resource must be Resource or DomainResource, not ${name}.`;
  }
  const isType =
    parent.kind !== 'profile' &&
    (parent.kind !== 'extension' || parent.id === 'Extension') &&
    !/^[a-z]\w*$/.test(type);
  return declaration.kind === 'Logical' && !isType
    ? `The parent of a Logical must be a logical model, a resource or a complex type, not ${name}.`
    : undefined;
}

function hasFaultyParent(model: Queries, structure: Definition): boolean {
  if (!isLocal(structure) || structure.declaration.kind === 'Instance') return false;
  const { declaration, baseDefinition } = structure;
  const parent = model.definitions.parentOf(structure);
  if (parent) return parentFault({ declaration, model }, parent) !== undefined;
  return baseDefinition === undefined || !mayBeInMissingPackage(model, model.withoutAlias(baseDefinition));
}

/** SUSHI builds a structure's ancestors first, and stops at one whose `Parent` is wrong. */
export function hasFaultyAncestor(model: Queries, structure: Definition): boolean {
  const { line, end } = model.definitions.lineage(structure);
  return end !== 'circle' && end !== 'limit' && line.slice(1).some((one) => hasFaultyParent(model, one));
}

function reportCircle(checker: Checker, word: Word, line: readonly Definition[]): void {
  const packaged = checker.model.definitions
    .findAll(word.text, ['resource', 'type', 'profile', 'extension'])
    .find((one) => !isLocal(one));
  const advice = packaged?.url ? ` For the ${word.text} from outside this guide, write its URL.` : '';
  const message =
    line.length === 1
      ? `${nameOf(line[0])} names itself as its parent.`
      : `These definitions are each other's parents: ${[...line, line[0]].map(nameOf).join(' → ')}.`;
  checker.report('circular-parent', checker.home, word, message + advice, {
    repairs: packaged?.url ? [replacement(word, packaged.url)] : [],
  });
}

/** Undefined where there is none that rules can be checked against. */
export function resolveParent(checker: Checker, own: LocalDefinition): Definition | undefined {
  const { definitions } = checker.model;
  const word = checker.declaration.metadata('Parent')?.name;
  const parent = word ? resolve(checker, checker.home, word, 'parent').definition : definitions.parentOf(own);
  if (!word || !parent) return parent;
  const { line, end } = definitions.lineage(own);
  if (end === 'limit') {
    const message = `${own.name} has more than ${MOST_ANCESTORS} ancestors, so it and what derives from it are not checked. Is one its own ancestor?`;
    if (definitions.ancestorCountOf(own) === MOST_ANCESTORS + 1)
      checker.report('limit-exceeded', checker.home, word, message);
    return undefined;
  }
  if (end === 'circle') {
    if (definitions.parentOf(line[line.length - 1]) === own) reportCircle(checker, word, line);
    return undefined;
  }
  const fault = parentFault(checker, parent);
  if (fault && !hasFaultyAncestor(checker.model, own))
    checker.report('invalid-parent', checker.home, word, fault);
  return fault ? undefined : parent;
}

export function startTree(checker: Checker, own: LocalDefinition, parent: Definition | undefined): Element {
  const { trees } = checker.model;
  const tree: ElementTree = { owner: own, types: trees, sealed: false };
  const base = parent && trees.sharedRoot(parent);
  const type = own.exportedType ?? own.type;
  const ownName = type?.slice(type.lastIndexOf('/') + 1);
  const name = ownName ?? base?.name ?? (own.kind === 'extension' ? 'Extension' : own.name);
  const declared = { owner: own, elementId: name, site: checker.home, span: checker.nameSpan };
  return (
    base?.overlay(tree, name, declared) ??
    new Element(tree, undefined, name, { ...NO_FACTS, uncertain: true }, declared)
  );
}

/** What an item's keywords say of its elements. */
export function describeRoot(checker: Checker, own: LocalDefinition, root: Element): void {
  const { declaration, home, model, nameSpan } = checker;
  const [title, description] = (['Title', 'Description'] as const).map(
    (one) => declaration.metadata(one)?.string,
  );
  const originAt = (span: Span | undefined, element = root): Origin =>
    checker.origin(element, home, span ?? nameSpan);
  if (own.type !== undefined) {
    const short = title?.value ?? own.name;
    root.imply({ short }, originAt(title));
    root.imply({ definition: description?.value ?? short }, originAt(description ?? title));
  }
  if (own.kind !== 'extension') return;
  if (model.settings.applyExtensionMetadataToRoot) {
    if (title?.value) root.imply({ short: title.value }, originAt(title));
    if (description?.value) root.imply({ definition: description.value }, originAt(description));
  }
  const url = root.child('url');
  if (url && own.url && !url.facts.assigned)
    url.imply({ assigned: { type: 'uri', value: own.url, exactly: true } }, originAt(nameSpan, url));
}
