// The part of XHTML that a narrative may use: https://hl7.org/fhir/narrative.html#xhtml
import { LRUCache } from 'lru-cache';
import sax from 'sax';
import { listed, quote } from '../../wording/phrases';

export interface Narrative {
  /** The first thing that is wrong, to follow the element's name. */
  readonly fault?: string;
  readonly ids: readonly string[];
  /** The ids that its links and images name. */
  readonly fragments: readonly string[];
}

const XHTML = 'http://www.w3.org/1999/xhtml';
const words = (text: string): string[] => text.split(' ');
const PHRASES = words('a abbr acronym b bdo big cite code dfn em i kbd q samp small strong sub sup tt var');
/** These hold text and phrases, but no blocks. */
const LINES = new Set([...PHRASES, ...words('address caption dd dt h1 h2 h3 h4 h5 h6 p pre span')]);
const BLOCKS = new Set(words('div ol pre table ul'));
const ONLY_CHILDREN: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    ...{ area: [], br: [], hr: [], img: [] },
    ...{ dl: ['dt', 'dd'], map: ['area'], ol: ['li'], ul: ['li'], tr: ['th', 'td'] },
    ...{
      tbody: ['tr'],
      tfoot: ['tr'],
      thead: ['tr'],
      table: words('caption col colgroup thead tbody tfoot tr'),
    },
  }),
);
const ONLY_PARENTS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    ...{ caption: ['table'], colgroup: ['table'], tbody: ['table'], tfoot: ['table'], thead: ['table'] },
    ...{ col: ['colgroup', 'table'], tr: words('table thead tbody tfoot'), td: ['tr'], th: ['tr'] },
    ...{ li: ['ul', 'ol'], dd: ['dl'], dt: ['dl'] },
  }),
);
const ELEMENTS = new Set([
  ...LINES,
  ...BLOCKS,
  ...ONLY_CHILDREN.keys(),
  ...ONLY_PARENTS.keys(),
  'blockquote',
]);
const COMMON_ATTRIBUTES = new Set([
  ...words('id class style title lang xml:lang xml:space dir accesskey tabindex'),
  ...words('abbr align axis char charoff colspan headers rowspan scope span valign width'),
]);
const OWN_ATTRIBUTES: Readonly<Record<string, readonly string[] | undefined>> = {
  a: words('charset coords href hreflang name rel rev shape type'),
  area: words('alt coords href nohref shape'),
  img: words('alt border height ismap longdesc src usemap'),
  table: words('border cellpadding cellspacing frame rules summary'),
  ...{ blockquote: ['cite'], q: ['cite'], map: ['name'], pre: ['space'], td: ['nowrap'] },
};
const tag = (name: string): string => `<${name}>`;

function placeFault(name: string, open: readonly string[]): string | undefined {
  const parent = open.at(-1);
  if (parent === undefined) return name === 'div' ? undefined : `must be a <div>, not a ${tag(name)}`;
  if (!ELEMENTS.has(name)) return `has a ${tag(name)}, which is not allowed in a narrative`;
  const [parents, siblings] = [ONLY_PARENTS.get(name), ONLY_CHILDREN.get(parent)];
  if (parents && !parents.includes(parent)) return `has a ${tag(name)} outside a ${listed(parents.map(tag))}`;
  const isBlockInParagraph = name === 'p' || name === 'blockquote';
  const around = BLOCKS.has(name)
    ? open.find((one) => LINES.has(one))
    : open.find((one) => (isBlockInParagraph ? one === 'p' : one === name && PHRASES.includes(name)));
  const wrong = siblings && !siblings.includes(name) ? parent : around;
  return wrong && `has a ${tag(name)} inside a ${tag(wrong)}, where it is not allowed`;
}

function addressFault(address: string, isLink: boolean): string | undefined {
  if (address === '') return 'has a link or an image with an empty address';
  if (address.startsWith('data:'))
    return /^data:[^,]*;base64,[A-Za-z0-9+/=\s]+$|^data:(?![^,]*;base64,)[^,]*,[^,]+$/.test(address)
      ? undefined
      : 'has a data: address that is not a media type, a comma and the data';
  if (isLink && /^(javascript|vbscript|urn|cid):/.test(address))
    return `has a link to ${quote(address)}, which a reader cannot follow`;
  const [stray] = /[^\p{L}\p{N};?:@&=+$.,/%_~#[\]!'()*|-]/u.exec(address) ?? [];
  return stray && `has the address ${quote(address)}, in which ${quote(stray)} must be escaped`;
}

function attributeFault(name: string, attribute: string, value: string): string | undefined {
  if (attribute === 'xmlns') return value === XHTML ? undefined : `must be in the namespace ${XHTML}`;
  if (attribute.startsWith('xmlns:') || COMMON_ATTRIBUTES.has(attribute)) return undefined;
  if (!OWN_ATTRIBUTES[name]?.includes(attribute))
    return `has the attribute ${attribute} on a ${tag(name)}, which a narrative does not allow`;
  return attribute === 'src' || (attribute === 'href' && name === 'a')
    ? addressFault(value, name === 'a')
    : undefined;
}

const DEEPEST = 500;

function parse(text: string): Narrative {
  const [ids, fragments, open]: string[][] = [[], [], []];
  let fault: string | undefined;
  let hasContent = false;
  // The parser knows HTML's entities, and expands none that a document declares.
  const parser = sax.parser(true);
  parser.onerror = ({ message }) => (fault ??= `is not well-formed XHTML: ${message.split('\n')[0]}`);
  parser.ondoctype = () => (fault ??= 'must not have a DOCTYPE');
  parser.onprocessinginstruction = () =>
    (fault ??= open.length ? 'must not have a processing instruction' : undefined);
  parser.onclosetag = () => open.pop();
  parser.ontext = parser.oncdata = (content) => {
    if (!/[^ \t\r\n]/.test(content)) return;
    hasContent = true;
    const parent = open.at(-1) ?? '';
    if (ONLY_CHILDREN.has(parent)) fault ??= `has text directly inside a ${tag(parent)}`;
  };
  parser.onopentag = ({ name, attributes }) => {
    const values = attributes as Record<string, string | undefined>;
    if (open.length < DEEPEST) fault ??= placeFault(name, open);
    if (open.length === 0 && values.xmlns === undefined) fault ??= `needs xmlns="${XHTML}" on its <div>`;
    for (const attribute in values) fault ??= attributeFault(name, attribute, values[attribute] ?? '');
    for (const id of [values.id, name === 'a' ? values.name : undefined]) if (id !== undefined) ids.push(id);
    const address = values.href ?? values.src;
    if (address?.startsWith('#') && address !== '#') fragments.push(address.slice(1));
    hasContent ||= name === 'img';
    open.push(name);
  };
  try {
    parser.write(text).close();
  } catch {
    // It throws the fault that it has already reported.
  }
  return { fault: fault ?? (hasContent ? undefined : 'has no text and no image'), ids, fragments };
}

const MOST_KEPT_CHARACTERS = 4_000_000;
const parsed = new LRUCache<string, Narrative>({
  maxSize: MOST_KEPT_CHARACTERS,
  sizeCalculation: (_, text) => text.length + 1,
  memoMethod: parse,
});

/** Narratives are long, and most edits leave them as they are. */
export function readNarrative(text: string): Narrative {
  return parsed.memo(text);
}
