// The guide's own aliases, and new ones for the URLs that it has none for.
import { isUri } from '../../fhir/canonicals';
import { WELL_KNOWN_SYSTEMS } from '../../fhir/well-known-systems';
import { printAlias } from '../../syntax/print';
import { canPrintWord } from '../../syntax/print-values';
import type { Scratch } from './scratch';
import { FreeNames } from './words';

const LONGEST_NAME = 60;

/** SUSHI cannot follow a path through an alias with a dot in it. */
function wordOf(text: string): string {
  return text
    .replace(/%5Bx%5D|\[x\]/gi, '')
    .replace(/[^A-Za-z\d_-]+/g, '-')
    .replace(/^-+|-+$/g, '')
    .slice(0, LONGEST_NAME);
}

function namesFor(url: string): string[] {
  const usual = WELL_KNOWN_SYSTEMS.find((known) => known.url === url)?.words[0];
  const parts = url
    .replace(/^\w+:(\/\/(www\.)?)?/, '')
    .split('/')
    .map(wordOf)
    .filter(Boolean);
  const [last = 'url', before] = parts.toReversed();
  const longer = before ? `${before}-${last}` : last;
  const names = usual ? [usual] : /^[\d-]*$|^.{1,2}$/.test(last) ? [longer] : [last, longer];
  // A value set often has the id of its code system, which is the one that authors name.
  const suffix = before === 'ValueSet' && !/vs|valueset/i.test(last) ? '-vs' : '';
  return names.map((name) => `$${name}${suffix}`);
}

export class Aliases {
  private readonly byUrl = new Map<string, string>();
  private readonly added = new Map<string, string>();
  private readonly free: FreeNames;

  constructor(private readonly scratch: Scratch) {
    const { model } = scratch;
    for (const { name, item } of model.declarations('Alias')) {
      const url = item.aliasValue?.text;
      if (url && !name.includes('.') && !this.byUrl.has(url) && model.withoutAlias(name) === url)
        this.byUrl.set(url, name);
    }
    this.free = new FreeNames((name) => scratch.model.namesakes(name).length > 0);
  }

  existing(url: string): string | undefined {
    return this.byUrl.get(url);
  }

  /** The URL itself where it cannot have an alias, or has nothing to name one after, as an OID has not. */
  of(url: string): string {
    const known = this.byUrl.get(url);
    if (known) return known;
    const isNameless = url.startsWith('urn:') && !WELL_KNOWN_SYSTEMS.some((system) => system.url === url);
    if (isNameless || !isUri(url) || !canPrintWord(url)) return url;
    const name = this.free.take(namesFor(url), '-');
    this.byUrl.set(url, name);
    this.added.set(name, url);
    this.scratch.put({}, '', printAlias(name, url));
    return name;
  }

  /** The declarations of the new aliases that these texts use. */
  declarationsFor(texts: readonly string[]): string[] {
    const used = new Set(texts.flatMap((text) => text.match(/\$[\w-]+/g) ?? []));
    return [...this.added]
      .filter(([name]) => used.has(name))
      .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
      .map(([name, url]) => printAlias(name, url));
  }
}
