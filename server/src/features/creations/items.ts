// New items, each with what it needs to pass the checks.
import { isLocal } from '../../compiler/core/definitions';
import type { NameMention } from '../../compiler/core/record';
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { ID_FORMAT } from '../../fhir/primitives';
import { chainOf, extensionUrlOf } from '../../fhir/relatives';
import type { Model } from '../../project/model';
import type { Fix } from '../../source/problem';
import { printItem, type ItemParts, type RuleParts } from '../../syntax/print';
import { printString } from '../../syntax/print-values';
import { capitalised, freeName, placeItem, wordsOf } from '../common/placement';
import { conceptRule } from './code';
import { creation, type Missing } from './missing';

const LONGEST_ID = 60;

/** The word stays what finds the item: its name, or its id where it is written like one. */
function headerOf({ definitions }: Model, kind: ItemParts['kind'], word: string): ItemParts {
  const words = wordsOf(word);
  const isTaken = (key: string): boolean => definitions.local.get(key).length > 0;
  const isId = ID_FORMAT.accepts(word) && /^[a-z]|^[A-Z].*[-.]/.test(word);
  const name = isId ? freeName(words.map(capitalised).join(''), isTaken) : word;
  const stem = words
    .join('-')
    .toLowerCase()
    .replace(/[^a-z\d-]/g, '')
    .slice(0, LONGEST_ID);
  const title = words.map(capitalised).join(' ');
  const id = isId ? word : freeName(stem || 'id', isTaken);
  return { kind, name, keywords: { Id: id, Title: title, Description: 'TODO' } };
}

/** The element as its resource or data type has it, so that the extension is not tied to one profile. */
function contextOf(model: Model, host: Element): string {
  const chain = chainOf(host);
  const url = host.isExtensionList ? extensionUrlOf(host) : undefined;
  if (url?.includes(':')) return url;
  const { owner } = host.tree;
  if (host.isExtensionList) return 'Extension';
  if (!host.parent && owner.kind === 'extension') return owner.name ?? 'Extension';
  const typed = chain.findIndex(
    (link, at) => !link.parent || (at > 0 && !/^(Backbone)?Element$/.test(link.onlyType?.code ?? 'Element')),
  );
  const type = chain[typed].parent ? (chain[typed].onlyType?.code ?? '') : (owner.type ?? chain[typed].name);
  const path = chain
    .slice(0, typed)
    .map(({ name }) => name)
    .reverse();
  const definition = model.definitions.type(type);
  if (!definition) return 'Element';
  if (isLocal(definition)) return [definition.name, ...path].join('.');
  // An item of the project may have taken the type's name.
  const isPlain = definition.url === CORE_STRUCTURES + type && model.definitions.local.get(type).length === 0;
  return isPlain ? [type, ...path].join('.') : [definition.url, path.join('.')].filter(Boolean).join('#');
}

export function isFitName(word: string): boolean {
  return /^\p{L}[\p{L}\p{N}_.-]*$/u.test(word);
}

/** Without a type, the extension is left open for the sub-extensions that its user names. */
export function newExtension(
  model: Model,
  word: string,
  list: Element | undefined,
  type: string | undefined,
): ItemParts {
  const header = headerOf(model, 'Extension', word);
  const rules: RuleParts[] = [];
  if (list?.name === 'modifierExtension') {
    rules.push(
      { kind: 'cardinality', path: '.', flags: ['?!'] },
      { kind: 'caret', path: '.', caretPath: 'isModifierReason', value: printString('TODO') },
    );
  }
  if (type !== undefined) rules.push({ kind: 'only', path: 'value[x]', types: [{ names: [type] }] });
  const context = list?.parent ? contextOf(model, list.parent) : 'Element';
  return { ...header, keywords: { ...header.keywords, Context: [context] }, rules };
}

/** The type that the item's rules take the value of an extension to have, where they name it in brackets. */
export function valueTypeIn(
  { project, user }: Pick<Missing, 'project' | 'user'>,
  names: readonly string[],
): string | undefined {
  const { model } = project;
  const value = model.trees.openType('Extension');
  for (const { steps, caretSteps } of model.recordOf(user).rules) {
    const path = [...steps, ...caretSteps].map(({ segment }) => segment);
    const at = path.findIndex(({ brackets }) => brackets.some(({ text }) => names.includes(text)));
    const next = at < 0 ? undefined : path.at(at + 1)?.name.text;
    if (next === 'extension' || next === 'value[x]') return undefined;
    const type = next === undefined ? undefined : value?.choiceFor(next)?.type.code;
    if (type) return type;
  }
  return 'string';
}

function itemFor(missing: Missing<NameMention>, word: string): [noun: string, item: ItemParts] | undefined {
  const { project, user, mention } = missing;
  const { model } = project;
  const { rules, mentions } = model.recordOf(user);
  switch (mention.role) {
    case 'invariant':
      if (!ID_FORMAT.accepts(word)) return undefined;
      return [
        'invariant',
        {
          kind: 'Invariant',
          name: word,
          keywords: { Description: 'TODO', Severity: 'error', Expression: 'true' },
        },
      ];
    case 'valueSet':
      return ['value set', headerOf(model, 'ValueSet', word)];
    case 'codeSystem': {
      const ends = mentions.flatMap((one) =>
        one.kind === 'name' && one.word.text === mention.word.text ? [one] : [],
      );
      const codes = mentions.filter(
        (one) =>
          one.kind === 'code' &&
          ends.some(({ site, word }) => site === one.site && word.end + 1 === one.word.start),
      );
      const concepts = new Map(codes.map((one) => [one.word.text, conceptRule(one)]));
      const caseSensitive: RuleParts = { kind: 'caret', caretPath: 'caseSensitive', value: 'true' };
      return [
        'code system',
        { ...headerOf(model, 'CodeSystem', word), rules: [caseSensitive, ...concepts.values()] },
      ];
    }
    case 'extension': {
      const slices = rules.flatMap(({ rule }) => (rule.kind === 'contains' ? rule.items : []));
      const slice = slices.find(({ extension }) => extension === mention.word)?.name?.text;
      const type = valueTypeIn(missing, [word, slice ?? word]);
      return ['extension', newExtension(model, word, mention.element, type)];
    }
    default:
      return undefined;
  }
}

export function createItem(missing: Missing<NameMention>): Fix[] {
  const { project, user, mention } = missing;
  const word = withoutVersion(mention.word.text);
  const found = isFitName(word) && !mention.alias ? itemFor(missing, word) : undefined;
  if (!found) return [];
  const [noun, item] = found;
  const { edit, where } = placeItem(project, user, item.kind, printItem(item).split('\n'));
  return [creation(`Create the ${noun} ${word}${where}`, edit)];
}
