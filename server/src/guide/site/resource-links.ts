// The links in the Markdown and the narratives of FSH items.
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import { land } from '../../project/findings/landing';
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';
import { shownAt, textAt, writtenAt, type Place, type Site } from '../../source/places';
import type { Span } from '../../syntax/tree';
import type { Link } from '../pages/outline';
import { linksIn, type PageFormat } from '../pages/read-page';

interface Target extends Pick<Link, 'kind' | 'target'> {
  /** It names a file that the Publisher loads into the resource, and no address. */
  readonly isAttachment?: boolean;
}

export interface ResourceLink extends Target {
  /** The item whose resource has the link. */
  readonly declaration: Declaration;
  /** Where it is written, which may be in a rule set. */
  readonly place: Place;
  /** The place holds the target and nothing else, so a fix can replace it. */
  readonly isExact: boolean;
}

export const LOADER = 'ig-loader-';
export const MAY_HAVE_LINK = /\]\(|\]:|<(a|img)\s|<https?:/;
/** Strings that the Publisher renders as Markdown, though their type does not say so. */
const RENDERED_STRINGS =
  /^(CodeSystem(\.concept)+\.definition|StructureDefinition\.differential\.element\.binding\.description)$/;
/** The narrative that the Publisher generates makes a link of each of these that is a web address. */
const LINKED_URLS = /^(url|uri)$/;
const MARKDOWN_KINDS = /^(Profile|Extension|Logical|Resource|ValueSet|CodeSystem|Instance)$/;

interface Candidate {
  readonly path: JsonPath;
  readonly text: string;
}

function collect(
  value: Json | undefined,
  path: (string | number)[],
  test: (text: string) => boolean,
  found: Candidate[],
): void {
  if (typeof value === 'string') {
    if (test(value)) found.push({ path: [...path], text: value });
  } else if (typeof value === 'object' && value !== null) {
    // An inline instance is an item of its own.
    if (path.length > 0 && 'resourceType' in value) return;
    // This meets every value of the guide, so it makes no list of entries.
    const visit = (member: Json | undefined, key: string | number): void => {
      path.push(key);
      collect(member, path, test, found);
      path.pop();
    };
    if (Array.isArray(value)) value.forEach(visit);
    else for (const key in value) visit(value[key], key);
  }
}

/** The type of the value at a path, and that of the element around it. */
function typesAt(model: Model, resourceType: string, path: JsonPath): [own?: string, outer?: string] {
  const names = path.filter((step) => typeof step === 'string');
  if (RENDERED_STRINGS.test([resourceType, ...names].join('.'))) return ['markdown'];
  let element = model.trees.openType(resourceType);
  let [type, outer]: [string?, string?] = [];
  for (const name of names) {
    const typed = element?.child(name) ? undefined : element?.choiceFor(name)?.type.code;
    element = typed ? model.trees.openType(typed) : element?.child(name);
    [outer, type] = [type, typed ?? element?.onlyType?.code];
  }
  return [type, outer];
}

function linksOfValue(model: Model, json: JsonObject, { path, text }: Candidate): Target[] {
  const [type = '', outer] = typesAt(model, String(json.resourceType), path);
  if (text.startsWith(LOADER)) {
    // The Publisher leaves an attachment alone that has more than this id.
    const isAlone =
      outer === 'Attachment' && Object.keys(valueAtPath(json, path.slice(0, -1)) ?? {}).join() === 'id';
    const isLoaded = isAlone || (json.resourceType === 'Binary' && path.join() === 'data');
    return isLoaded ? [{ kind: 'link', target: text, isAttachment: true }] : [];
  }
  if (outer === 'Attachment' && LINKED_URLS.test(type) && /^https?:/.test(text))
    return [{ kind: 'link', target: text }];
  const format = ({ markdown: 'markdown', xhtml: 'html' } as Partial<Record<string, PageFormat>>)[type];
  const links = format ? linksIn(text, format) : [];
  // The Publisher does not look for a narrative's own anchors.
  return format === 'html' ? links.filter(({ target }) => !target.startsWith('#')) : links;
}

function placed(declaration: Declaration, links: readonly Target[], site: Site, span: Span): ResourceLink[] {
  const written = textAt(site, span);
  let from = 0;
  return links.map(({ kind, target, isAttachment }) => {
    const at = from < 0 ? -1 : offsetOfTarget(written, target, from);
    // After one miss the rest are not looked for, which keeps the time linear.
    from = at < 0 ? -1 : at + target.length;
    const own = at < 0 ? span : { start: span.start + at, end: span.start + at + target.length };
    const place = writtenAt(site, own);
    return {
      kind,
      target,
      isAttachment,
      declaration,
      place: place.exact ? place : shownAt(site, own),
      isExact: place.exact && at >= 0,
    };
  });
}

/** The link's text often repeats its target, so what follows a bracket is passed over. */
export function offsetOfTarget(written: string, target: string, from: number): number {
  let at = written.indexOf(target, from);
  while (
    target !== '' &&
    at >= 0 &&
    !/(?:\]\(\s*<?|\]:\s*<?|["'<])$/.test(written.slice(Math.max(at - 8, 0), at))
  )
    at = written.indexOf(target, at + 1);
  return at;
}

/** A link in the Markdown at a path of a predefined resource. */
export interface PredefinedLink extends Pick<Link, 'kind' | 'target'> {
  readonly path: JsonPath;
}

/** Not those of the snapshot and the narrative, which tools write. */
export function linksOfPredefined(model: Model, resource: JsonObject): PredefinedLink[] {
  const json = { ...resource, snapshot: undefined, text: undefined };
  const candidates: Candidate[] = [];
  collect(json, [], (value) => MAY_HAVE_LINK.test(value), candidates);
  return candidates.flatMap((candidate) =>
    linksOfValue(model, json, candidate).map(({ kind, target }) => ({ kind, target, path: candidate.path })),
  );
}

export function linksOfItem(model: Model, declaration: Declaration): ResourceLink[] {
  const definition = MARKDOWN_KINDS.test(declaration.kind) ? model.definitionOf(declaration) : undefined;
  if (!definition) return [];
  const found: ResourceLink[] = [];
  // An example's description is in the guide's list of artifacts, and not in its resource.
  const description = definition.usage === 'inline' ? undefined : declaration.metadata('Description')?.string;
  if (description && MAY_HAVE_LINK.test(description.value))
    found.push(
      ...placed(
        declaration,
        linksIn(description.value, 'markdown'),
        { run: declaration.item.runs[0] },
        description,
      ),
    );
  const json = model.resourceOf(declaration)?.json;
  const candidates: Candidate[] = [];
  const { canonical } = model.settings;
  const isExample = declaration.kind === 'Instance';
  collect(
    json,
    [],
    (text) =>
      MAY_HAVE_LINK.test(text) || (isExample && (text.startsWith(canonical) || text.startsWith(LOADER))),
    candidates,
  );
  for (const candidate of candidates) {
    const links = linksOfValue(model, json!, candidate);
    const { source, isExact } = (links.length > 0 && land(model, declaration, candidate.path)) || {};
    if (!source || !isExact) continue;
    const span = source.value ?? source.span;
    const isDescription =
      description && !source.site.insert && span.start <= description.start && description.end <= span.end;
    if (!isDescription) for (const link of placed(declaration, links, source.site, span)) found.push(link);
  }
  return found;
}
