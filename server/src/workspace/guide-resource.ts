// A guide with no sushi-config is configured by its ImplementationGuide resource.
import path from 'node:path';
import { readSource } from './source-file';
import { asOnDisk, folded, namesIn } from './system/spelling';

const INI_NAME = 'ig.ini';
const INI_SECTION = /^\s*\[IG\][^\r\n]*([^]*?)(?=^\s*\[|$(?![^]))/m;
const INI_VALUE = /^[ \t]*ig[ \t]*=[ \t]*(?:"([^"\r\n]*)"|'([^'\r\n]*)'|([^;#\r\n]*))/m;
const XML_PROLOG = /<\?[^]*?\?>|<!--[^]*?-->/g;
const XML_ROOT = /^\s*<(?:[\w.-]+:)?ImplementationGuide[\s>/]/;
const JSON_TYPE = /"resourceType"\s*:\s*"ImplementationGuide"/;

/** The one that ig.ini names, or else those that lie directly in `input`. SUSHI wants exactly one. */
export function guideResourcesOf(root: string): string[] {
  const named = namedByIni(root);
  if (named !== undefined && readSource(named)) return [named].filter(isGuideResource);
  const input = asOnDisk(path.join(root, 'input'));
  return namesIn(input)
    .sort()
    .map((name) => path.join(input, name))
    .filter(isGuideResource);
}

/** Whether a change to this file may change which resource configures a guide. */
export function bearsOnGuideResource(file: string): boolean {
  if (folded(path.basename(file)) === INI_NAME) return true;
  return /\.(json|xml)$/.test(file) && folded(path.basename(path.dirname(file))) === 'input';
}

function namedByIni(root: string): string | undefined {
  const section = INI_SECTION.exec(readSource(path.join(root, INI_NAME))?.text ?? '')?.[1];
  const value = INI_VALUE.exec(section ?? '')
    ?.slice(1)
    .join('')
    .trim();
  return value ? asOnDisk(path.join(root, value)) : undefined;
}

function isGuideResource(file: string): boolean {
  if (file.endsWith('.xml')) return XML_ROOT.test(readSource(file)?.text?.replace(XML_PROLOG, '') ?? '');
  const text = file.endsWith('.json') ? readSource(file)?.text : undefined;
  if (text === undefined || !JSON_TYPE.test(text)) return false;
  try {
    // A bundle may hold one.
    return (JSON.parse(text) as { resourceType?: unknown }).resourceType === 'ImplementationGuide';
  } catch {
    // It stays the configuration while it is being edited, and gets the error.
    return true;
  }
}
