// New items, each with what it needs to pass the checks.
import { isLocal } from '../../compiler/core/definitions';
import type { NameMention } from '../../compiler/core/record';
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { ID_FORMAT } from '../../fhir/primitives';
import { chainOf, extensionUrlOf } from '../../fhir/relatives';
import type { Model } from '../../project/model';
import { textAt } from '../../source/places';
import type { Fix } from '../../source/problem';
import type { ItemKind } from '../../syntax/tree';
import { capitalised, freeName, placeItem, wordsOf } from '../common/placement';
import { displayOf } from './code';
import { creation, type Missing } from './missing';

const LONGEST_ID = 60;

/** The word stays what finds the item: its name, or its id where it is written like one. */
function headerOf({ definitions }: Model, kind: ItemKind, word: string): string[] {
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
  return [
    `${kind}: ${name}`,
    `Id: ${isId ? word : freeName(stem || 'id', isTaken)}`,
    `Title: "${title}"`,
    'Description: "TODO"',
  ];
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
export function extensionLines(
  model: Model,
  word: string,
  list: Element | undefined,
  type: string | undefined,
): string[] {
  const modifier = ['* . ?!', '* . ^isModifierReason = "TODO"'];
  return [
    ...headerOf(model, 'Extension', word),
    `Context: ${list?.parent ? contextOf(model, list.parent) : 'Element'}`,
    ...(list?.name === 'modifierExtension' ? modifier : []),
    ...(type === undefined ? [] : [`* value[x] only ${type}`]),
  ];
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

function linesFor(
  missing: Missing<NameMention>,
  word: string,
): [ItemKind, noun: string, lines: string[]] | undefined {
  const { project, user, mention } = missing;
  const { model } = project;
  const { rules, mentions } = model.recordOf(user);
  switch (mention.role) {
    case 'invariant':
      if (!ID_FORMAT.accepts(word)) return undefined;
      return [
        'Invariant',
        'invariant',
        [`Invariant: ${word}`, 'Description: "TODO"', 'Severity: #error', 'Expression: "true"'],
      ];
    case 'valueSet':
      return ['ValueSet', 'value set', headerOf(model, 'ValueSet', word)];
    case 'codeSystem': {
      const ends = mentions.flatMap((one) =>
        one.kind === 'name' && one.word.text === mention.word.text ? [one] : [],
      );
      const codes = mentions.filter(
        (one) =>
          one.kind === 'code' &&
          ends.some(({ site, word }) => site === one.site && word.end + 1 === one.word.start),
      );
      const concepts = new Map(
        codes.map((one) => [one.word.text, `* #${textAt(one.site, one.word)} ${displayOf(one)}`]),
      );
      return [
        'CodeSystem',
        'code system',
        [...headerOf(model, 'CodeSystem', word), '* ^caseSensitive = true', ...concepts.values()],
      ];
    }
    case 'extension': {
      const slices = rules.flatMap(({ rule }) => (rule.kind === 'contains' ? rule.items : []));
      const slice = slices.find(({ extension }) => extension === mention.word)?.name?.text;
      const type = valueTypeIn(missing, [word, slice ?? word]);
      return ['Extension', 'extension', extensionLines(model, word, mention.element, type)];
    }
    default:
      return undefined;
  }
}

export function createItem(missing: Missing<NameMention>): Fix[] {
  const { project, user, mention } = missing;
  const word = withoutVersion(mention.word.text);
  const found = isFitName(word) && !mention.alias ? linesFor(missing, word) : undefined;
  if (!found) return [];
  const [kind, noun, lines] = found;
  const { edit, where } = placeItem(project, user, kind, lines);
  return [creation(`Create the ${noun} ${word}${where}`, edit)];
}
