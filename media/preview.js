// The script of the preview's pages: folding rows, the keyboard, the site's search, and the link to VS Code.
/* global document, window, location, acquireVsCodeApi */
'use strict';

const MOST_FOUND = 30;
const MOST_REMEMBERED_PAGES = 30;
const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;
/** `views` has, for each page, its scroll position and the rows that the reader opened or closed. */
const state = { views: {}, tabs: [], ...editor?.getState() };
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const depthOf = (row) => Number(row.dataset.depth ?? 0);
const toggleOf = (row) => row.cells[0].querySelector(':scope > .toggle');
const isOpen = (row) => toggleOf(row)?.getAttribute('aria-expanded') !== 'false';
const isVisible = (element) => element.checkVisibility();
const view = () => (state.views[state.saved?.page] ??= { scroll: 0, rows: {} });

// Rows

function showOpenRows(body) {
  let hiddenBelow = Infinity;
  for (const row of body.rows) {
    row.hidden = depthOf(row) > hiddenBelow;
    if (!row.hidden) hiddenBelow = isOpen(row) ? Infinity : depthOf(row);
  }
}

function setOpen(row, open) {
  const toggle = toggleOf(row);
  if (!toggle) return;
  view().rows[row.dataset.row] = open;
  editor?.setState(state);
  if (toggle.classList.contains('folded'))
    return editor?.postMessage({ kind: 'unfold', row: row.dataset.row });
  toggle.setAttribute('aria-expanded', String(open));
  showOpenRows(row.parentElement);
  if (row.parentElement.querySelector(':scope > [hidden][tabindex]')) stopAt(row);
}

function parentOf(row) {
  let above = row;
  while (above && depthOf(above) >= depthOf(row)) above = above.previousElementSibling;
  return above;
}

function openAncestors(row) {
  for (let above = row.hidden && parentOf(row); above; above = parentOf(above)) setOpen(above, true);
}

function goToAnchor(id) {
  const target = document.getElementById(id);
  if (target?.matches('.rows tr')) {
    openAncestors(target);
    setOpen(target, true);
  }
  target?.scrollIntoView();
}

/** In a table the Tab key stops at one row and its links, and the arrows move between the rows. */
function stopAt(row) {
  for (const other of all(':scope > [tabindex]', row.parentElement)) other.removeAttribute('tabindex');
  for (const link of all('a:not([tabindex="-1"])', row.parentElement)) link.tabIndex = -1;
  for (const stop of [row, ...all('a', row)]) stop.tabIndex = 0;
}

function focusRow(row) {
  if (!row) return;
  stopAt(row);
  row.focus();
}

function onRowKey(row, key) {
  const shown = [...row.parentElement.rows].filter((one) => !one.hidden);
  const next = {
    ArrowDown: shown.indexOf(row) + 1,
    ArrowUp: shown.indexOf(row) - 1,
    Home: 0,
    End: shown.length - 1,
  };
  if (key in next) focusRow(shown[next[key]]);
  else if (key === 'ArrowRight') setOpen(row, true);
  else if (key === 'ArrowLeft' && toggleOf(row) && isOpen(row)) setOpen(row, false);
  else if (key === 'ArrowLeft') focusRow(parentOf(row));
  else if (key === 'Enter') row.click();
  else return false;
  return true;
}

function prepareRows() {
  for (const body of all(editor ? '.rows > tbody:has([data-row])' : '.tree > tbody'))
    stopAt(body.querySelector(':scope > [aria-current]:not([hidden])') ?? body.rows[0]);
}

// Clicks and keys

