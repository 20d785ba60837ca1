// The keywords of an item: which it takes, where they go, and their values.
import type { ItemKind, Metadata, MetadataKeyword, Run, Span } from '../../syntax/tree';
import { lineEnd, skipSpaces, tailEnd } from '../../syntax/characters';
import type { Checker } from '../core/checker';
import { lineEndOf } from '../../source/places';
import type { Edit } from '../../source/problem';
import type { Repair } from '../../source/reporter';
import {
  didYouMean,
  listed,
  nearest,
  replacement,
  replacements,
  withArticle,
} from '../../source/suggestions';
import { codesOf } from '../codes/content';
import { codeNames } from '../codes/local-codes';

const DESCRIPTIVE: MetadataKeyword[] = ['Id', 'Title', 'Description'];
export const CHARACTERISTICS = 'http://hl7.org/fhir/type-characteristics-code';
export const USAGES = ['example', 'definition', 'inline'];

export const KEYWORDS_TAKEN: Record<ItemKind, MetadataKeyword[]> = {
  Alias: [],
  RuleSet: [],
  Profile: ['Parent', ...DESCRIPTIVE],
  Extension: ['Parent', ...DESCRIPTIVE, 'Context'],
  Logical: ['Parent', ...DESCRIPTIVE, 'Characteristics'],
  Resource: ['Parent', ...DESCRIPTIVE],
  Instance: ['InstanceOf', 'Title', 'Description', 'Usage'],
  Invariant: ['Description', 'Expression', 'XPath', 'Severity'],
  ValueSet: DESCRIPTIVE,
  CodeSystem: DESCRIPTIVE,
  Mapping: ['Source', 'Target', ...DESCRIPTIVE],
};

const REQUIRED: Partial<Record<ItemKind, readonly [MetadataKeyword, purpose: string]>> = {
  Profile: ['Parent', 'what it constrains'],
  Instance: ['InstanceOf', 'what it is an instance of'],
  Mapping: ['Source', 'which profile it maps'],
};

/** The end of the last line of metadata that comes before the rules. */
export function metadataEnd({ text, metadata, rules }: Run, headerEnd: number): number {
  const end = metadata.findLast(({ start }) => start < (rules[0]?.start ?? Infinity))?.end ?? headerEnd;
  return tailEnd(text, end);
}

export function addMetadata({ home: { run }, declaration }: Checker, line: string): Repair {
  const at = metadataEnd(run, declaration.item.header.end);
  return { title: `Add ${line}`, edits: [{ run, start: at, end: at, text: lineEndOf(run) + line }] };
}

/** Removes the line break before the statement too, unless a comment stays on its line. */
export function removeLine(run: Run, { start, end }: Span): Edit {
  const next = skipSpaces(run.text, end);
  if (next < lineEnd(run.text, end)) return { run, start, end: next, text: '' };
  return {
    run,
    start: start - (/\r?\n[ \t]*$/.exec(run.text.slice(Math.max(0, start - 200), start))?.[0].length ?? 0),
    end,
    text: '',
  };
}

function checkValue(checker: Checker, { keyword, string, codes = [] }: Metadata): void {
  const { home, model } = checker;
  if (string?.value === '' && (keyword === 'Title' || keyword === 'Description')) {
    checker.report(
      'empty-text',
      home,
      string,
      `This ${keyword} is empty, and FHIR has no empty strings. Fill it in or leave the keyword out.`,
    );
  }
  const [usage] = keyword === 'Usage' ? codes : [];
  if (usage && !USAGES.includes(usage.code.text.replace(/^./, (first) => first.toLowerCase()))) {
    const near = nearest(usage.code.text, USAGES);
    const repairs = replacements(usage.code, usage.code.text, near.length > 0 ? near : USAGES);
    checker.report(
      'invalid-keyword-value',
      home,
      usage,
      `Usage must be #example, #definition or #inline, not #${usage.code.text}.`,
      { repairs },
    );
  } else if (usage?.system) {
    checker.report('ignored-system', home, usage.system, 'Write the Usage as a code with no system.', {
      repairs: [replacement(usage, `#${usage.code.text}`, true)],
    });
  }
  const system =
    keyword === 'Characteristics' ? model.definitions.find(CHARACTERISTICS, ['codeSystem']) : undefined;
  if (!system) return;
  const known = [...new Set([...codeNames(codesOf(model, system).all()), 'can-be-target'])];
  for (const { code } of codes) {
    checker.mentions.push({ kind: 'code', site: home, word: code, system, hasSystem: false });
    if (known.includes(code.text) || known.length === 1) continue;
    const near = nearest(code.text, known);
    const message = `#${code.text} is not a known characteristic.${didYouMean(near) || ` Use ${listed(known)}.`}`;
    checker.report('unknown-characteristic', home, code, message, {
      repairs: replacements(code, code.text, near),
    });
  }
}

