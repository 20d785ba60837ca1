// MIME types, by the grammar of RFC 6838.
import type { Grammar, GrammarFault } from './grammar';

const MEDIA_TYPE = /^[a-z\d][\w!#$&^.+-]*\/[a-z\d*][\w!#$&^.+-]*\s*(;.*)?$/i;
/** FHIR lets these stand for its own formats. */
const SHORT_FORMATS = ['xml', 'json', 'ttl'];

/** The ones that guides use most, for completion and for correcting a bare subtype. */
export const COMMON_MEDIA_TYPES: readonly string[] = [
  'application/pdf',
  'application/fhir+json',
  'application/fhir+xml',
  'application/json',
  'application/xml',
  'application/json-patch+json',
  'application/octet-stream',
  'application/dicom',
  'application/elm+json',
  'application/elm+xml',
  'application/jose',
  'application/zip',
  'text/plain',
  'text/html',
  'text/markdown',
  'text/csv',
  'text/cql',
  'text/fhirpath',
  'image/png',
  'image/jpeg',
  'image/gif',
  'image/svg+xml',
  'audio/mpeg',
  'video/mp4',
];
const FILE_ENDINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({ jpg: 'jpeg', txt: 'plain', text: 'plain', md: 'markdown', svg: 'svg+xml', mp3: 'mpeg' }),
);

function faultOf(code: string): GrammarFault | undefined {
  if (MEDIA_TYPE.test(code) || SHORT_FORMATS.includes(code)) return undefined;
  const last = code
    .toLowerCase()
    .split(/[/\\. ]/)
    .at(-1)!;
  const subtype = FILE_ENDINGS.get(last) ?? last;
  return {
    reason: 'it needs a type, a slash and a subtype, such as application/pdf',
    suggestions: COMMON_MEDIA_TYPES.filter((type) => type.endsWith(`/${subtype}`)),
  };
}

export const MEDIA_TYPE_GRAMMAR: Grammar = {
  noun: 'a MIME type',
  isExhaustive: true,
  ignoresCase: true,
  faultOf,
};
