// The Publisher puts a file's content in place of "ig-loader-FILE".
import { isObject } from '../../fhir/assigned-values';
import { valuesOf } from '../../fhir/guide-parameters';
import type { Json, JsonObject } from '../../fhir/resources';
import { FileError } from '../files/files';
import { contains, joined } from '../files/uris';
import type { Guide } from '../guide';

const MARK = 'ig-loader-';
const CONTENT_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    cql: 'text/cql',
    dicom: 'image/dicom',
    feature: 'text/x-gherkin',
    gif: 'image/gif',
    jpg: 'image/jpeg',
    json: 'application/json',
    pdf: 'application/pdf',
    png: 'image/png',
    svg: 'image/svg+xml',
    text: 'text/plain',
    txt: 'text/plain',
    xml: 'application/xml',
  }),
);

export function base64Of(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 8192)
    pieces.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(pieces.join(''));
}

/** A package is passed on, so no file from outside the guide goes into it. */
function contentOf({ host: { files }, project }: Guide, root: string, name: string): Uint8Array | undefined {
  for (const folder of valuesOf(project.model.store.publication, 'path-binary')) {
    const uri = joined(root, `${folder}/${name}`.replaceAll('\\', '/'));
    try {
      if (files.stat(uri)?.kind === 'file' && contains(files.realUri(root), files.realUri(uri)))
        return files.read(uri);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  }
  return undefined;
}

/** An attachment whose file is not found stays as it is. */
export function withAttachments(
  resource: JsonObject,
  guide: Guide,
  root: string,
  onMissing: (fileName: string) => void,
): JsonObject {
  function loaded(json: JsonObject): JsonObject | undefined {
    const isBinary = json.resourceType === 'Binary';
    const mark = isBinary ? json.data : Object.keys(json).length === 1 && json.id;
    if (typeof mark !== 'string' || !mark.startsWith(MARK)) return undefined;
    const name = mark.slice(MARK.length);
    const content = contentOf(guide, root, name);
    if (!content) return void onMissing(name);
    const contentType = CONTENT_TYPES.get(name.slice(name.lastIndexOf('.') + 1).toLowerCase());
    return { ...(isBinary && json), ...(contentType && { contentType }), data: base64Of(content) };
  }
  function visit(json: Json): Json {
    if (Array.isArray(json)) return json.map(visit);
    if (!isObject(json)) return json;
    return loaded(json) ?? Object.fromEntries(Object.entries(json).map(([key, one]) => [key, visit(one!)]));
  }
  return JSON.stringify(resource).includes(`"${MARK}`) ? (visit(resource) as JsonObject) : resource;
}
