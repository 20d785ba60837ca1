// The one look of the preview. In VS Code it takes the theme's colours, and elsewhere it follows the system.
import { DEEPEST_INDENT } from '../core/table';
import { ICON_STYLE } from './icons';

const COLOURS = `
:root { color-scheme: light dark; }
:root:has(.vscode-dark, .vscode-high-contrast) { color-scheme: dark; }
:root:has(.vscode-light, .vscode-high-contrast-light) { color-scheme: light; }
body {
  --paper: var(--vscode-editor-background, light-dark(#fff, #1b1d21));
  --ink: var(--vscode-editor-foreground, light-dark(#1f2328, #dcdfe4));
  --link: var(--vscode-textLink-foreground, light-dark(#0a5fc2, #6cb2ff));
  --focus: var(--vscode-focusBorder, var(--link));
  --dim: color-mix(in srgb, var(--ink) 72%, var(--paper));
  --rule: var(--vscode-contrastBorder, color-mix(in srgb, var(--ink) 15%, var(--paper)));
  --branch: color-mix(in srgb, var(--ink) 35%, var(--paper));
  --tint: color-mix(in srgb, var(--ink) 4%, var(--paper));
  --red: light-dark(#c4231c, #ff8a80); --orange: light-dark(#c2570c, #f0a15e); --yellow: light-dark(#946800, #e3c15a);
  --green: light-dark(#1a7f37, #6fce84); --blue: light-dark(#2f6fc0, #79b2f2); --purple: light-dark(#8250df, #bf9bf7);
  --code: var(--vscode-editor-font-family, ui-monospace, SFMono-Regular, Consolas, monospace);
}`;

const TEXT = `
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; padding: 0; background: var(--paper); color: var(--ink);
  font: 14px/1.5 var(--vscode-font-family, system-ui, "Segoe UI", sans-serif); overflow-wrap: break-word; }
main, .crumbs, .masthead, .menu { max-width: 1240px; margin: 0 auto; padding: 0 16px; }
main { padding-top: 14px; padding-bottom: 80px; }
h1 { font-size: 1.6em; line-height: 1.25; margin: 0 0 12px; font-weight: 600; }
h2 { font-size: 1.25em; margin: 28px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); font-weight: 600; }
h3, h4, h5, h6 { font-size: 1em; margin: 20px 0 6px; font-weight: 600; }
.authored h3 { font-size: 1.2em; margin-top: 26px; }
.authored h4 { font-size: 1.07em; }
p { margin: 8px 0; }
b { font-weight: 600; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--focus); outline-offset: -2px; }
abbr { text-decoration: none; }
code, pre { font-family: var(--code); font-size: .92em; color: inherit; }
code { background: none; padding: 0; overflow-wrap: anywhere; }
:is(p, li) > code { background: var(--tint); padding: 1px 4px; border-radius: 3px; }
pre { background: var(--tint); border: 1px solid var(--rule); border-radius: 4px; padding: 10px 12px; overflow: auto; }
pre b { color: var(--blue); font-weight: normal; }
img { max-width: 100%; height: auto; max-height: none; background: #fff; }
hr { border: 0; border-top: 1px solid var(--rule); }
blockquote, .notice, .stu-note, .dragon, .note-to-balloters, .new-content, .modified-content {
  margin: 10px 0; padding: 4px 12px; border-left: 3px solid var(--branch); background: var(--tint); }
.notice, .stu-note, .dragon, .note-to-balloters { border-left-color: var(--yellow); }
.dim, .kind { color: var(--dim); }
.kind { font-size: .85em; text-transform: uppercase; letter-spacing: .05em; font-weight: 600; }
.url { overflow-wrap: anywhere; }
.unlinked { text-decoration: underline dotted var(--dim); }
.nested { padding-left: 12px; }
.gap { display: inline-block; max-width: 100%; margin: 3px 0; padding: 3px 10px; border: 1px dashed var(--branch);
  border-radius: 4px; color: var(--dim); font-size: .92em; overflow-wrap: anywhere; }
.facts { display: grid; grid-template-columns: 9.5em minmax(0, 1fr); gap: 2px 12px; margin: 8px 0; }
.facts dt { color: var(--dim); }
.facts dd, .facts dd > p:first-child { margin: 0; }
.facts dd > p:last-child { margin-bottom: 0; }
.summary { grid-template-columns: max-content minmax(0, 1fr); gap: 0 18px; padding: 6px 12px; font-size: 13px;
  background: var(--tint); border: 1px solid var(--rule); border-radius: 4px; }
.detail { font-size: 13px; content-visibility: auto; contain-intrinsic-size: auto 180px; }
.detail h3 { margin: 12px 0 4px; padding: 3px 8px; background: var(--tint); overflow-wrap: anywhere; }
.detail .facts { padding: 0 8px; }`;

