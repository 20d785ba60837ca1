// The Publisher's fragments that the preview can draw.
import type { JsonObject } from '../../fhir/resources';
import type { Listed } from '../core/catalog';
import { NO_MARKS, type Drawing } from '../core/drawing';
import { wordsOf } from '../core/groups';
import { h, type Content } from '../core/html';
import { prose } from '../core/prose';
import { sanitized } from '../core/sanitize';
import { table } from '../core/table';
import { objectsIn, textOf } from '../core/values';
import { bullets, code } from '../core/widgets';
import { jsonBlock, outlineTable } from '../instances/outline';
import { SPECIAL_VIEWS } from '../instances/special-views';
import { StructureView, type StructurePart } from '../structures/structure';
import { conceptsTable } from '../terminology/code-system';
import { composeText, expansionTable } from '../terminology/value-set';

const STRUCTURE_PARTS = new Map<string, StructurePart>([
  ['diff', 'differential'],
  ['snapshot', 'snapshot'],
  ['snapshot-by-key', 'key'],
  ['tx', 'bindings'],
  ['inv', 'invariants'],
  ['dict', 'details'],
]);

/** A table of resources with their descriptions, in the order of their titles. */
export function resourceTable(drawing: Drawing, all: readonly Listed[]): Content {
  const { links } = drawing;
  const rows = all
    .map((one) => ({ one, ...wordsOf(drawing, one) }))
    .sort((a, b) => (a.title.toLowerCase() < b.title.toLowerCase() ? -1 : 1))
    .map(({ one, title, description }) => ({
      cells: [links.toSubject(one, title), prose(links, description)],
    }));
  return h('div', 'listing', table(NO_MARKS, { columns: [], most: Infinity }, rows));
}

function ofResource(drawing: Drawing, subject: Listed, json: JsonObject, part: string): Content {
  const type = json.resourceType;
  const structurePart = type === 'StructureDefinition' && STRUCTURE_PARTS.get(part);
  if (structurePart)
    return StructureView.of(drawing, subject.resource, json, false)?.part(structurePart) ?? '';
  if (part === 'json-html') return jsonBlock(json);
  if (type === 'ValueSet' && part === 'expansion') return expansionTable(drawing, json);
  if (type === 'ValueSet' && /^(cld|html)$/.test(part)) return composeText(drawing, json);
  if (type === 'CodeSystem' && /^(content|html)$/.test(part)) return conceptsTable(drawing, json);
  if (part !== 'html' && !(type === 'Questionnaire' && part === 'tree')) return undefined;
  const narrative = textOf(objectsIn(json.text)[0]?.div);
  if (narrative && part === 'html') return sanitized(narrative, { links: drawing.links, isXhtml: true });
  return (SPECIAL_VIEWS.get(type)?.[1] ?? outlineTable)(drawing, json);
}

/** The Publisher names a list by its resources' type, in the plural and in lower case. */
function isInList({ resource: { summary } }: Listed, list: string): boolean {
  const { resourceType, kind } = summary;
  const noun = resourceType === 'StructureDefinition' ? kind : resourceType.toLowerCase();
  return [noun, `${noun}s`, `${noun}es`, noun.replace(/y$/, 'ies')].includes(list);
}

function dependencyTable({ model: { library } }: Drawing): Content {
  const loaded = library.packages.filter(({ role }) => role === 'core' || role === 'dependency');
  const rows = [
    ...loaded.map(({ id, version }) => [code(id), version]),
    ...library.missing.map((id) => [code(id), 'not loaded']),
  ];
  return table(
    NO_MARKS,
    { columns: ['Package', 'Version'] },
    rows.map((cells) => ({ cells })),
  );
}

function globalsTable({ model, links }: Drawing): Content {
  const rows = (model.store.publication.global ?? []).map(({ type, profile }) => ({
    cells: [links.toType(type), links.toCanonical(profile)],
  }));
  return (
    table(NO_MARKS, { columns: ['Type', 'Profile'] }, rows) ??
    h('p', '', 'This guide has no global profiles.')
  );
}

/** By the name of its include. Undefined for one that cannot be drawn. */
export function fragment(drawing: Drawing, include: string): Content {
  const { catalog, links } = drawing;
  const [, name] = /^(.{1,200}?)(-en)?\.xhtml$/.exec(include) ?? [];
  if (name === undefined) return undefined;
  if (name.startsWith('dependency-table')) return dependencyTable(drawing);
  if (name === 'globals-table') return globalsTable(drawing);
  const [, form, list] = /^(table|list)(?:-simple)?(?:-name)?-([a-z]+)$/.exec(name) ?? [];
  if (list) {
    const all = catalog.all.filter((one) => isInList(one, list));
    if (all.length === 0) return undefined;
    return form === 'table'
      ? resourceTable(drawing, all)
      : bullets(all.map((one) => links.toSubject(one, wordsOf(drawing, one).title)));
  }
  for (const { index } of [...name.matchAll(/-/g)].reverse()) {
    const subject = catalog.withFile(`${name.slice(0, index)}.html`);
    const json = subject?.resource.json();
    const drawn = subject && json && ofResource(drawing, subject, json, name.slice(index + 1));
    if (drawn !== undefined) return drawn;
  }
  return undefined;
}

/** `{% fragment Patient/ann JSON %}`, where it asks for the whole resource. */
export function resourceFragment({ catalog }: Drawing, written: string): Content {
  const [, reference] = /^(\S+)\s+JSON$/i.exec(written) ?? [];
  const json = reference ? catalog.referenced(reference)?.resource.json() : undefined;
  return json && jsonBlock(json);
}
