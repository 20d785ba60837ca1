// Checks a drafted example as any other FSH, and changes one decision at a time while that leaves fewer faults.
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import type { Definition } from '../../compiler/core/definitions';
import type { Findings } from '../../project/findings/findings';
import { diagnosticsOf } from '../diagnostics';
import { findingsIn } from '../findings';
import { plainText, type Decision, type Line, type Part, type Ways } from './decisions';
import { exampleLines } from './instances';

/** Each trial checks and validates the example, and the author is waiting. */
const MOST_TRIALS = 120;
const MOST_TRIALS_A_FAULT = 40;
/** An error keeps validation from showing what it would find. */
const WEIGHT_OF_ERROR = 1000;
/** It comes after the guide's files, so no instance of theirs is read differently for it. */
const SCRATCH_URI = 'untitled:\uffffexample.fsh';

interface Fault {
  readonly message: string;
  readonly part: Part;
}

export interface Trial {
  readonly ways: Ways;
  readonly lines: readonly Line[];
  readonly faults: readonly Fault[];
  readonly score: number;
}

function tryOut(findings: Findings, profile: Definition, ways: Ways): Trial {
  const { project } = findings;
  const lines = exampleLines(project.model, profile, ways);
  const found = project
    .speculate(SCRATCH_URI, `${lines.map(plainText).join('\n')}\n`, () => [
      ...diagnosticsOf(project, SCRATCH_URI),
      ...findingsIn(findings, SCRATCH_URI).map(({ diagnostic }) => diagnostic),
    ])
    .filter(({ severity, range }) => severity !== DiagnosticSeverity.Hint && range.start.line < lines.length);
  const faults = found.map(({ message, range }) => ({
    message: String(message),
    part: lines[range.start.line].part,
  }));
  const errors = found.filter(({ severity }) => severity === DiagnosticSeverity.Error).length;
  return { ways, lines, faults, score: found.length + errors * WEIGHT_OF_ERROR };
}

/** The message, with the text of the guide's invariants that it names. */
function wordsAbout({ project }: Findings, { message }: Fault): Set<string> {
  const invariants = (message.match(/[\w.-]*\w/g) ?? []).flatMap((word) =>
    project.model.named('Invariant', word),
  );
  const text = [message, ...invariants.map(({ item }) => item.runs[0].text)].join(' ');
  const words = text.match(/[a-z][\w-]*/gi) ?? [];
  // A message may name a choice with its type.
  return new Set(
    [...words, ...words.map((word) => word.replace(/(?<=[a-z])[A-Z]\w*$/, ''))].map((word) =>
      word.toLowerCase(),
    ),
  );
}

/** The decisions that could fix a fault, the likeliest first. */
function suspectsOf({ part }: Fault, words: ReadonlySet<string>): Decision[] {
  const isNamed = ({ names }: Decision): boolean => words.has((names.at(-1) ?? '').toLowerCase());
  const below = ({ parts }: Part, depth: number): Decision[] =>
    // Of two elements that exclude each other, the later is most often the alternative to the earlier.
    parts
      .toReversed()
      .flatMap((inner) => [...inner.decisions, ...(depth > 0 ? below(inner, depth - 1) : [])]);
  const chain: Part[] = [];
  for (let link: Part | undefined = part; link; link = link.parent) chain.push(link);
  const own = chain.flatMap(({ decisions }) => decisions);
  const near = [...chain.flatMap((link) => below(link, 0)), ...below(part, 3)];
  const varied = part.decisions.filter(({ kind }) => kind === 'vary');
  return [
    ...new Set([...varied, ...near.filter(isNamed), ...own, ...near.filter(({ kind }) => kind === 'keep')]),
  ];
}

function* changesFor(findings: Findings, { ways }: Trial, fault: Fault): Generator<Ways> {
  const suspects = suspectsOf(fault, wordsAbout(findings, fault));
  // Every suspect gets a turn before any gets its third way.
  for (const [from, to] of [
    [1, 2],
    [2, Infinity],
  ]) {
    for (const { key, ways: count } of suspects) {
      const now = ways.get(key) ?? 0;
      for (let step = from; step < Math.min(to, count); step++)
        yield new Map(ways).set(key, (now + step) % count);
    }
  }
}

export function bestExample(findings: Findings, profile: Definition): Trial {
  let best = tryOut(findings, profile, new Map());
  let trials = 1;
  const givenUp = new Set<string>();
  for (
    let fault;
    trials < MOST_TRIALS && (fault = best.faults.find(({ message }) => !givenUp.has(message)));
  ) {
    const before = best;
    const limit = Math.min(trials + MOST_TRIALS_A_FAULT, MOST_TRIALS);
    for (const ways of changesFor(findings, before, fault)) {
      if (trials++ >= limit) break;
      const trial = tryOut(findings, profile, ways);
      if (trial.score >= before.score) continue;
      best = trial;
      break;
    }
    if (best === before) givenUp.add(fault.message);
  }
  return best;
}