const TABS = `
.tabs { margin-top: 16px; }
.bar { display: flex; gap: 2px; border-bottom: 1px solid var(--rule); }
.bar label { position: relative; padding: 5px 12px; cursor: pointer; color: var(--dim); white-space: nowrap; margin-bottom: -1px; }
.bar input { position: absolute; opacity: 0; pointer-events: none; }
.bar label:has(:checked) { color: var(--ink); border-bottom: 2px solid var(--link); }
.bar label:has(:focus-visible) { outline: 2px solid var(--focus); outline-offset: -2px; }
.panel { display: none; }
${[1, 2, 3].map((at) => `.bar:has(label:nth-child(${at}) :checked) ~ .panel:nth-child(${at + 1})`).join(', ')} { display: block; }`;

const TABLES = `
.scroll { overflow-x: auto; margin: 8px 0; }
table { border-collapse: collapse; font-size: 13px; }
th, td { padding: 3px 8px; text-align: left; vertical-align: top; }
th { font-weight: 600; }
.authored table:not(.rows) > * > tr > * { border: 1px solid var(--rule); }
.authored th { background: var(--tint); }
.rows { width: 100%; line-height: 20px; }
.rows > thead th { border-bottom: 1px solid var(--branch); white-space: nowrap; }
.rows > tbody > tr { border-bottom: 1px solid var(--rule); scroll-margin: 60px; }
.rows > tbody > tr:hover { background: var(--tint); }
.rows > tbody > tr:is([aria-current], :target, .target) { background: color-mix(in srgb, var(--link) 14%, var(--paper));
  box-shadow: inset 3px 0 var(--link); outline: 1px dashed var(--vscode-contrastActiveBorder, transparent); outline-offset: -1px; }
.rows > tbody > tr:focus-visible { outline: 2px solid var(--focus); outline-offset: -2px; }
.rows td > p { margin: 0 0 4px; }
.rows td:first-child > code, .key { white-space: nowrap; }
.listing td:first-child { width: 32%; }
.live [data-row], [data-line] { cursor: pointer; }
.name { position: relative; padding-left: calc(var(--depth) * 16px + 20px); white-space: nowrap; }
${Array.from({ length: DEEPEST_INDENT + 1 }, (_, depth) => `.d${depth} { --depth: ${depth}; }`).join(' ')}
.lines { position: absolute; inset: 0 auto -1px 12px; display: flex; text-indent: 0; pointer-events: none; }
.lines i { position: relative; width: 16px; }
.lines .v, .lines .t { border-left: 1px solid var(--branch); }
.lines :is(.t, .l)::before { content: ""; position: absolute; width: 9px; height: 13px; border-bottom: 1px solid var(--branch); }
.lines .l::before { border-left: 1px solid var(--branch); }
.toggle { position: absolute; left: calc(var(--depth) * 16px + 3px); top: 3px; width: 18px; height: 20px; padding: 0;
  border: 0; background: none; color: var(--dim); cursor: pointer; }
.toggle::before { content: ""; position: absolute; left: 6px; top: 7px; width: 5px; height: 5px;
  border: solid; border-width: 0 1.5px 1.5px 0; rotate: -45deg; }
.toggle[aria-expanded=true]::before { rotate: 45deg; top: 5px; }
.icon { display: inline-block; width: 15px; height: 15px; margin-right: 5px; vertical-align: -3px;
  background: currentColor; mask-size: contain; forced-color-adjust: none; }
.elements { display: grid; grid-template-columns: fit-content(32%) auto auto fit-content(22%) minmax(0, 1fr); }
.elements > *, .elements > * > tr { position: relative; display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; }
.elements > thead { border-bottom: 1px solid var(--branch); }
.elements > thead > tr > th { border: 0; }
.elements > * > tr > * { min-width: 0; }
.elements > * > tr > :last-child { grid-column-end: -1; }
.elements > * > tr > :nth-child(4):last-child { grid-column-start: 4; contain: inline-size; }
.elements > tbody > tr > .name { position: static; padding-left: calc(var(--depth) * 16px + 40px); white-space: normal; }
.elements .icon { position: absolute; left: calc(var(--depth) * 16px + 20px); top: 5px; }
.duties { padding-left: 24px; text-indent: -12px; }
dd > .duties { padding-left: 12px; }
.struck .name { text-decoration: line-through; color: var(--dim); }
.name a { color: inherit; }
.outline .name wbr { display: none; }
.outline .name a { color: var(--link); }
.outline .name { width: 1%; padding-right: 24px; }
.outline td:last-child { overflow-wrap: anywhere; }
.elements > tbody > tr > td:is(:nth-child(2), :nth-child(3)) { white-space: nowrap; }
.flag { margin-right: 3px; cursor: help; }
.must { padding: 0 3px; border-radius: 2px; background: #c4231c; color: #fff; font-size: .9em; font-weight: 600; }
.inherited { opacity: .7; }
.vscode-high-contrast .inherited, .vscode-high-contrast-light .inherited { opacity: .85; font-style: italic; }
.value { color: var(--green); }
.finding { margin: 2px 0; padding: 1px 8px; border-left: 3px solid var(--severity); white-space: normal;
  background: color-mix(in srgb, var(--severity) 10%, var(--paper)); overflow-wrap: anywhere; }
.error { --severity: var(--red); } .warning { --severity: var(--yellow); }
b.error, b.warning, .finding b { color: var(--severity); }
@media (max-width: 900px) {
  .elements { grid-template-columns: fit-content(43%) auto auto minmax(0, 1fr); }
  .elements > * > tr > * { padding-inline: 5px; }
  .elements .name { font-weight: 600; }
  table.elements > tbody > tr > td:nth-child(n):last-child { grid-column: 1 / -1; contain: inline-size; margin-top: -3px;
    padding: 0 4px 4px calc(var(--depth) * 16px + 40px); font-size: 12px; line-height: 18px; }
  .elements td:last-child :not(.finding) > b { font-weight: normal; color: var(--dim); }
  .elements > tbody > tr > td:last-child:empty, .elements > thead th:last-child { display: none; }
  .outline .name wbr { display: inline; }
  .name .dim { font-weight: normal; }
  .outline .name { width: 32%; white-space: normal; padding-right: 4px; }
  .facts:not(.summary) { grid-template-columns: 7.5em minmax(0, 1fr); }
}`;

