// A guide with no sushi-config is configured by its ImplementationGuide resource.
import { type Files, namesIn } from './files/files';
import { readSource } from './files/source-file';
import { folded, joined, nameOf, parentOf } from './files/uris';

const INI_NAME = 'ig.ini';
const INI_SECTION = /^\s*\[IG\][^\r\n]*([^]*?)(?=^\s*\[|$(?![^]))/m;
const INI_VALUE = /^[ \t]*ig[ \t]*=[ \t]*(?:"([^"\r\n]*)"|'([^'\r\n]*)'|([^;#\r\n]*))/m;
const XML_PROLOG = /<\?[^]*?\?>|<!--[^]*?-->/g;
const XML_ROOT = /^\s*<(?:[\w.-]+:)?ImplementationGuide[\s>/]/;
const JSON_TYPE = /"resourceType"\s*:\s*"ImplementationGuide"/;

/** The one that ig.ini names, or else those that lie directly in `input`. SUSHI wants exactly one. */
export function guideResourcesOf(files: Files, root: string): string[] {
  const named = namedByIni(files, root);
  const input = files.normalize(joined(root, 'input'));
  const candidates =
    named !== undefined && readSource(files, named)
      ? [named]
      : namesIn(files, input)
          .sort()
          .map((name) => joined(input, name));
  return candidates.filter((uri) => isGuideResource(files, uri));
}

/** Whether a change to this file may change which resource configures a guide. */
export function bearsOnGuideResource(file: string): boolean {
  if (folded(nameOf(file)) === INI_NAME) return true;
  return /\.(json|xml)$/.test(file) && folded(nameOf(parentOf(file))) === 'input';
}

function namedByIni(files: Files, root: string): string | undefined {
  const section = INI_SECTION.exec(readSource(files, joined(root, INI_NAME))?.text ?? '')?.[1];
  const value = INI_VALUE.exec(section ?? '')
    ?.slice(1)
    .join('')
    .trim();
  return value ? files.normalize(joined(root, value.replaceAll('\\', '/'))) : undefined;
}

function isGuideResource(files: Files, file: string): boolean {
  if (file.endsWith('.xml'))
    return XML_ROOT.test(readSource(files, file)?.text?.replace(XML_PROLOG, '') ?? '');
  const text = file.endsWith('.json') ? readSource(files, file)?.text : undefined;
  if (text === undefined || !JSON_TYPE.test(text)) return false;
  try {
    // A bundle may hold one.
    return (JSON.parse(text) as { resourceType?: unknown }).resourceType === 'ImplementationGuide';
  } catch {
    // It stays the configuration while it is being edited, and gets the error.
    return true;
  }
}
