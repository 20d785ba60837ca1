// XML as a tree of elements with their positions.
import sax from 'sax';
import type { FormatFault, TextSpan } from './reading';

export const XHTML = 'http://www.w3.org/1999/xhtml';

/** Its span is that of the start tag. */
export interface XmlElement extends TextSpan {
  /** Without a prefix. */
  readonly name: string;
  readonly namespace: string;
  /** Those that are in no namespace. */
  readonly attributes: ReadonlyMap<string, string>;
  /** By name, in the order of the text. What is inside a narrative is left out. */
  readonly children: Map<string, XmlElement[]>;
  /** The text directly inside it, unless that is blank. */
  text?: string;
  /** Where its end tag ends. */
  close: number;
}

export interface XmlTree {
  /** After a fatal fault, as much as was read. */
  readonly root?: XmlElement;
  /** The fault that ended the parse. */
  readonly fatal?: FormatFault;
  /** What a strict parser such as Java's refuses, though the meaning is clear. */
  readonly faults: readonly FormatFault[];
}

const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const DEEPEST = 500;
const STOP = new Error('The parse ends here.');
/** Comments and CDATA come first, so that nothing inside them matches. */
const STRICT_FAULTS =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|(&(?!(?:amp|lt|gt|quot|apos);)[a-z]\w*;)|(<!DOCTYPE)|(<\?xml)\s/gi;
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/entity/i, 'write "&" as "&amp;"'],
  [/^Unencoded </, 'write "<" as "&lt;"'],
  [/^Unquoted attribute/, "put the attribute's value in quotes"],
  [/^Attribute without value/, 'this attribute has no value. Check the quotes in the tag'],
  [/^(Non-whitespace before|Text data outside)/, 'there is text outside the root element'],
];

export function nameSpan(text: string, { start, name }: XmlElement): TextSpan {
  return { start, end: text.indexOf(name, start) + name.length };
}

/** The span of an attribute's value, without its quotes. */
export function attributeSpan(text: string, { start, end }: XmlElement, name: string): TextSpan | undefined {
  const attributes = text.slice(start, end).matchAll(ATTRIBUTE);
  const found = [...attributes].find(([, key]) => key === name);
  if (!found) return undefined;
  const last = start + found.index + found[0].length - 1;
  return { start: last - (found[2] ?? found[3]).length, end: last };
}

function strictFaults(text: string): FormatFault[] {
  const faults: FormatFault[] = [];
  for (const { 0: found, 1: entity, 2: doctype, 3: declaration, index: start } of text.matchAll(
    STRICT_FAULTS,
  )) {
    const message = entity
      ? `XML has no entity ${entity} Write the character itself, or its number as in &#160;.`
      : doctype
        ? "FHIR's XML allows no DOCTYPE. Remove it."
        : declaration && start > 0
          ? 'The XML declaration must be at the very start of the file. Remove what comes before it, blank lines too.'
          : undefined;
    if (message) faults.push({ start, end: start + found.trimEnd().length, message });
  }
  return faults;
}

/** `stopsAt` ends the parse before a child of the root. */
export function parseXml(text: string, stopsAt?: (name: string) => boolean): XmlTree {
  const parser = sax.parser(true, { xmlns: true });
  const open: XmlElement[] = [];
  const faults = stopsAt ? [] : strictFaults(text);
  let root: XmlElement | undefined;
  let fatal: FormatFault | undefined;
  let narrativeDepth = Infinity;

  function fail(span: TextSpan, cause: string): never {
    fatal = { ...span, message: `This is not valid XML: ${cause}.` };
    throw STOP;
  }
  const tagSoFar = (): TextSpan => ({ start: parser.startTagPosition - 1, end: parser.position });

  parser.onerror = ({ message }) => {
    const last = open.at(-1);
    const closing = /^<\/(?:[^\s:>]+:)?([^\s>]+)\s*>$/.exec(
      text.slice(tagSoFar().start, parser.position),
    )?.[1];
    const closesOuter = message.startsWith('Unexpected close') && open.some(({ name }) => name === closing);
    if (last && (closesOuter || message.startsWith('Unclosed root')))
      fail(
        nameSpan(text, last),
        `<${last.name}> is never closed. End the tag with "/>", or add </${last.name}>`,
      );
    if (/^(Unexpected close|Unmatched closing)/.test(message))
      fail(tagSoFar(), last ? `this end tag does not match <${last.name}>` : 'this end tag has no start tag');
    const cause = CAUSES.find(([pattern]) => pattern.test(message))?.[1];
    const at = Math.min(parser.position, text.length);
    fail(
      { start: at - 1, end: at },
      cause ??
        message
          .split('\n')[0]
          .replace(/^./, (letter) => letter.toLowerCase())
          .replace(/\.$/, ''),
    );
  };
  parser.onopentag = (tag) => {
    const { local: name, uri: namespace, attributes: all } = tag as sax.QualifiedTag;
    const span = tagSoFar();
    const written = text.slice(span.start + 1, span.end);
    if (open.length === 1 && stopsAt?.(name)) throw STOP;
    if (root && open.length === 0) fail(span, 'a file can have only one root element');
    if (open.length > DEEPEST) fail(span, `elements are nested more than ${DEEPEST} levels deep`);
    // The parser drops a repeated attribute in silence.
    const keys = [...written.matchAll(ATTRIBUTE)].map(([, key]) => key);
    if (new Set(keys).size < keys.length) fail(span, 'an attribute appears twice in this tag');
    if (written.includes('<'))
      faults.push({
        ...span,
        message: 'An attribute in this tag holds a "<". Write it as "&lt;", or add a missing quote.',
      });
    const attributes = new Map<string, string>();
    for (const { name: key, prefix, value } of Object.values(all))
      if (!prefix && key !== 'xmlns')
        attributes.set(key, written.includes('\r') ? value.replaceAll('\r\n', '\n') : value);
    const element: XmlElement = {
      ...span,
      name,
      namespace,
      attributes,
      children: new Map(),
      close: span.end,
    };
    const siblings = open.length < narrativeDepth ? open.at(-1)?.children : undefined;
    if (siblings && !siblings.get(name)?.push(element)) siblings.set(name, [element]);
    root ??= element;
    open.push(element);
    if (name === 'div') narrativeDepth = Math.min(narrativeDepth, open.length);
  };
  parser.onclosetag = () => {
    if (open.length === narrativeDepth) narrativeDepth = Infinity;
    open.pop()!.close = parser.position;
  };
  parser.ontext = parser.oncdata = (content) => {
    const element = open.at(-1);
    if (element && /\S/.test(content)) element.text = (element.text ?? '') + content;
  };

  try {
    parser.write(text).close();
  } catch (error) {
    if (error !== STOP) throw error;
  }
  return { root, fatal, faults };
}