export function checkMetadata(checker: Checker): void {
  const { kind, item } = checker.declaration;
  const taken = kind === 'Preamble' ? [] : KEYWORDS_TAKEN[kind];
  const seen = new Set<MetadataKeyword>();
  for (const run of item.runs) {
    for (const statement of run.metadata) {
      const { keyword, keywordSpan, broken } = statement;
      const site = { run };
      const removal = { title: `Remove this ${keyword}`, edits: [removeLine(run, statement)] };
      if (broken || item.parameters) {
        seen.add(keyword);
        continue;
      }
      if (!taken.includes(keyword)) {
        const owners = Object.entries(KEYWORDS_TAKEN).flatMap(([owner, keywords]) =>
          keywords.includes(keyword) ? [owner] : [],
        );
        const fault =
          kind === 'Preamble'
            ? `This ${keyword} is not inside an item.`
            : `${withArticle(kind)} cannot have the keyword ${keyword}.`;
        const advice =
          kind === 'Instance' && keyword === 'Id'
            ? 'Write * id = "…" among its rules.'
            : `It is a keyword of ${listed(owners, 'and')}.`;
        checker.report('misplaced-keyword', site, keywordSpan, `${fault} ${advice}`, { repairs: [removal] });
      } else if (seen.has(keyword)) {
        const advice =
          keyword === 'Context' || keyword === 'Characteristics'
            ? ' List all entries after one keyword, separated by commas.'
            : '';
        checker.report(
          'repeated-keyword',
          site,
          keywordSpan,
          `This ${kind} already has the keyword ${keyword}.${advice}`,
          { repairs: [removal] },
        );
      } else if (run !== item.runs[0] || statement.start > (run.rules[0]?.start ?? Infinity)) {
        // Several keywords in a row may belong to an item whose first line is missing.
        const mayStartItem = run.metadata.some(
          (other) => other !== statement && other.start > run.rules[0]?.start,
        );
        const end = tailEnd(run.text, statement.end);
        const hasComment = run.text[skipSpaces(run.text, statement.end)] === '/';
        const moved = hasComment ? { start: statement.start, end } : statement;
        const edits = [
          ...addMetadata(checker, run.text.slice(moved.start, moved.end)).edits,
          removeLine(run, moved),
        ];
        const repairs = [{ title: `Move ${keyword} above the rules`, edits, certain: !mayStartItem }];
        checker.report('misplaced-keyword', site, keywordSpan, `${keyword} must come before the rules.`, {
          repairs,
        });
      } else {
        checkValue(checker, statement);
      }
      seen.add(keyword);
    }
  }
  const [required, purpose] = (kind !== 'Preamble' && REQUIRED[kind]) || [];
  // A line that does not parse may be this keyword, misspelt.
  const mayBeMisspelt = item.runs[0].problems.some(
    ({ start }) => start < (item.runs[0].rules[0]?.start ?? Infinity),
  );
  if (required && !seen.has(required) && !mayBeMisspelt) {
    checker.report(
      'missing-keyword',
      checker.home,
      checker.nameSpan,
      `${withArticle(kind)} needs "${required}:", to say ${purpose}.`,
    );
  }
}
