// The statement around the cursor, as the parser and its lexer see it.
import type { Cursor } from '../../project/record-queries';
import { lastAtOrBefore } from '../../syntax/characters';
import { Lexer } from '../../syntax/lexer';
import * as T from '../../syntax/tokens';
import type { Metadata, Rule, Span } from '../../syntax/tree';

export interface Statement {
  /** The last one that starts at or before the cursor, where that is no declaration. */
  readonly rule?: Rule;
  readonly metadata?: Metadata;
  /** Its tokens before the one that the cursor touches. */
  readonly before: readonly T.Token[];
  readonly touched?: T.Token;
  readonly inComment: boolean;
}

export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

function lastBefore<Node extends Span>(nodes: readonly Node[], offset: number): Node | undefined {
  const node = nodes.at(lastAtOrBefore(nodes, offset, ({ start }) => start));
  return node && node.start <= offset ? node : undefined;
}

export function statementAt({ run, offset }: Cursor): Statement {
  const [rule, metadata] = [lastBefore(run.rules, offset), lastBefore(run.metadata, offset)];
  const start = Math.max(rule?.start ?? 0, metadata?.start ?? 0);
  const lexer = new Lexer(run.text, start);
  const before: T.Token[] = [];
  let touched: T.Token | undefined;
  for (let token = lexer.next(); token && token.start <= offset && !touched; token = lexer.next()) {
    // A name may follow these with no space between.
    const opens = token.tokenType === T.Wrapper || token.tokenType === T.Comma;
    if (token.end < offset || (token.end === offset && opens)) before.push(token);
    else touched = token;
  }
  const comment = lastBefore(run.comments, offset - 1);
  const isClosed = comment && run.text[comment.start + 1] === '*';
  return {
    rule: rule?.start === start ? rule : undefined,
    metadata: metadata?.start === start ? metadata : undefined,
    before,
    touched,
    inComment: comment !== undefined && offset <= comment.end - (isClosed ? 1 : 0),
  };
}

/** The keyword, flag or rule word at the cursor. Paths and names may be spelt like one, and are none. */
export function languageWordAt({ run }: Cursor, { touched, before, rule }: Statement): string | undefined {
  if (!touched) return undefined;
  const keyword = T.keywordOf(touched);
  if (keyword) return keyword;
  const previous = before.at(-1)?.tokenType;
  const isName = [T.Equal, T.Named, T.Contains, T.Insert, T.Wrapper].some((type) => type === previous);
  if (!rule || isName || touched.tokenType === T.Word || touched.start === rule.path?.start) return undefined;
  return run.text.slice(touched.start, touched.end).replace(/\s/g, '');
}
