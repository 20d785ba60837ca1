// Any resource as a tree of its values, and as JSON.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { lastPart } from '../../fhir/canonicals';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Drawing } from '../core/drawing';
import { h, Html, markupOf, type Content } from '../core/html';
import { sanitized } from '../core/sanitize';
import { table, type Row } from '../core/table';
import { choiceIn, objectsIn, textOf, textsIn, valueInLine } from '../core/values';
import { cutNote, dim, MOST_ROWS } from '../core/widgets';

const LONGEST_JSON = 1_000_000;
/** A longer text is not coloured. */
const LONGEST_COLOURED_JSON = 100_000;

/** What a group's own row says of it, so that it can be told from its siblings when it is closed. */
function gistOf(value: JsonObject): Content {
  const resource = isObject(value.resource) ? value.resource : value;
  if (typeof resource.resourceType === 'string')
    return [h('b', '', resource.resourceType), resource.id !== undefined && dim(`/${textOf(resource.id)}`)];
  const name = [...textsIn(value.given), ...textsIn(value.family)].join(' ');
  return dim(name || textOf(value.title ?? value.linkId ?? value.name)?.slice(0, 100));
}

class Outline {
  count = 0;
  /** The anchors of the entries and the contained resources, by the references that lead to them. */
  private readonly targets = new Map<string, string>();

  constructor(
    private readonly drawing: Drawing,
    resource: JsonObject,
  ) {
    for (const [at, { id }] of objectsIn(resource.contained).entries())
      this.targets.set(`#${textOf(id)}`, `/contained/${at}`);
    for (const [at, { fullUrl, resource: held }] of objectsIn(resource.entry).entries()) {
      const reference = isObject(held) ? `${textOf(held.resourceType)}/${textOf(held.id)}` : undefined;
      for (const name of [reference, textOf(fullUrl)]) if (name) this.targets.set(name, `/entry/${at}`);
    }
  }

  rowsOf(holder: JsonObject, parentKey: string): Row[] {
    return Object.entries(holder).flatMap(([name, value]) => {
      const key = `${parentKey}/${name}`;
      if (name === 'resourceType') return [];
      return entriesOf(value).flatMap((entry, at) =>
        entry === null ? [] : this.rowOf(name, entry, Array.isArray(value) ? `${key}/${at}` : key),
      );
    });
  }

  private rowOf(name: string, value: Json, key: string): Row | [] {
    const { links } = this.drawing;
    // The top level stays, since references lead to its entries.
    const isTop = /^\/\w+(\/\d+)?$/.test(key);
    if (++this.count > MOST_ROWS && !isTop) return [];
    if (name === 'div' && typeof value === 'string')
      return { key, cells: [name, h('div', 'authored', sanitized(value, { links, isXhtml: true }))] };
    const inLine = this.inLine(value);
    if (inLine !== undefined || !isObject(value))
      return { key, cells: [name, inLine ?? JSON.stringify(value)] };
    const { url, ...rest } = value;
    if (/^(modifierE|e)xtension$/.test(name) && typeof url === 'string') {
      const label = [
        dim(`${name}:`),
        h('wbr', ''),
        url.includes(':') ? links.toCanonical(url, lastPart(url)) : url,
      ];
      const [, only] = (Object.keys(rest).length === 1 && choiceIn(rest, 'value')) || [];
      const simple = only === undefined ? undefined : this.inLine(only);
      return {
        key,
        cells: [label, simple],
        children: simple === undefined ? this.rowsOf(rest, key) : undefined,
      };
    }
    const isTarget = isTop && (name === 'entry' || name === 'contained');
    return {
      key,
      anchor: isTarget ? anchorOf(key) : undefined,
      cells: [name, gistOf(value)],
      children: this.rowsOf(value, key),
      state: isTarget && 'resource' in value ? 'closed' : undefined,
    };
  }

  private inLine(value: Json): Content {
    const { links } = this.drawing;
    return valueInLine(links, value, (reference) => {
      const key = this.targets.get(reference);
      return key ? h('a', { href: `#${anchorOf(key)}` }, reference) : links.toReference(reference);
    });
  }
}

const anchorOf = (key: string): string => key.slice(1).replace('/', '-');

export function outlineTable(drawing: Drawing, resource: JsonObject): Content {
  const outline = new Outline(drawing, resource);
  const rows = outline.rowsOf(resource, '');
  return [
    table(drawing.marks, { columns: [], kind: 'outline', noun: 'values', most: 2 * MOST_ROWS }, rows),
    outline.count > MOST_ROWS && h('p', 'notice', 'The outline is cut here. The JSON has the rest.'),
  ];
}

export function jsonBlock(value: Json): Content {
  const text = JSON.stringify(value, undefined, 2);
  const markup = markupOf(text.slice(0, LONGEST_JSON));
  const coloured =
    text.length > LONGEST_COLOURED_JSON
      ? markup
      : markup.replace(/^( *)(&quot;[\w-]+&quot;):/gm, '$1<b>$2</b>:');
  return [
    cutNote(LONGEST_JSON, text.length, 'characters'),
    h('pre', { class: 'json', tabindex: 0 }, new Html(coloured)),
  ];
}
