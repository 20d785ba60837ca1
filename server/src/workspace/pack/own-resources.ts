// A guide's resources, from its FSH and its predefined files, as a package holds them.
import { exportedFiles } from '../../features/exported-files';
import { readResource } from '../../fhir/formats/read';
import { formatOf } from '../../fhir/formats/reading';
import type { JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import { nameOf, relativePath } from '../files/uris';
import type { Guide } from '../guide';
import { isPublished } from '../predefined/folders';
import { base64Of } from './attachments';
import { writtenNumber } from './json-text';

export interface OwnResource {
  readonly json: JsonObject;
  /** How a message names where it comes from. */
  readonly source: string;
}

const BINARY_FILE = /^Binary-(.+)\.(json|xml)$/i;

/** An instance of a logical model is no resource, so the Publisher wraps it. */
function asBinary(fileName: string, text: string): JsonObject {
  return {
    resourceType: 'Binary',
    id: BINARY_FILE.exec(fileName)?.[1] ?? '',
    contentType: `application/fhir+${formatOf(fileName)}`,
    data: base64Of(new TextEncoder().encode(text)),
  };
}

function needsWrapping(fileName: string, json: JsonObject | undefined): boolean {
  return BINARY_FILE.test(fileName) && json?.resourceType !== 'Binary';
}

/** Keeps each digit of a decimal, since `1.50` says more than `1.5`. */
export function readOwnFile({ setup }: Guide, uri: string, text: string): JsonObject | undefined {
  const numbers: [JsonPath, string][] = [];
  const { json } = readResource(text, formatOf(uri), setup.scanner!.coreOf(setup.library.release), {
    onNumber: (path, digits) => String(Number(digits)) !== digits && numbers.push([[...path], digits]),
  });
  type Holder = Record<string | number, Json> | undefined;
  for (const [path, digits] of numbers) {
    const holder = path.slice(0, -1).reduce((parent, step) => parent?.[step] as Holder, json as Holder);
    const key = path[path.length - 1];
    if (holder?.[key] === Number(digits)) holder[key] = writtenNumber(digits);
  }
  return json;
}

function predefinedResources(guide: Guide, root: string): OwnResource[] {
  const { setup, host } = guide;
  return (setup.scanner?.scannedFiles() ?? []).flatMap(([uri]) => {
    if (uri === setup.uri || !isPublished(host.files, setup.configuration, root, uri)) return [];
    const text = guide.predefined.documentOf(uri)?.getText() ?? '';
    const [json, name, source] = [readOwnFile(guide, uri, text), nameOf(uri), relativePath(root, uri)];
    if (needsWrapping(name, json)) return { json: asBinary(name, text), source };
    const resourceType = json?.resourceType;
    if (typeof resourceType !== 'string') return [];
    const id = name.replace(/\.\w+$/, '').replace(`${resourceType}-`, '');
    return { json: { resourceType, id, ...json }, source };
  });
}

export function ownResources(guide: Guide, root: string): OwnResource[] {
  const built = [...exportedFiles(guide.project).files].map(([name, text]) => {
    const json = JSON.parse(text) as JsonObject;
    return { json: needsWrapping(name, json) ? asBinary(name, text) : json, source: 'the FSH' };
  });
  return [...built, ...predefinedResources(guide, root)];
}
