// menu.xml, from the configuration's `menu`.
import type { Json, JsonObject } from '../../fhir/resources';
import type { SiteFiles } from '../site/site-files';

export const OWN_MENU = 'input/includes/menu.xml';
const ENTITIES: Readonly<Record<string, string>> = {
  '"': 'quot',
  "'": 'apos',
  '<': 'lt',
  '>': 'gt',
  '&': 'amp',
};

const escaped = (label: string): string =>
  label.replace(/["'<>]|&(?!(quot|apos|lt|gt|amp);)/g, (character) => `&${ENTITIES[character]};`);
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** The link stays as it is written, since authors write `&amp;` in it for SUSHI. */
function linkTo(target: string, label: string): string {
  const [isNewTab, isExternal] = ['new-tab ', 'external '].map((word) => target.includes(word));
  const rest = isNewTab ? target.replace('new-tab', '') : target;
  const url = (isExternal ? rest.replace('external', '') : rest).trim();
  return url ? `<a ${isNewTab ? 'target="_blank" ' : ''}href="${url}">${label}</a>` : label;
}

function entryLines([name, value]: [string, Json | undefined]): string[] {
  const label = escaped(name);
  if (typeof value === 'string' || value === null || value === undefined)
    return ['<li>', `  ${linkTo(value ?? '', label)}`, '</li>'];
  const submenu = [
    `<a data-toggle="dropdown" href="index.html" class="dropdown-toggle">${label}`,
    '  <b class="caret"></b>',
    '</a>',
    '<ul class="dropdown-menu">',
    ...indented(Object.entries(value).flatMap(entryLines)),
    '</ul>',
  ];
  return ['<li class="dropdown">', ...indented(submenu), '</li>'];
}

/** Undefined where the configuration has no menu, or the guide has a menu.xml of its own. */
export function menuXml({ menu }: JsonObject, files: SiteFiles): string | undefined {
  if (menu === undefined || menu === null || files.exists(OWN_MENU)) return undefined;
  const entries = indented(Object.entries(menu).flatMap(entryLines));
  return ['<ul xmlns="http://www.w3.org/1999/xhtml" class="nav navbar-nav">', ...entries, '</ul>'].join('\n');
}
