// Parses one run. The result depends on its text and its item's kind alone, which is what makes reuse safe.
import { lastAtOrBefore } from './characters';
import { Grammar, type Declaration } from './grammar';
import { standsAlone, strayLine, unexpectedText } from './leftovers';
import { isIdleWord, withStrayMarkAbsorbed, withValueAsName } from './lenience';
import { Lexer } from './lexer';
import { plainKeyword } from './plain-keywords';
import { plainRule } from './plain-rules';
import { problem, type SyntaxProblem } from './problems';
import { tokenProblem } from './token-problems';
import { beginsStatement, type Token } from './tokens';
import type { Item, Metadata, Rule, Run, Span } from './tree';
import { NONE } from './value-grammar';

const MOST_STATEMENTS = 1_000_000;
const MOST_TOKENS = 1_000_000;
const MOST_COMMENTS = 1_000_000;
const MOST_PROBLEMS = 1000;
const MOST_STRAY_MARKS = 100;

export interface ParsedRun {
  readonly run: Run;
  /** Present if the text starts with one. */
  readonly declaration: Declaration | undefined;
}

let grammar: Grammar | undefined;

export function parseRun(text: string, kind: Item['kind']): ParsedRun {
  return new RunBuilder(text, kind).build();
}

function compact<T>(list: T[]): readonly T[] {
  return list.length > 0 ? list.slice() : NONE;
}

function linesOf(tokens: readonly Token[]): Token[][] {
  const lines: Token[][] = [];
  for (const token of tokens) {
    if (token.first || lines.length === 0) lines.push([token]);
    else lines[lines.length - 1].push(token);
  }
  return lines;
}

class RunBuilder {
  private readonly metadata: Metadata[] = [];
  private readonly rules: Rule[] = [];
  private readonly problems: SyntaxProblem[] = [];
  private declaration: Declaration | undefined;

  constructor(
    private readonly text: string,
    private readonly kind: Item['kind'],
  ) {}

  build(): ParsedRun {
    const { text } = this;
    const comments: Span[] = [];
    const lexer = new Lexer(text, 0, (comment) => {
      if (comments.length < MOST_COMMENTS) comments.push(comment);
    });
    let token = lexer.next();
    for (let count = 0; token; count++) {
      const tokens = [token];
      while ((token = lexer.next()) && !beginsStatement(token) && tokens.length <= MOST_TOKENS)
        tokens.push(token);
      if (count > MOST_STATEMENTS || tokens.length > MOST_TOKENS) {
        const limit =
          count > MOST_STATEMENTS
            ? 'An item can have at most 1,000,000 rules'
            : 'A statement can have at most 1,000,000 words';
        this.problems.push(
          problem('limit-exceeded', tokens[0], `${limit}. The rest of this item is not checked.`),
        );
        break;
      }
      if (!this.addIfPlain(tokens)) this.addStatement(tokens);
    }
    const { declaration, metadata, rules, problems } = this;
    this.failWhereSkippedIsContext();
    if (declaration?.kind === 'RuleSet' && rules.length === 0 && problems.length === 0) {
      problems.push(problem('missing-part', declaration.header, 'A rule set needs at least one rule.'));
    }
    const run = {
      text,
      metadata: compact(metadata),
      rules: compact(rules),
      comments: compact(comments),
      problems: compact(problems),
    };
    return { run, declaration };
  }

  private addIfPlain(tokens: readonly Token[]): boolean {
    const rule = plainRule(this.text, tokens);
    const other = rule ? undefined : plainKeyword(this.text, tokens);
    if (rule) this.rules.push(rule);
    else if (other && 'keyword' in other) this.metadata.push(other);
    else if (other && tokens[0].start === 0) this.declaration = other;
    else return false;
    return true;
  }

  private addStatement(tokens: Token[]): void {
    const { text } = this;
    const parsed = (grammar ??= new Grammar()).read(text, tokens, this.kind);
    const { node, leftover } = parsed;
    const used = leftover ? tokens.indexOf(leftover) : tokens.length;
    const strayLines = leftover ? linesOf(tokens.slice(used)) : [];
    const rest = node && leftover && !leftover.first ? strayLines.shift() : undefined;
    const slip = tokens.find((token, index) => token.fault && index < used + (rest ? 1 : 0));
    const statement = node && !('header' in node) ? node : undefined;
    let found = (slip && tokenProblem(text, slip)) ?? parsed.problem;
    if (rest) found ??= unexpectedText(text, rest, tokens[used - 1], statement, this.kind);
    const rule = found && statement && 'kind' in statement ? statement : undefined;
    const reread = rule && withValueAsName(text, tokens, rule, this.kind);
    if (reread && reread.at(-1)?.tokenType !== tokens[reread.length - 1].tokenType)
      return this.addStatement(reread);
    if (found && this.absorbsStrayMarks(tokens)) return;
    if (rule && found && found.code !== 'limit-exceeded' && isIdleWord(text, tokens, this.kind)) {
      const { start, indent, path } = rule;
      this.rules.push({
        kind: 'path',
        start,
        end: tokens[tokens.length - 1].end,
        indent,
        broken: true,
        path,
      });
      return this.report({ ...found, isSkipped: true });
    }

    if (statement) {
      const end = rest?.at(-1)?.end ?? statement.end;
      const marked = found ? { ...statement, end, broken: true } : statement;
      if ('keyword' in marked) this.metadata.push(marked);
      else this.rules.push(marked);
    } else if (node && 'header' in node) {
      if (tokens[0].start === 0) this.declaration = node;
      else found = problem('unexpected-text', tokens[0], 'An item cannot start inside a rule.');
    }
    if (found) this.report(found);
    strayLines.forEach((line, index) => {
      if ((index === 0 && !found) || standsAlone(text, line)) this.report(strayLine(text, line));
    });
  }

  /** Adds the statement as SUSHI reads it, if it has no other fault. */
  private absorbsStrayMarks(written: Token[]): boolean {
    const slips: SyntaxProblem[] = [];
    let tokens = written;
    for (let next; slips.length < MOST_STRAY_MARKS && (next = withStrayMarkAbsorbed(this.text, tokens));) {
      tokens = next.tokens;
      slips.push(next.slip);
    }
    if (slips.length === 0 || tokens.some(({ fault }) => fault)) return false;
    const { problem: fault, leftover } = (grammar ??= new Grammar()).read(this.text, tokens, this.kind);
    if (fault || leftover) return false;
    this.addStatement(tokens);
    for (const slip of slips) this.report(slip);
    return true;
  }

  /** SUSHI does look at a path that the rule below it builds on. */
  private failWhereSkippedIsContext(): void {
    const { rules, problems } = this;
    for (const [index, found] of problems.entries()) {
      if (!found.isSkipped) continue;
      const at = lastAtOrBefore(rules, found.start, ({ start }) => start);
      if ((rules.at(at + 1)?.indent ?? 0) > rules[at].indent)
        problems[index] = { ...found, isSkipped: false };
    }
  }

  private report(found: SyntaxProblem): void {
    // The rules of a template mean nothing until arguments fill them in.
    if (this.declaration?.parameters && this.rules.length > 0) return;
    if (this.problems.length < MOST_PROBLEMS) this.problems.push(found);
  }
}
