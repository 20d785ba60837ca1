// What an item's name, its keywords and the configuration put into its resource.
import type { MetadataKeyword } from '../../syntax/tree';
import type { WrittenSource } from '../core/built-resource';
import type { Checker } from '../core/checker';
import type { LocalDefinition } from '../core/identity';
import type { Draft } from '../values/draft';

export function nameSource({ home, nameSpan }: Checker): WrittenSource {
  return { kind: 'written', site: home, span: nameSpan };
}

export function keywordSource(
  { declaration, home }: Pick<Checker, 'declaration' | 'home'>,
  keyword: MetadataKeyword,
): WrittenSource | undefined {
  const statement = declaration.metadata(keyword);
  return (
    statement && {
      kind: 'written',
      site: home,
      span: statement.name ?? statement,
      value: statement.string ?? statement.codes?.[0],
    }
  );
}

/** Sets a property to a keyword's string, unless that is empty. */
export function setText(
  draft: Draft,
  property: string,
  item: Pick<Checker, 'declaration' | 'home'>,
  keyword: MetadataKeyword,
): void {
  const text = item.declaration.metadata(keyword)?.string?.value;
  if (text) draft.set(property, text, keywordSource(item, keyword));
}

/** The properties that every definition starts with, in the order that a value set has them. */
export function setIdentity(draft: Draft, checker: Checker, own: LocalDefinition): void {
  const { status, isFshOnly, version } = checker.model.settings;
  const idSource = keywordSource(checker, 'Id') ?? nameSource(checker);
  draft.set('resourceType', own.resourceType, nameSource(checker));
  draft.set('status', status);
  if (own.kind === 'codeSystem') draft.set('content', 'complete');
  draft.set('name', own.name, nameSource(checker));
  draft.set('id', own.exportedId ?? own.id, idSource);
  setText(draft, 'title', checker, 'Title');
  setText(draft, 'description', checker, 'Description');
  // Otherwise the Publisher gives each definition the guide's version.
  if (isFshOnly) draft.set('version', version ?? own.version);
  draft.set('url', own.url, idSource);
}
