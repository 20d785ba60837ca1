// Reads what terminology servers reply. Any of it may have any shape.
import type { JsonObject } from '../../fhir/resources';
import type { Code, SystemCoding } from '../../terminology/code';
import type { Answer, Question } from '../../terminology/outside';
import { isObject } from '../packages/trim';

const LONGEST_TEXT = 2000;
/** How servers that give no coded issues say that they lack the system or the value set. */
const LACKS_CONTENT =
  /code ?system.*(not (be )?found|not supported|unknown|not known)|(unknown|unsupported|unable to \w+( the)?) (code ?system|value ?set)|value ?set.*could not be found/i;
const LACKS_CODE = /unknown code|unable to find code|code.*(not found|not known|not valid|does not exist)/i;

const LONGEST_QUOTE = 300;
/** Of an issue's code or its details: the server lacks the code, the system or the value set, or cannot expand it. */
const CONTENT_ISSUES: readonly unknown[] = ['invalid-code', 'code-invalid', 'vs-invalid', 'too-costly'];
const NAMES_OPERATION = /\$(batch-)?(validate-code|expand|lookup)/;

/** A reply that is not what was asked for. Its message is a clause about the server. */
export class BadReply extends Error {
  constructor(message = 'it gave an answer that cannot be understood') {
    super(message);
  }
}

