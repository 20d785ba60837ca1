// The literal for a value, with the guide's names in it.
import { compactXhtml } from '../../compiler/values/xhtml';
import { entriesOf } from '../../fhir/assigned-values';
import { splitVersion } from '../../fhir/canonicals';
import type { JsonObject } from '../../fhir/resources';
import type { LongText } from '../../syntax/print';
import { printCanonical } from '../../syntax/print-values';
import type { ItemContext } from '../core/context';
import type { Pointer } from '../core/shortcuts';
import { isResource } from '../core/source';
import { complexLiteral, primitiveLiteral, type Literal, type LiteralNames } from './literals';

const TEXT_TYPES = ['string', 'markdown'];
const URL_TYPES = ['canonical', 'uri', 'url'];

/** SUSHI's minifier leaves alone what lies between two of these, and removes them. */
const KEEP_AS_IS = '<!-- htmlmin:ignore -->';

function withSpacingKept(xhtml: string): string {
  const isKept = (text: string): boolean => compactXhtml({ start: 0, end: 0 }, text) === xhtml;
  if (isKept(xhtml)) return xhtml;
  // SUSHI warns unless the text starts and ends with the div's tags.
  const [start, end] = [xhtml.indexOf('>') + 1, xhtml.lastIndexOf('<')];
  const inside = xhtml.slice(0, start) + KEEP_AS_IS + xhtml.slice(start, end) + KEEP_AS_IS + xhtml.slice(end);
  return [inside, KEEP_AS_IS + xhtml + KEEP_AS_IS].find(isKept) ?? xhtml;
}

export class LeafValues implements LiteralNames {
  /** In a value set's caret rules, SUSHI looks up no names but those in `Canonical(…)`. */
  private readonly resolvesNames: boolean;

  constructor(private readonly context: ItemContext) {
    this.resolvesNames = context.entry.kind !== 'ValueSet';
  }

  system(url: string, place: 'code' | 'unit'): string | undefined {
    return this.context.names.system(url, place === 'code' && this.resolvesNames);
  }

  target(reference: string): string | undefined {
    const { names, entry, innerEntries } = this.context;
    if (reference.startsWith('#')) {
      const contained = entriesOf(entry.json.contained)
        .filter(isResource)
        .find(({ id }) => `#${String(id)}` === reference);
      return contained && entry.kind === 'Instance' ? innerEntries.get(contained)?.name : undefined;
    }
    const [, type, id] = /^([A-Z]\w*)\/([^/]+)$/.exec(reference) ?? [];
    const name = type && this.resolvesNames ? names.instance(type, id) : undefined;
    return name ?? (/\/|^urn:/.test(reference) ? reference : undefined);
  }

  digits(holder: object, key: string | number): string | undefined {
    return this.context.originals.digitsOf(holder, key);
  }

  primitive(type: string | undefined, value: string | number | boolean, at: Pointer): string | LongText {
    if (typeof value !== 'string') return String(value);
    if (type === 'xhtml') return { text: withSpacingKept(value) };
    if (TEXT_TYPES.includes(type ?? '')) return { text: value };
    const named = URL_TYPES.includes(type ?? '') ? this.nameForUrl(value, at) : undefined;
    return named && this.context.shortcuts.take('literal', at) ? named : primitiveLiteral(type, value);
  }

  complex(type: string | undefined, json: JsonObject, at: Pointer): Literal | undefined {
    const literal = complexLiteral(type, json, this);
    return literal && this.context.shortcuts.take('literal', at) ? literal : undefined;
  }

  private nameForUrl(url: string, at: Pointer): string | undefined {
    const { names, entry } = this.context;
    // A definition's own URL, and an entry's, say what it is. They do not point at something else.
    if (at === '/url' || at.endsWith('/fullUrl')) return undefined;
    const [bare, version] = splitVersion(url);
    const name = bare === entry.json.url && entry.usage === 'inline' ? undefined : names.canonical(bare);
    return name ? printCanonical(name, version) : names.aliases.existing(url);
  }
}