const FRAME = `
.crumbs { padding-top: 8px; font-size: 12px; color: var(--dim); }
#fsh-back { margin-right: 12px; padding: 0; border: 0; background: none; font: inherit; color: var(--link); cursor: pointer; }
.status { position: fixed; inset: auto 0 0; z-index: 1; max-height: 40vh; overflow: auto; padding: 4px 16px; font-size: 13px;
  background: var(--tint); border-top: 1px solid var(--branch); }
summary { cursor: pointer; }
header { background: var(--tint); border-bottom: 1px solid var(--rule); }
.masthead { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px; padding-top: 10px; }
.guide { font-size: 1.2em; font-weight: 600; color: inherit; }
.badge { padding: 0 8px; border: 1px solid var(--yellow); border-radius: 10px; color: var(--yellow); font-size: 12px; }
.search { position: relative; margin-left: auto; }
.search input { width: 16em; padding: 4px 8px; font: inherit; color: inherit; background: var(--paper);
  border: 1px solid var(--branch); border-radius: 4px; }
.menu { display: flex; flex-wrap: wrap; gap: 2px 20px; padding-block: 6px; }
.menu details { position: relative; }
.menu summary { color: var(--link); }
.menu details > div, #fsh-found:not(:empty) { position: absolute; z-index: 2; width: max-content; max-width: min(30em, 90vw); max-height: 70vh;
  overflow: auto; padding: 4px 0; background: var(--paper); border: 1px solid var(--branch); border-radius: 4px; box-shadow: 0 4px 12px #0003; }
#fsh-found { right: 0; min-width: 100%; }
.menu details > div > *, #fsh-found > * { display: block; padding: 3px 12px; }`;

export const STYLE = `${[COLOURS, TEXT, TABS, TABLES, FRAME].join('\n')}\n${ICON_STYLE}\n`;
