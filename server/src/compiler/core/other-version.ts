import { isUri, splitVersion } from '../../fhir/canonicals';
import type { Repair } from '../../source/reporter';
import { replacement } from '../../source/suggestions';
import type { Checker } from './checker';
import { isLocal, nameOf } from './definitions';
import type { Resolved } from './names';

/** The repair that writes a URL for a name. Undefined where the definition is given by its URL, or is not known. */
export function byUrl({ word, text, definition }: Resolved): Repair[] | undefined {
  const [bare] = splitVersion(text);
  return definition?.url && !isUri(bare)
    ? [replacement(word, definition.url + text.slice(bare.length))]
    : undefined;
}

/** In a binding and as an included system, SUSHI finds `Name|version` only where that is the loaded version. */
export function warnOfOtherVersion(checker: Checker, resolved: Resolved): void {
  const { site, word, text, definition } = resolved;
  const [, version] = splitVersion(text);
  const repairs = byUrl(resolved);
  if (!repairs || !definition || version === undefined || version === definition.version) return;
  // SUSHI fetches the latest of the automatic packages, which may have that version.
  if (!isLocal(definition) && definition.source.role === 'automatic') return;
  const message = `This is valid FSH, but SUSHI finds ${nameOf(definition)} by name only in the version that is loaded. For version ${version}, write its URL.`;
  checker.report('sushi-limitation', site, word, message, { repairs });
}
