// The links in the configuration: those of the menu, the publisher's address, and those in its Markdown.
import type { Span } from '../config/configuration';
import type { YamlValue } from '../config/yaml';
import { linksIn } from '../pages/read-page';
import type { Target } from './resolve';
import { MAY_HAVE_LINK, offsetOfTarget } from './resource-links';
import type { MenuEntry, SiteConfig, Written } from './site-config';

export interface ConfigLink extends Target, Span {
  readonly role: 'menu' | 'publisher' | 'text';
  /** The span holds the target and nothing else, so a fix can replace it. */
  readonly isExact: boolean;
}

function asLink({ text, start, end }: Written, role: ConfigLink['role']): ConfigLink {
  return {
    role,
    kind: 'link',
    target: text,
    start,
    end,
    isExact: end - start === text.length,
    isComputed: /\{[{%]/.test(text),
  };
}

function inMenu(entries: readonly MenuEntry[]): ConfigLink[] {
  return entries.flatMap(({ link, entries: below }) => (link ? asLink(link, 'menu') : inMenu(below)));
}

/** The footer of each page links the publisher's name to the guide's first contact. */
function footerAddress(root: YamlValue): YamlValue | undefined {
  const [publisher] = root.get('publisher').items();
  if (publisher && !(publisher.get('url').isAbsent && publisher.get('email').isAbsent))
    return publisher.get('url');
  const [telecom] = root.get('contact').items()[0]?.get('telecom').items() ?? [];
  return telecom?.get('system').text?.replace('#', '') === 'url' ? telecom.get('value') : undefined;
}

function inMarkdown(config: SiteConfig, { text = '', span }: YamlValue): ConfigLink[] {
  const written = config.text.slice(span.start, span.end);
  let from = 0;
  return (MAY_HAVE_LINK.test(text) ? linksIn(text, 'markdown') : []).map(({ kind, target }) => {
    const at = from < 0 ? -1 : offsetOfTarget(written, target, from);
    from = at < 0 ? -1 : at + target.length;
    const own = at < 0 ? span : { start: span.start + at, end: span.start + from };
    return { ...own, role: 'text', kind, target, isExact: at >= 0, isComputed: /\{[{%]/.test(target) };
  });
}

export function linksOfConfiguration(config: SiteConfig): ConfigLink[] {
  const { root } = config;
  const footer = footerAddress(root);
  const address = footer && config.written(footer);
  const described = ['groups', 'resources'].flatMap((section) => root.get(section).members());
  const texts = [
    ...['description', 'copyright', 'indexPageContent'].map((name) => root.get(name)),
    ...described.map(({ value }) => value.get('description')),
  ];
  return [
    ...inMenu(config.menu),
    ...(address ? [asLink(address, 'publisher')] : []),
    ...texts.flatMap((text) => inMarkdown(config, text)),
  ];
}
