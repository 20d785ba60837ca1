// Reads a preview as its reader would.
import { DomUtils, parseDocument } from 'htmlparser2';
import { preview, previewSource } from '../../src/workspace/preview/live';
import { FSH, openWard } from '../pages/ward';

const SETTINGS = { validate: true, disabledWarnings: [] };

export const elementsOf = (node, test) =>
  DomUtils.findAll(test, typeof node === 'string' ? parseDocument(node).children : node.children);
export const textOf = (node) => DomUtils.textContent(node).replace(/\s+/g, ' ').trim();
export const tagged = (node, tag) => elementsOf(node, ({ name }) => name === tag);
export const classed = (node, name) =>
  elementsOf(node, ({ attribs }) => attribs.class?.split(' ').includes(name));
export const shownText = (html) => textOf(tagged(html, 'body')[0]);
export const viewOf = (html, label) => elementsOf(html, ({ attribs }) => attribs['data-view'] === label)[0];
export const keysIn = (node) => tagged(node, 'tr').flatMap(({ attribs }) => attribs['data-row'] ?? []);
export const rowOf = (node, key) => tagged(node, 'tr').find(({ attribs }) => attribs['data-row'] === key);
export const cellsOf = (node, key) => rowOf(node, key).children.map(textOf);
export const currentRows = (node) =>
  tagged(node, 'tr').flatMap(({ attribs }) => (attribs['aria-current'] ? attribs['data-row'] : []));

/** The ward's guide with this FSH, and the preview as an editor asks for it. */
export async function previewing(fsh, files = {}) {
  const { guide, uri, root } = await openWard({ ...files, ...(fsh !== undefined && { [FSH]: fsh }) });
  /** With the cursor at the first `words` in the file. */
  const at = (words, { file = FSH, ...params } = {}) => {
    const document = guide.documentOf(uri(file));
    const position = document.positionAt(Math.max(0, document.getText().indexOf(words)));
    return preview(
      { guide, uri: uri(file) },
      { textDocument: { uri: uri(file) }, position, ...params },
      SETTINGS,
    );
  };
  /** The line that a click on a row opens. */
  const lineBehind = (page, row) => {
    const found = previewSource(guide, { page, row });
    return found && guide.documentOf(found.uri).getText().split('\n')[found.range.start.line];
  };
  return { guide, root, uri, at, lineBehind, type: (text, file = FSH) => guide.setOpenText(uri(file), text) };
}
