// The faultless forms of an item's first line and of its keywords, made without the grammar as plain rules are.
import type { Declaration } from './grammar';
import { codeAt, stringAt, wordAt } from './literals';
import * as T from './tokens';
import type { Token } from './tokens';
import type { ItemKind, Metadata, MetadataKeyword } from './tree';

/** The node that the grammar would give, or undefined where only the grammar can tell. */
export function plainKeyword(text: string, tokens: readonly Token[]): Metadata | Declaration | undefined {
  if (tokens.length !== 2) return undefined;
  const [head, value] = tokens;
  if (head.fault || value.fault || value.first) return undefined;
  const [{ start }, { end, tokenType }] = [head, value];
  const keyword = T.keywordOf(head);
  if (tokenType === T.Word && T.is(head, T.NamedItemKeyword)) {
    const [kind, name] = [keyword as ItemKind, wordAt(text, value)];
    return { kind, header: { start, end }, name, aliasValue: undefined, parameters: undefined };
  }
  const name = tokenType === T.Word && T.is(head, T.NameKeyword) ? wordAt(text, value) : undefined;
  const string = tokenType === T.Quoted && T.is(head, T.StringKeyword) ? stringAt(text, value) : undefined;
  const codes = tokenType === T.Code && T.is(head, T.CodeKeyword) ? [codeAt(text, value)] : undefined;
  if (!name && !string && !codes) return undefined;
  return {
    start,
    end,
    broken: false,
    keyword: keyword as MetadataKeyword,
    keywordSpan: { start, end: head.end },
    name,
    string,
    codes,
    contexts: undefined,
  };
}
