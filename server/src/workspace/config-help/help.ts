// Completion and hovers in sushi-config.yaml.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type Hover,
  type Position,
  type Range,
} from 'vscode-languageserver-types';
import { type Card, paragraph, prose, render } from '../../features/cards/card';
import { completeDependencies, type CompletionOptions } from '../config/complete';
import { packageIdOf } from '../../guide/config/dependencies';
import type { Property } from '../../guide/config/properties';
import { WELL_KNOWN_PACKAGES } from '../config/well-known';
import { keysOf, propertyAt, type Surroundings, valuesOf } from './names';
import { type Place, placeAt } from './place';

const OPEN_LIST = { title: 'Suggest', command: 'editor.action.triggerSuggest' };

export interface HelpOptions extends Surroundings {
  readonly markdown: boolean;
  /** The client has VS Code's command that opens a list. */
  readonly vsCode?: boolean;
}

export async function completeConfiguration(
  document: TextDocument,
  position: Position,
  options: HelpOptions & CompletionOptions,
): Promise<CompletionList> {
  const [text, offset] = [document.getText(), document.offsetAt(position)];
  const packages = await completeDependencies(text, offset, options);
  if (packages.items.length > 0) return packages;
  const place = placeAt(text, offset);
  const property = place && propertyAt(place.path, options);
  if (!place || !property) return packages;
  const entries = [
    ...(place.role === 'value' ? [] : keyEntries(property, place, options)),
    ...(place.role === 'key' ? [] : valueEntries(property, text.slice(place.start, offset), options)),
  ];
  const range = rangeOf(document, place);
  return {
    // Which values are offered depends on what has been typed.
    isIncomplete: place.role !== 'key',
    items: entries.map(({ insertText, ...item }, rank) => ({
      ...item,
      sortText: String(rank).padStart(5, '0'),
      textEdit: { range, newText: insertText ?? item.label },
    })),
  };
}

function keyEntries(
  property: Property,
  { siblings, hasColon }: Place,
  options: HelpOptions,
): CompletionItem[] {
  return [...keysOf(property, options)]
    .filter(([name, { isOld }]) => !isOld && !siblings.includes(name))
    .map(([label, inner]) => ({
      command: options.vsCode && !hasColon && leadsToValues(inner) ? OPEN_LIST : undefined,
      label,
      kind: CompletionItemKind.Property,
      documentation: render(cardOf(inner), options.markdown),
      // What has keys of its own goes on in the next line.
      insertText: hasColon ? label : hasKeys(inner) ? `${label}:` : `${label}: `,
    }));
}

const hasKeys = ({ keys, each, keysFrom }: Property): boolean => (keys ?? each ?? keysFrom) !== undefined;

function leadsToValues(property: Property): boolean {
  return (
    !hasKeys(property) && (property.valuesFrom !== undefined || Object.keys(property.values ?? {}).length > 0)
  );
}

/** A value that is whole, or is the author's own, closes the list, so that Enter is a line break. */
function valueEntries(property: Property, typed: string, options: HelpOptions): CompletionItem[] {
  const values = valuesOf(property, options);
  if (values.has(typed)) return [];
  const start = typed.toLowerCase();
  return [...values]
    .filter(([value]) =>
      [value, value.slice(value.lastIndexOf('/') + 1)].some((part) => part.toLowerCase().startsWith(start)),
    )
    .map(([label, detail]) => ({ label, detail: detail || undefined, kind: CompletionItemKind.EnumMember }));
}

export function hoverInConfiguration(
  document: TextDocument,
  position: Position,
  options: HelpOptions,
): Hover | null {
  const place = placeAt(document.getText(), document.offsetAt(position));
  const card = place?.word ? cardAt(place, options) : undefined;
  return place && card ? { contents: render(card, options.markdown), range: rangeOf(document, place) } : null;
}

function cardAt({ path, word, role, hasColon }: Place, options: HelpOptions): Card | undefined {
  const isKey = role === 'key' && hasColon;
  const property = propertyAt(isKey ? [...path, word] : path, options);
  if (!property) return undefined;
  if (isKey) {
    const title = path.join() === 'dependencies' && WELL_KNOWN_PACKAGES.get(packageIdOf(word));
    return [paragraph({ strong: word }, !!title && `: ${title}`), ...cardOf(property)];
  }
  const meaning = valuesOf(property, options).get(word.replace(/^#/, ''));
  return meaning ? [paragraph({ code: word }, `: ${meaning}`), ...prose(property.about)] : undefined;
}

function cardOf({ about, values = {} }: Property): Card {
  const list = Object.entries(values).map(([code, meaning]) => ({
    line: [{ code }, !!meaning && `: ${meaning}`],
  }));
  return [...prose(about), list.length > 0 && { list }];
}

function rangeOf(document: TextDocument, { start, end }: Place): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}
