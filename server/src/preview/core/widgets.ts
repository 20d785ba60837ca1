// The small parts that all kinds of page are made of.
import { headingId } from '../../guide/pages/headings';
import { withCommas } from '../../wording/phrases';
import { h, isEmpty, separated, type Content, type Html } from './html';

/** No table has more rows. */
export const MOST_ROWS = 3000;

export type Fact = readonly [label: string, value: Content];

/** Stands for something that only the Publisher can draw. */
export function gap(label: string): Html {
  return h('span', 'gap', h('b', '', 'Not in the preview'), ' ', label);
}

export function section(title: string, ...content: Content[]): Content {
  return !isEmpty(content) && h('section', '', h('h2', { id: headingId(title) }, title), content);
}

export function facts(all: readonly Fact[], name = 'facts'): Content {
  const pairs = all.map(([label, value]) => !isEmpty(value) && [h('dt', '', label), h('dd', '', value)]);
  return !isEmpty(pairs) && h('dl', name, pairs);
}

export function bullets(items: readonly Content[]): Content {
  const shown = items.filter((item) => !isEmpty(item));
  return (
    shown.length > 0 &&
    h(
      'ul',
      '',
      shown.map((item) => h('li', '', item)),
    )
  );
}

export const code = (text: Content): Content => !isEmpty(text) && h('code', '', text);
export const dim = (content: Content): Content => !isEmpty(content) && h('span', 'dim', content);

/** A URL or an element's id, with a chance to break the line between its parts. */
export function breakable(text: string | undefined, before = /(?<=[^/]\/)(?!\/)/): Content {
  return text !== undefined && separated(text.split(before), h('wbr', ''));
}

/** One line of a cell. */
export function line(label: string, ...content: Content[]): Content {
  return !isEmpty(content) && h('div', '', h('b', '', `${label}: `), content);
}

export function cutNote(shown: number, total: number, noun: string): Content {
  return (
    total > shown &&
    h('p', 'notice', `Only the first ${withCommas(shown)} of ${withCommas(total)} ${noun} are shown.`)
  );
}

/** Radio buttons switch them, so they need no script and work by keyboard. */
export function tabs(group: string, all: readonly Fact[]): Content {
  const shown = all.filter(([, content]) => !isEmpty(content));
  const buttons = shown.map(([label], at) =>
    h('label', '', h('input', { type: 'radio', name: group, value: label, checked: at === 0 }), label),
  );
  const panels = shown.map(([label, content]) => h('div', { class: 'panel', 'data-view': label }, content));
  return h(
    'div',
    'tabs',
    h('div', { class: 'bar', role: 'radiogroup', 'aria-label': 'View' }, buttons),
    panels,
  );
}
