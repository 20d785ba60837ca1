// Reads a guide's ignoreWarnings.txt, and says which of the QA's messages it hides.
// A line is a message, a message's id, or either with a `%` at its start or end. Letter case does not count.
import { LRUCache } from 'lru-cache';
import type { JsonPath } from '../fhir/json-path';

/** What is known of the message that the QA gives for one of our findings. */
export interface QaMessage {
  readonly ids: readonly string[];
  /** How its text starts. */
  readonly start: string;
  /** Words in the rest of its text that tell it from other messages with that start. */
  readonly has?: readonly string[];
  /** `Type/id`, and the place in it. */
  readonly resource?: string;
  readonly path?: JsonPath;
}

interface Line {
  readonly text: string;
  readonly isOpenAtStart: boolean;
  readonly isOpenAtEnd: boolean;
  /** The names and indexes of the place that the line is limited to. */
  readonly place: readonly string[];
}

/** As the QA lists a message: with its level, its resource and its place. */
const LISTED =
  /^(?:warning|information|error): (?:(\w+\/[\w.-]+): (?:(\w+(?:\.where\([^)]*\))?[^\s:]*): ?)?)?/;

function placeOf(location: string): string[] {
  const bare = location.replace(/\/\*[^*]*\*\/|\.(?:where|oftype)\([^)]*\)/g, '');
  return bare.match(/\w+/g)?.slice(1) ?? [];
}

/** The QA names a choice without its type, and the object where we name its part. */
function isAt({ place }: Line, path: JsonPath = []): boolean {
  const keys = path.map((key) => String(key).toLowerCase().replace(/^_/, ''));
  return place.every((name, at) => (/^\d/.test(name) ? keys[at] === name : keys[at]?.startsWith(name)));
}

function fits({ text, isOpenAtStart, isOpenAtEnd }: Line, whole: string): boolean {
  if (isOpenAtStart) return isOpenAtEnd ? whole.includes(text) : whole.endsWith(text);
  return isOpenAtEnd ? whole.startsWith(text) : whole === text;
}

function hides(line: Line, { ids, start, has = [] }: QaMessage): boolean {
  const known = start.toLowerCase();
  if (ids.some((id) => fits(line, id.toLowerCase())) || (line.isOpenAtEnd && fits(line, known))) return true;
  // The line goes on where our knowledge of the message ends, so it must name what tells this one apart.
  const isSameStart = line.isOpenAtStart ? line.text.includes(known) : line.text.startsWith(known);
  return isSameStart && has.every((words) => line.text.includes(words.toLowerCase()));
}

export class Suppressions {
  /** By the resource that they are limited to, or the empty text. */
  private readonly lines = new Map<string, Line[]>();

  constructor(text: string) {
    for (const written of text.split(/[\r\n]+/)) {
      const line = written.trim().toLowerCase();
      if (line === '' || line.startsWith('# ') || line.startsWith('== ')) continue;
      const [prefix = '', resource = '', location = ''] = LISTED.exec(line) ?? [];
      const rest = line.slice(prefix.length).replace(/^rule (?=\S+: ')/, 'constraint failed: ');
      const parsed = {
        text: rest.replace(/^%|%$/g, ''),
        isOpenAtStart: rest.startsWith('%'),
        isOpenAtEnd: rest.endsWith('%'),
        place: placeOf(location),
      };
      if (!this.lines.get(resource)?.push(parsed)) this.lines.set(resource, [parsed]);
    }
  }

  get isEmpty(): boolean {
    return this.lines.size === 0;
  }

  hides(message: QaMessage): boolean {
    return ['', message.resource?.toLowerCase()].some(
      (resource) =>
        resource !== undefined &&
        this.lines.get(resource)?.some((line) => isAt(line, message.path) && hides(line, message)),
    );
  }
}

const byText = new LRUCache<string, Suppressions>({ max: 8, memoMethod: (text) => new Suppressions(text) });

export function readSuppressions(text = ''): Suppressions {
  return byText.memo(text);
}

/** The QA's message for a link or an image that is broken. These are the only errors that the file can hide. */
export function brokenLinkMessage(target: string, isImage: boolean): QaMessage {
  return { ids: [], start: `The ${isImage ? 'image source' : 'link'} '${target}'` };
}
