// An item's JSON, and the way between a place in it and the rule that gave it.
import { findNodeAtLocation, findNodeAtOffset, getNodePath, parseTree, type Node } from 'jsonc-parser';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Location, Position, Range } from 'vscode-languageserver-types';
import { textOf, type BuiltResource, type ValueSource } from '../compiler/core/built-resource';
import { isRuleOrigin } from '../compiler/core/record';
import type { JsonPath } from '../fhir/json-path';
import { land } from '../project/findings/landing';
import type { Project } from '../project/project';
import type { Declaration } from '../source/declaration';
import { shownAt, templatePlace, type Place, type Site } from '../source/places';
import type { Span } from '../syntax/tree';
import type { BuiltJson, ItemKey } from './common/built-json-types';
import { cursorOf } from './navigation/cursor';
import { SnapshotJson } from './snapshot-json';

/** Marking asks for the source of every value, which in a longer text would hold up the typing. */
const LONGEST_MARKED_TEXT = 2_000_000;

const PARTS_OF_OTHER_ITEMS: readonly Declaration['kind'][] = [
  'Alias',
  'RuleSet',
  'Invariant',
  'Mapping',
  'Preamble',
];

class WrittenOut {
  readonly document: TextDocument;
  private parsed?: Node;

  constructor(
    readonly built: BuiltResource,
    readonly snapshot?: SnapshotJson,
  ) {
    this.document = TextDocument.create('', 'json', 0, snapshot?.text ?? textOf(built));
  }

  get root(): Node {
    return (this.parsed ??= parseTree(this.document.getText())!);
  }

  /** With its key. */
  rangeOf(value: Node): Range {
    const { offset, length } = value.parent?.type === 'property' ? value.parent : value;
    return { start: this.document.positionAt(offset), end: this.document.positionAt(offset + length) };
  }
}

const writtenOut = new WeakMap<BuiltResource, WrittenOut>();

function writtenOutOf({ model }: Project, declaration: Declaration | undefined): WrittenOut | undefined {
  const built = declaration && model.resourceOf(declaration);
  if (built && !writtenOut.has(built)) writtenOut.set(built, new WrittenOut(built));
  return built && writtenOut.get(built);
}

/** A snapshot changes with the item's bases too, so it is not kept. */
function withSnapshot(project: Project, json: WrittenOut): WrittenOut {
  const snapshot = SnapshotJson.of(project, json.built.json);
  return snapshot ? new WrittenOut(json.built, snapshot) : json;
}

/** Where a value of the built resource stands in the text that is shown. */
function rangesOf(value: Node, shown: WrittenOut): Range[] {
  const paths = shown.snapshot?.pathsInSnapshot(getNodePath(value));
  const values = paths?.flatMap((path) => findNodeAtLocation(shown.root, [...path]) ?? []) ?? [value];
  return values.map((one) => shown.rangeOf(one));
}

function declarationOf(project: Project, item: ItemKey | undefined): Declaration | undefined {
  const declarations = item && project.file(item.uri)?.declarations;
  return declarations?.find(({ kind, name }) => kind === item?.kind && name === item.name);
}

/** The rule's own line, and then each `insert` that brought it in. */
function placesOf(site: Site, span: Span): Place[] {
  return site.insert
    ? [templatePlace(site, span), ...placesOf(site.insert.site, site.insert.rule)]
    : [shownAt(site, span)];
}

function ruleOf(source: ValueSource | undefined): { site: Site; span: Span } | undefined {
  if (source?.kind !== 'implied') return source;
  return isRuleOrigin(source.origin) ? source.origin : undefined;
}

/** The values that come from a statement, each as large as it can be. */
function valuesFrom(built: BuiltResource, statement: Place, node: Node, path: JsonPath): Node[] {
  const source = path.length > 0 ? built.sourceOf(path) : undefined;
  const rule = ruleOf(source);
  const isInside = ({ run, start }: Place): boolean =>
    run === statement.run && statement.start <= start && start < statement.end;
  const isFromThere = rule !== undefined && placesOf(rule.site, rule.span).some(isInside);
  const { children, type } = node;
  if (!children?.length || (isFromThere && source?.kind === 'inline')) return isFromThere ? [node] : [];
  const values = children.map((child) => (type === 'array' ? child : child.children![1]));
  const found = values.flatMap((value, at) =>
    valuesFrom(built, statement, value, [
      ...path,
      type === 'array' ? at : String(children[at].children![0].value),
    ]),
  );
  const isAll = found.length === values.length && found.every((value, at) => value === values[at]);
  return isAll && path.length > 0 ? [node] : found;
}

/**
 * The resource at the cursor. Where the item there is only a part of others, as a rule set is, the one that is
 * `shown` stays. Undefined if the item does not build.
 */
export function builtJson(
  project: Project,
  uri: string,
  position: Position,
  shown?: ItemKey,
  wantsSnapshot = false,
): BuiltJson | undefined {
  const cursor = cursorOf(project, uri, position);
  const isPart = !cursor || PARTS_OF_OTHER_ITEMS.includes(cursor.declaration.kind);
  const declaration = isPart ? declarationOf(project, shown) : cursor.declaration;
  const json = writtenOutOf(project, declaration);
  if (!declaration || !json) return undefined;
  const view = wantsSnapshot ? withSnapshot(project, json) : json;
  const text = view.document.getText();
  const statements =
    cursor && text.length <= LONGEST_MARKED_TEXT ? [...cursor.run.metadata, ...cursor.run.rules] : [];
  const statement = statements.find(({ start, end }) => start <= cursor!.offset && cursor!.offset <= end);
  const values =
    statement &&
    valuesFrom(json.built, { run: cursor!.run, start: statement.start, end: statement.end }, json.root, []);
  return {
    item: { uri: declaration.uri, kind: declaration.kind, name: declaration.name },
    text,
    isIncomplete: project.model.store.restsOn(declaration, ({ hasError, hasGap }) => hasError || hasGap),
    ...(json.built.json.differential && { elements: view.snapshot ? 'snapshot' : 'differential' }),
    marks: values?.flatMap((value) => rangesOf(value, view)) ?? [],
  };
}

/** The rule that gave the value at a position of an item's JSON, and then each `insert` that brought it in. */
export function rulesBehind(
  project: Project,
  item: ItemKey,
  position: Position,
  isSnapshot = false,
): Location[] {
  const declaration = declarationOf(project, item);
  const built = writtenOutOf(project, declaration);
  if (!declaration || !built) return [];
  const json = isSnapshot ? withSnapshot(project, built) : built;
  const line = json.document.getText({
    start: { ...position, character: 0 },
    end: { line: position.line + 1, character: 0 },
  });
  // Each line holds one key or value, which a click in its indent means too.
  const offset = json.document.offsetAt({ line: position.line, character: Math.max(0, line.search(/\S/)) });
  const node = findNodeAtOffset(json.root, offset);
  const shownPath = node ? getNodePath(node) : [];
  const path = json.snapshot ? json.snapshot.pathIn('differential', shownPath) : shownPath;
  // The value is inherited.
  if (!path) return [];
  const landing = land(project.model, declaration, path);
  const rule =
    ruleOf(landing?.impliedBy && { kind: 'implied', origin: landing.impliedBy }) ?? landing?.source;
  const places = rule ? placesOf(rule.site, rule.span) : [(landing?.declaration ?? declaration).namePlace];
  return places.flatMap((place) => project.locate(place) ?? []);
}
