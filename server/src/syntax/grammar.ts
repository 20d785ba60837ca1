// The top of the grammar. The parser reads one statement at a time: a declaration, a keyword or a rule.
import { EOF, type IOrAlt } from './chevrotain';
import { argumentsAt, contextAt } from './literals';
import { pathProblem } from './path';
import { certain, insertion, problem, quote, type SyntaxProblem } from './problems';
import { RuleGrammar } from './rule-grammar';
import * as T from './tokens';
import type { Token } from './tokens';
import type * as Tree from './tree';

export type Declaration = Pick<Tree.Item, 'kind' | 'header' | 'name' | 'aliasValue' | 'parameters'>;

type Node = Tree.Rule | Tree.Metadata | Declaration;
type MetadataValue = Pick<Tree.Metadata, 'name' | 'string' | 'codes' | 'contexts'>;

export interface Statement {
  readonly node: Node | undefined;
  readonly problem: SyntaxProblem | undefined;
  /** The first token that is no part of it. */
  readonly leftover: Token | undefined;
}

export class Grammar extends RuleGrammar {
  constructor(validate = false) {
    super(T.vocabulary, { maxLookahead: 1, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  read(text: string, tokens: Token[], itemKind: Tree.Item['kind']): Statement {
    this.text = text;
    this.itemKind = itemKind;
    this.problem = undefined;
    this.input = tokens;
    return this.statement();
  }

  private readonly declaration = this.RULE('declaration', (): Declaration => {
    const keyword = this.take(0, T.ItemKeyword);
    const kind = T.keywordOf(keyword) as Tree.ItemKind;
    const name = this.SUBRULE(this.name, { ARGS: ['a name'] });
    const list = this.maybe(0, T.ArgumentList);
    const aliasValue = this.OPTION1({
      GATE: () => kind === 'Alias' && (this.sees(T.Equal) || !!this.neighbour),
      DEF: () => {
        if (!this.maybe(2, T.Equal))
          this.missing(
            '"=" and a URL',
            certain(insertion('Add "="', this.end, ' ='), this.sees(T.Url) && this.sees(EOF, 2)),
          );
        return this.SUBRULE(this.url, { ARGS: ['a URL or an OID'] });
      },
    });
    if (kind === 'Alias' && !aliasValue) this.missing('"=" and a URL');
    const parameters = list && argumentsAt(this.text, list);
    return { kind, header: { start: keyword.start, end: this.end }, name, aliasValue, parameters };
  });

  private readonly context = this.RULE('context', (): Tree.ContextEntry | undefined =>
    this.OR<Tree.ContextEntry | undefined>([
      { ALT: () => this.SUBRULE(this.shortString) },
      {
        ALT: () => {
          const entry = contextAt(this.text, this.take(0, T.Url));
          if (entry.path) this.report(pathProblem(this.text, entry.path));
          return entry;
        },
      },
      { ALT: () => this.missing('a name, a URL, or FHIRPath in double quotes') },
    ]),
  );

  /** Says what is wrong with more text on the line of a list's last entry. */
  private endList(): void {
    const { neighbour } = this;
    if (!neighbour || this.sees(T.Comma)) return;
    const message = `The entries of this list are separated by commas, but there is no comma before ${quote(this.text, neighbour)}.`;
    const edit = { start: this.end, end: this.sees(T.Separator) ? neighbour.end : this.end, text: ',' };
    this.report(
      problem(
        'list-separator',
        neighbour,
        message,
        certain({ title: 'Use a comma', edits: [edit] }, this.sees(T.Separator)),
      ),
    );
  }

  private readonly metadataValues: IOrAlt<MetadataValue>[] = [
    {
      ALT: () => {
        this.CONSUME(T.NameKeyword);
        if (this.sees(T.Quoted)) this.missingUnquoted('a name with no quotes');
        return { name: this.SUBRULE(this.name, { ARGS: ['a name'] }) };
      },
    },
    {
      ALT: () => {
        const keyword = T.keywordOf(this.take(0, T.StringKeyword));
        const isLong = keyword === 'Description' || keyword === 'Expression';
        const long = this.OPTION({ GATE: () => isLong, DEF: () => this.SUBRULE(this.string) });
        const short = this.OPTION1({ GATE: () => !isLong, DEF: () => this.SUBRULE(this.shortString) });
        return { string: long ?? short ?? this.missingString('text', true) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(T.CodeKeyword);
        const code = this.SUBRULE(this.requiredCode);
        return { codes: code ? [code] : [] };
      },
    },
    {
      ALT: () => {
        this.CONSUME(T.CharacteristicsKeyword);
        const codes = [this.SUBRULE1(this.requiredCode)];
        this.MANY(() => {
          this.CONSUME(T.Comma);
          codes.push(this.SUBRULE2(this.requiredCode));
        });
        this.endList();
        return { codes: codes.filter((code) => code !== undefined) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(T.ContextKeyword);
        const contexts = [this.SUBRULE(this.context)];
        this.MANY1(() => {
          this.CONSUME1(T.Comma);
          contexts.push(this.SUBRULE1(this.context));
        });
        this.endList();
        return { contexts: contexts.filter((entry) => entry !== undefined) };
      },
    },
  ];

  private readonly metadata = this.RULE('metadata', (): Tree.Metadata => {
    const token = this.peek();
    const { name, string, codes, contexts } = this.OR(this.metadataValues);
    const keyword = T.keywordOf(token) as Tree.MetadataKeyword;
    const keywordSpan = { start: token.start, end: token.end };
    return {
      start: token.start,
      end: this.end,
      broken: false,
      keyword,
      keywordSpan,
      name,
      string,
      codes,
      contexts,
    };
  });

  private readonly statements: IOrAlt<Node | undefined>[] = [
    { ALT: () => this.SUBRULE(this.rule) },
    { ALT: () => this.SUBRULE(this.metadata) },
    { ALT: () => this.SUBRULE(this.declaration) },
    { ALT: () => undefined },
  ];

  private readonly statement = this.RULE('statement', (): Statement => {
    const node = this.OR(this.statements);
    const leftover = this.sees(EOF) ? undefined : this.peek();
    this.MANY(() => this.CONSUME(T.Any));
    return { node, problem: this.problem, leftover };
  });
}
