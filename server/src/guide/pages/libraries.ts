// The parsers of pages. The FSH verdict needs neither, so each is loaded when it is first used.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Html from 'htmlparser2';
import type MarkdownIt from 'markdown-it';

let [html, markdown]: [typeof Html?, typeof MarkdownIt?] = [];

export const htmlLibrary = (): typeof Html => (html ??= require('htmlparser2') as typeof Html);

export const markdownLibrary = (): typeof MarkdownIt =>
  (markdown ??= require('markdown-it') as typeof MarkdownIt);