/** Says whether it has dealt with the link. */
function follow(link) {
  const href = link.getAttribute('href');
  const [file, anchor] = href.split('#').map(decoded);
  if (link.dataset.page) editor.postMessage({ kind: 'open', page: link.dataset.page });
  else if (file === '') goToAnchor(anchor);
  else if (editor && !/^[a-z]+:/i.test(href)) editor.postMessage({ kind: 'open', page: file, anchor });
  else return false;
  return editor !== undefined;
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function onClick(event) {
  const { target } = event;
  for (const menu of all('.menu details[open]')) if (!menu.contains(target)) menu.open = false;
  const [link, toggle, source] = ['a[href]', '.toggle', '[data-row], [data-line], main > h1'].map(
    (selector) => target.closest(selector),
  );
  if (link) {
    if (!follow(link)) return;
    // VS Code would otherwise open the address in a browser too.
    event.preventDefault();
    event.stopPropagation();
  } else if (toggle) setOpen(toggle.closest('tr'), !isOpen(toggle.closest('tr')));
  else if (target.closest('#fsh-back')) editor?.postMessage({ kind: 'back' });
  else if (source && (event.detail === 0 || window.getSelection().isCollapsed)) {
    const { row, line } = source.dataset;
    editor?.postMessage({ kind: 'source', row, line: line && Number(line) });
  }
}

function onKey(event) {
  const { target, key } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const row = target.matches('a') && key === 'Enter' ? undefined : target.closest('.rows tr[tabindex]');
  if (row && onRowKey(row, key)) event.preventDefault();
  else if (target.matches('[data-line]') && key === 'Enter') target.click();
  else if (target.closest('.search') && onSearchKey(target, key)) event.preventDefault();
  else if (key === 'Escape') for (const menu of all('.menu details[open]')) menu.open = false;
}

// The site's search

function search(text) {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const found = (words.length > 0 ? globalThis.previewIndex : []).filter(({ title, name }) =>
    words.every((word) => `${title} ${name}`.toLowerCase().includes(word)),
  );
  const shortestFirst = found.sort((a, b) => a.title.length - b.title.length).slice(0, MOST_FOUND);
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const links = shortestFirst.map(({ file, title, kind }) => {
    const link = element('a', { href: file, textContent: `${title} ` });
    link.append(element('span', { className: 'dim', textContent: kind }));
    return link;
  });
  const left = found.length - links.length;
  const note =
    left > 0
      ? `${left} more. Type more of the name.`
      : words.length > 0 && links.length === 0 && 'Nothing has this name.';
  if (note) links.push(element('span', { className: 'dim', textContent: note }));
  document.getElementById('fsh-found').replaceChildren(...links);
}

function onSearchKey(target, key) {
  const stops = all('.search input, #fsh-found a');
  const at = stops.indexOf(target);
  if (key === 'ArrowDown' || key === 'ArrowUp') stops[at + (key === 'ArrowDown' ? 1 : -1)]?.focus();
  else if (key === 'Enter' && at === 0) stops[1]?.click();
  else if (key === 'Escape') search('');
  else return false;
  return true;
}

// In VS Code

let shownBody;
let markedRows;

function replaceBody(body, canGoBack) {
  const focused = document.activeElement.closest('tr')?.dataset.row;
  const hadTabFocus = document.activeElement.matches('.bar input');
  const listsFindings = document.getElementById('findings')?.open;
  const page = document.getElementById('fsh-page');
  page.innerHTML = body;
  if (canGoBack)
    page
      .querySelector('.crumbs')
      ?.prepend(Object.assign(document.createElement('button'), { id: 'fsh-back', textContent: '← Back' }));
  if (listsFindings) document.getElementById('findings')?.setAttribute('open', '');
  for (const label of state.tabs)
    for (const tab of all('.bar input')) if (tab.value === label) tab.checked = true;
  const { rows } = view();
  for (const toggle of all('.toggle:not(.folded)')) {
    const open = rows[toggle.closest('tr').dataset.row];
    if (open !== undefined) toggle.setAttribute('aria-expanded', String(open));
  }
  all('.tree > tbody').forEach(showOpenRows);
  prepareRows();
  if (hadTabFocus) document.querySelector('.bar input:checked')?.focus();
  if (focused) focusRow(all('tr[data-row]').find((row) => row.dataset.row === focused && isVisible(row)));
}

/** The page scrolls only when the cursor has come to other rows, so that typing leaves it where the reader put it. */
function showCursor(anchor, mayScroll) {
  const rows = all('tr[aria-current]');
  const marked = JSON.stringify([state.saved.page, anchor, rows.map((row) => row.dataset.row)]);
  const hasMoved = marked !== markedRows;
  markedRows = marked;
  if (!hasMoved || !mayScroll) return;
  if (anchor) return goToAnchor(anchor);
  rows.forEach(openAncestors);
  rows.find(isVisible)?.scrollIntoView({ block: 'nearest' });
}

/** Details are laid out only once they are seen, so among them a scroll position means little in a new body. */
function detailAtTop() {
  const detail = all('.detail').findLast((one) => one.getBoundingClientRect().top <= 0);
  return detail && { id: detail.firstElementChild.id, top: detail.getBoundingClientRect().top };
}

function show({ style, body, saved, anchor, canGoBack }) {
  const isFirst = shownBody === undefined;
  const isRestored = isFirst && state.saved?.page === saved.page;
  const isSamePage = !isFirst && state.saved.page === saved.page;
  state.saved = saved;
  for (const page of Object.keys(state.views).slice(0, -MOST_REMEMBERED_PAGES)) delete state.views[page];
  const scroll = isSamePage ? window.scrollY : view().scroll;
  if (isFirst || style !== document.getElementById('fsh-style').textContent)
    document.getElementById('fsh-style').textContent = style;
  const detail = isSamePage ? detailAtTop() : undefined;
  if (shownBody !== body + canGoBack) replaceBody(body, canGoBack);
  shownBody = body + canGoBack;
  window.scrollTo(0, scroll);
  const heading = detail && document.getElementById(detail.id);
  if (heading) window.scrollBy(0, heading.parentElement.getBoundingClientRect().top - detail.top);
  showCursor(anchor, !isRestored);
  editor.setState(state);
}

document.addEventListener('click', onClick, true);
document.addEventListener('keydown', onKey);
if (editor) {
  window.addEventListener('message', ({ data }) => data?.saved && show(data));
  window.addEventListener('scroll', () => {
    if (shownBody === undefined) return;
    view().scroll = window.scrollY;
    editor.setState(state);
  });
  document.addEventListener('change', ({ target }) => {
    state.tabs = [...state.tabs.filter((label) => label !== target.value), target.value];
    editor.setState(state);
    // Of a long structure, the server draws only the view that is shown.
    if (target.closest('.bar').querySelector('[value=Snapshot]'))
      editor.postMessage({ kind: 'view', view: target.value });
  });
  editor.postMessage({ kind: 'ready' });
} else {
  prepareRows();
  document.getElementById('fsh-search').addEventListener('input', ({ target }) => search(target.value));
  if (location.hash) goToAnchor(decoded(location.hash.slice(1)));
}