export function objectsIn(list: unknown): JsonObject[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

/** Without control characters, and of a length that a hover or a rule can hold. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== ''
    ? value.slice(0, LONGEST_TEXT).replace(/\p{Cc}/gu, ' ')
    : undefined;
}

export function isOutcome(reply: unknown): reply is JsonObject {
  return isObject(reply) && reply.resourceType === 'OperationOutcome';
}

/** The worst first. */
function issuesOf(outcome: unknown): JsonObject[] {
  const issues = objectsIn(isObject(outcome) ? outcome.issue : undefined);
  const rank = ({ severity }: JsonObject): number =>
    severity === 'fatal' ? 0 : severity === 'error' ? 1 : 2;
  return issues.sort((a, b) => rank(a) - rank(b));
}

function detailCodes({ details }: JsonObject): unknown[] {
  return objectsIn(isObject(details) ? details.coding : undefined).map(({ code }) => code);
}

/** What an OperationOutcome says, in the server's own words. */
export function wordsOf(outcome: unknown): string | undefined {
  const [{ details, diagnostics } = {} as JsonObject] = issuesOf(outcome);
  return textOf(isObject(details) ? details.text : undefined) ?? textOf(diagnostics);
}

/** Adds the server's words to a clause. They stay text: VS Code would make a link of `[text](target)`. */
export function quoting(clause: string, words: string | undefined): string {
  const text = textOf(words)?.trim().replaceAll('](', '] (');
  if (!text) return clause;
  return `${clause}, and says "${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

/** Whether an OperationOutcome says that the server works, and only lacks what it was asked about. */
export function lacksContent(outcome: unknown): boolean {
  const [issue] = issuesOf(outcome);
  if (!issue || issue.severity === 'fatal') return false;
  const codes = detailCodes(issue);
  if (codes.includes('not-found') || [issue.code, ...codes].some((code) => CONTENT_ISSUES.includes(code)))
    return true;
  const words = wordsOf(outcome) ?? '';
  if (NAMES_OPERATION.test(words)) return false;
  const namesContent = issue.code === 'not-found' && /code|concept|system|value ?set/i.test(words);
  return namesContent || LACKS_CONTENT.test(words) || LACKS_CODE.test(words);
}

export function reportedError(outcome: unknown): BadReply {
  return new BadReply(quoting('it reports an error', wordsOf(outcome)));
}

function parametersOf(reply: unknown): JsonObject[] {
  if (!isObject(reply) || reply.resourceType !== 'Parameters') throw new BadReply();
  return objectsIn(reply.parameter);
}

export function valueNamed(parameters: readonly JsonObject[], name: string): unknown {
  const parameter = parameters.find((each) => each.name === name) ?? {};
  return Object.entries(parameter).find(([key]) => key.startsWith('value') || key === 'resource')?.[1];
}

/** The kinds of an outcome's issues, such as `invalid-code`, but for those that only inform. */
export function issueKinds(outcome: unknown): Set<unknown> {
  const issues = issuesOf(outcome).filter(({ severity }) => severity !== 'information');
  return new Set(
    issues.flatMap((issue) => {
      const { severity, code } = issue;
      const kinds = detailCodes(issue);
      // A code that a fragment lacks gets only a warning.
      if (kinds.includes('invalid-code') && severity === 'warning') return 'not-found';
      return code === 'not-supported' || code === 'too-costly' ? 'not-found' : kinds;
    }),
  );
}

export interface Judgement {
  readonly result: boolean;
  readonly kinds: ReadonlySet<unknown>;
  readonly message?: string;
  readonly display?: string;
  readonly isInactive?: boolean;
}

/** Null where the server could not tell. Only a clear "no" counts as one. */
export function answerOf(
  question: Question,
  { result, kinds, message = '', display, isInactive }: Judgement,
): Answer | null {
  if (kinds.has('not-found') || kinds.has('vs-invalid')) return null;
  const known = { isValid: true, display, isInactive: isInactive || undefined };
  if (kinds.has('invalid-code') || (question.within && kinds.has('not-in-vs'))) return { isValid: false };
  if (kinds.has('invalid-display') && question.display !== undefined)
    return { ...known, isDisplayWrong: true };
  if (result) return known;
  if (kinds.size > 0 || LACKS_CONTENT.test(message.replace(/ in (the )?code ?system/i, ''))) return null;
  if (question.within) return { isValid: false };
  if (display === undefined) return LACKS_CODE.test(message) ? { isValid: false } : null;
  const differs = question.display !== undefined && question.display.toLowerCase() !== display.toLowerCase();
  return differs ? { ...known, isDisplayWrong: true } : null;
}

export function readValidation(question: Question, reply: unknown): Answer | null {
  if (isOutcome(reply) && lacksContent(reply)) return null;
  const parameters = parametersOf(reply);
  const value = (name: string): unknown => valueNamed(parameters, name);
  if (issuesOf(value('issues'))[0]?.severity === 'fatal') throw reportedError(value('issues'));
  const result = value('result');
  const [code = question.code, system = question.system] = [value('code'), value('system')];
  // An answer about another code must not be held against this one.
  if (
    typeof result !== 'boolean' ||
    String(code).toLowerCase() !== question.code.toLowerCase() ||
    system !== question.system
  )
    throw new BadReply();
  if (value('x-caused-by-unknown-system') ?? value('x-unknown-system')) return null;
  return answerOf(question, {
    result,
    kinds: issueKinds(value('issues')),
    message: textOf(value('message')),
    display: textOf(value('display')),
    isInactive: value('inactive') === true,
  });
}

/** Undefined for an entry that is no answer, so that it can be asked by itself. */
export function readBatch(questions: readonly Question[], reply: unknown): (Answer | null | undefined)[] {
  const parts = parametersOf(reply).filter(({ name }) => name === 'validation');
  if (parts.length !== questions.length) throw new BadReply();
  return questions.map((question, index) => {
    try {
      return readValidation(question, parts[index].resource);
    } catch (error) {
      if (error instanceof BadReply) return undefined;
      throw error;
    }
  });
}

export function readExpansion(reply: unknown): Code[] {
  if (!isObject(reply) || reply.resourceType !== 'ValueSet' || !isObject(reply.expansion))
    throw new BadReply();
  const entries = objectsIn(reply.expansion.contains);
  for (const entry of entries) for (const child of objectsIn(entry.contains)) entries.push(child);
  return entries.flatMap((entry): Code[] => {
    const [system, code] = [textOf(entry.system), textOf(entry.code)];
    if (system === undefined || code === undefined) return [];
    const status = entry.inactive === true ? 'inactive' : undefined;
    return [
      {
        system,
        code,
        display: textOf(entry.display),
        isAbstract: entry.abstract === true || undefined,
        status,
      },
    ];
  });
}

export function readLookup({ system, code }: SystemCoding, reply: unknown): Code {
  const parameters = parametersOf(reply);
  const properties = parameters.filter(({ name }) => name === 'property').map(({ part }) => objectsIn(part));
  const property = (name: string): unknown =>
    valueNamed(properties.find((parts) => valueNamed(parts, 'code') === name) ?? [], 'value');
  const display = textOf(valueNamed(parameters, 'display'));
  if (display === undefined) throw new BadReply();
  const definition = textOf(valueNamed(parameters, 'definition') ?? property('definition'));
  return {
    system,
    code,
    display,
    definition,
    status: property('inactive') === true ? 'inactive' : undefined,
  };
}
