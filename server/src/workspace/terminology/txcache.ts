// What the IG Publisher has asked its terminology server for a guide, and the answers. It is only read.
//
// A file holds entries between lines of dashes: a request in JSON, `####`, and `v:` or `e:` with a result.
import type { ComponentJson, JsonObject } from '../../fhir/resources';
import { keyOf, type Code } from '../../terminology/code';
import type { Answer, Question } from '../../terminology/outside';
import { type Files, namesIn } from '../files/files';
import { readSource } from '../files/source-file';
import { joined } from '../files/uris';
import { isObject } from '../packages/trim';
import { answerOf, issueKinds, objectsIn, readExpansion, textOf } from './replies';

const MOST_BYTES = 32 * 1024 * 1024;
/** Results of these classes tell of the server, and not of the code. */
const SERVERS_FAULT = /UNSUPPORTED|NOSERVICE|SERVER_ERROR|TOO_COSTLY|BLOCKED/;

function displayKey(question: Question): string {
  return JSON.stringify([keyOf(question), question.display, question.language?.split(/[-,]/)[0]]);
}

function memberKey(question: Question, within: string | ComponentJson): string {
  if (typeof within === 'string') return JSON.stringify([keyOf(question), within]);
  const filters = objectsIn(within.filter).map(({ property, op, value }) => [property, op, value]);
  return JSON.stringify([keyOf(question), within.version, filters]);
}

/** Only a value set of one include can be matched to a question. */
function withinOf({ url, valueSet }: JsonObject): string | ComponentJson | undefined {
  if (typeof url === 'string') return url;
  const { include, exclude } =
    isObject(valueSet) && isObject(valueSet.compose) ? valueSet.compose : ({} as JsonObject);
  const [only, ...others] = objectsIn(include);
  return only && others.length === 0 && !exclude && !only.concept && !only.valueSet
    ? (only as ComponentJson)
    : undefined;
}

export class TxCache {
  /** Identifies the state of the files. */
  readonly stamp: string;
  private readonly uris: string[] = [];
  private isRead = false;
  private readonly codes = new Map<string, Map<string, Code>>();
  private readonly answers = new Map<string, Answer>();

  constructor(
    private readonly files: Files,
    readonly folder: string,
  ) {
    const stamps: string[] = [];
    let bytes = 0;
    for (const name of namesIn(files, folder).sort()) {
      const info = /^[^.].*\.cache$/.test(name) ? files.stat(joined(folder, name)) : undefined;
      if (info?.kind !== 'file' || bytes + info.size > MOST_BYTES) continue;
      bytes += info.size;
      this.uris.push(joined(folder, name));
      stamps.push(name, info.stamp);
    }
    this.stamp = stamps.join('|');
  }

  answer(question: Question): Answer | undefined {
    if (this.uris.length === 0 || question.version !== undefined) return undefined;
    this.read();
    if (question.within) return this.answers.get(memberKey(question, question.within));
    const exact = question.display === undefined ? undefined : this.answers.get(displayKey(question));
    const known = this.codesOf(question.system).get(question.code);
    if (exact || !known) return exact ?? this.answers.get(keyOf(question));
    return { isValid: true, display: known.display, isInactive: known.status === 'inactive' };
  }

  /** Whether the answer says all that a server could: another display may be a synonym, or wrong. */
  settles(question: Question, answer: Answer): boolean {
    return (
      question.display === undefined ||
      question.display === answer.display ||
      this.answers.has(displayKey(question))
    );
  }

  codesOf(system: string): ReadonlyMap<string, Code> {
    this.read();
    return this.codes.get(system) ?? new Map();
  }

  private read(): void {
    if (this.isRead) return;
    this.isRead = true;
    for (const uri of this.uris)
      for (const entry of (readSource(this.files, uri)?.text ?? '').split(/^-{20,}\r?$/m)) this.take(entry);
  }

  private take(entry: string): void {
    const cut = /####\s*([ve]):/.exec(entry);
    if (!cut) return;
    try {
      // The Publisher leaves the quotes off the name of the server.
      const result: unknown = JSON.parse(
        entry.slice(cut.index + cut[0].length).replace(/^ *"source" *: *[^" ].*$/m, ''),
      );
      if (!isObject(result)) return;
      if (cut[1] === 'e') return readExpansion(result.valueSet).forEach((code) => this.note(code));
      const request: unknown = JSON.parse(entry.slice(0, cut.index));
      if (isObject(request)) this.takeValidation(request, result);
    } catch {
      // An entry that is damaged, or holds only an error, says nothing.
    }
  }

  private takeValidation(request: JsonObject, result: JsonObject): void {
    const asked = isObject(request.code) ? request.code : {};
    const [coding, ...others] = asked.coding ? objectsIn(asked.coding) : [asked];
    const [system, code] = [textOf(coding?.system), textOf(coding?.code)];
    if (!system || !code || coding.version || others.length > 0 || SERVERS_FAULT.test(String(result.class)))
      return;
    const question = {
      system,
      code,
      display: textOf(coding.display),
      language: textOf(request.langs) ?? 'en',
    };
    const judgement = {
      result: result.severity !== 'error' && result.severity !== 'fatal',
      kinds: issueKinds(result.issues),
      message: textOf(result.error),
      display: textOf(result.display),
      isInactive: result.inactive === true,
    };
    const isAboutValueSet = Boolean(request.url ?? request.valueSet);
    // Old versions give no coded issues, and then "not in the value set" cannot be told from other faults.
    if (result['unknown-systems'] || (isAboutValueSet && !judgement.result && judgement.kinds.size === 0))
      return;
    const within = withinOf(request);
    const membership = within && answerOf({ ...question, within }, judgement);
    if (within && membership) this.answers.set(memberKey(question, within), { isValid: membership.isValid });
    const answer = answerOf(question, judgement);
    if (!answer || (answer.isValid && answer.display === undefined)) return;
    if (!answer.isValid) return void this.answers.set(keyOf(question), answer);
    this.note(
      { system, code, display: answer.display, status: answer.isInactive ? 'inactive' : undefined },
      true,
    );
    if (question.display !== undefined) this.answers.set(displayKey(question), answer);
  }

  /** An expansion repeats a value set's own displays, so a validation's display is the better one. */
  private note(code: Code, isBetter = false): void {
    let codes = this.codes.get(code.system);
    if (!codes) this.codes.set(code.system, (codes = new Map()));
    if (isBetter || !codes.has(code.code)) codes.set(code.code, code);
  }
}
