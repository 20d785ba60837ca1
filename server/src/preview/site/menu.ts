// The guide's menu, from the configuration or from the author's menu.xml.
import { htmlLibrary } from '../../guide/pages/libraries';
import { MENU_FILE } from '../../guide/site/site';
import type { Drawing } from '../core/drawing';
import { h, type Content } from '../core/html';
import { ARTIFACTS, CONTENTS, HOME } from '../core/links';

interface Entry {
  label: string;
  link?: { readonly text: string };
  readonly entries: readonly Entry[];
}

const USUAL: readonly Entry[] = [
  { label: 'Home', link: { text: HOME }, entries: [] },
  { label: 'Contents', link: { text: CONTENTS }, entries: [] },
  { label: 'Artifacts', link: { text: ARTIFACTS }, entries: [] },
];

function entriesInXhtml(text: string, specification: string): readonly Entry[] {
  const open: (Entry & { entries: Entry[] })[] = [{ label: '', entries: [] }];
  const parser = new (htmlLibrary().Parser)(
    {
      onopentag(tag, { href }) {
        const last = open.at(-1)!;
        if (tag === 'li') last.entries.push(open[open.push({ label: '', entries: [] }) - 1]);
        else if (tag === 'a' && href && href !== '#') last.link = { text: href };
      },
      ontext: (part) => void (open.at(-1)!.label += part),
      onclosetag: (tag) => void (tag === 'li' && open.pop()),
    },
    { recognizeSelfClosing: true },
  );
  parser.end(
    text.replace(/\{\{\s*site\.data\.fhir\.path\s*\}\}/g, specification).replace(/\{%[^%]*%\}/g, ''),
  );
  return open[0].entries;
}

export function menuOf({ surroundings: { site }, links }: Drawing): Content {
  const path = site?.includes().get(MENU_FILE);
  const written = path === undefined ? undefined : site?.files.textOf(path);
  const own = written === undefined ? site?.config().menu : entriesInXhtml(written, links.specification);
  const item = ({ label, link }: Entry): Content => {
    const href =
      link && links.written(link.text.replace(/\{\{\s*site\.data\.fhir\.path\s*\}\}/, links.specification));
    return href
      ? h('a', { href }, label.trim())
      : h('span', { class: 'unlinked', title: link && `The preview has no ${link.text}` }, label.trim());
  };
  const below = (entry: Entry, depth = 0): Content =>
    depth > 5 ? [] : entry.entries.map((one) => [item(one), below(one, depth + 1)]);
  return (own?.length ? own : USUAL).map((entry) =>
    entry.entries.length === 0
      ? item(entry)
      : h('details', { name: 'menu' }, h('summary', '', entry.label.trim()), h('div', '', below(entry))),
  );
}
