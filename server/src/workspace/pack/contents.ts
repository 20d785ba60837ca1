// The files of a guide's package, or the reasons why it has none.
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import { exportedFiles } from '../../features/exported-files';
import type { JsonObject } from '../../fhir/resources';
import { publicationOfResource } from '../../guide/config/publication';
import { snapshotsFor, structuresOf } from '../../project/snapshots';
import { counted } from '../../wording/counts';
import { listed, quote } from '../../wording/phrases';
import { relativePath } from '../files/uris';
import type { Guide } from '../guide';
import { isValidRequest } from '../packages/cache';
import { labelOf, type PackageRequest } from '../packages/catalog';
import { withAttachments } from './attachments';
import { filledIn, withMembers } from './filled-in';
import { publishedMembers, sourceResourceOf } from './guide-resource';
import { jsonBytes } from './json-text';
import { dependenciesOf, indexOf, manifestOf } from './manifest';
import { ownResources } from './own-resources';

export interface Contents extends PackageRequest {
  /** By their paths in the archive, in its order. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly definitionCount: number;
  readonly exampleCount: number;
  /** Sentences on what the package lacks. */
  readonly notes: readonly string[];
}

export interface Refused {
  /** Sentences for the user. */
  readonly reasons: readonly string[];
}

function reasonsInSources(guide: Guide, root: string): string[] {
  const { setup } = guide;
  const errors = guide
    .uris()
    .flatMap((uri) => guide.diagnostics(uri).map((diagnostic) => ({ uri, ...diagnostic })))
    .filter(({ severity }) => severity === DiagnosticSeverity.Error);
  const lacking = setup.packages.filter(({ state }) => state === 'missing' || state === 'damaged');
  const unread = [...guide.unreadFiles(), ...guide.brokenLinkNames()];
  const reasons = unread.length > 0 ? [`${listed(unread, 'and')} cannot be read.`] : [];
  if (lacking.length > 0) reasons.push(`${listed(lacking.map(labelOf), 'and')} could not be loaded.`);
  if (errors.length > 0) {
    const [{ uri, range }] = errors;
    const place = `${errors.length > 1 ? ', the first' : ''} at ${relativePath(root, uri)}:${range.start.line + 1}`;
    reasons.push(`The guide has ${counted(errors.length, 'error')}${place}.`);
  }
  if (reasons.length > 0) return reasons;
  return exportedFiles(guide.project)
    .omissions.filter(({ cause }) => cause !== 'by-design')
    .map(({ name, reason }) => `${name} would be left out, because ${reason}.`);
}

function reasonsInName({ packageId: id, version }: JsonObject): string[] {
  if (typeof id !== 'string') return ['A package needs a name. Give the guide an id, such as example.ward.'];
  if (typeof version !== 'string') return ['A package needs a version. Give the guide one, such as 1.0.0.'];
  if (isValidRequest({ id, version })) return [];
  return [`${quote(labelOf({ id, version }))} cannot name a package. Use only letters, digits, "." and "-".`];
}

function fileNameOf({ resourceType, id }: JsonObject): string {
  return `${String(resourceType)}-${String(id)}.json`.replace(/[^\w.-]/g, '-');
}

function filesIn(folder: string, resources: ReadonlyMap<string, JsonObject>): [string, Uint8Array][] {
  const sorted = [...resources].sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    [`${folder}/.index.json`, jsonBytes(indexOf(new Map(sorted)), 2)],
    ...sorted.map(([name, json]): [string, Uint8Array] => [`${folder}/${name}`, jsonBytes(json)]),
  ];
}

/** The guide's packages must be loaded, those that only validation needs included. */
export function contentsOf(guide: Guide, root: string): Contents | Refused {
  const reasons = reasonsInSources(guide, root);
  if (reasons.length > 0) return { reasons };
  const source = sourceResourceOf(guide);
  reasons.push(...reasonsInName(source));
  if (reasons.length > 0) return { reasons };

  const { project } = guide;
  const { store } = project.model;
  const { publication } = store;
  const listing = publicationOfResource(source).resources;
  const dependencies = dependenciesOf(guide);
  const withSnapshot = snapshotsFor(project);
  const elementsOf = ({ resourceType }: JsonObject): string[] =>
    structuresOf(project)
      .find(String(resourceType))
      ?.root.element.children()
      .map(({ name }) => name) ?? [];
  const published = withMembers(source, publishedMembers(source, dependencies), elementsOf(source));
  const definitions = new Map([[fileNameOf(published), published]]);
  const examples = new Map<string, JsonObject>();
  const sources = new Map([[fileNameOf(published), 'the configuration']]);
  const notes = source.publisher ? [] : ['The package has no author. Give the guide a publisher.'];

  for (const own of ownResources(guide, root)) {
    const [type, id, name] = [String(own.json.resourceType), String(own.json.id), fileNameOf(own.json)];
    const rival = sources.get(name);
    if (rival) reasons.push(`${type}/${id} is both in ${rival} and in ${own.source}. Give one another id.`);
    sources.set(name, own.source);
    const isExample = listing?.[`${type}/${id}`]?.isExample ?? store.own(type, id)?.isExample ?? false;
    const loaded = withAttachments(own.json, guide, root, (file) =>
      notes.push(
        `${type}/${id} lacks the content of ${file}, which is in no "path-binary" folder of the guide.`,
      ),
    );
    const { json, problem } = withSnapshot(loaded);
    if (problem) (json === loaded ? reasons : notes).push(problem);
    const filling = { guide: source, publication, elements: elementsOf(json), isExample };
    (isExample ? examples : definitions).set(name, filledIn(json, filling));
  }
  if (reasons.length > 0) return { reasons };
  return {
    id: String(source.packageId),
    version: String(source.version),
    files: new Map([
      ['package/package.json', jsonBytes(manifestOf(source, publication.canonical, dependencies), 2)],
      ...filesIn('package', definitions),
      ...(examples.size > 0 ? filesIn('package/example', examples) : []),
    ]),
    definitionCount: definitions.size,
    exampleCount: examples.size,
    notes,
  };
}
