// The icons of the tree tables, drawn on a grid of 16 by 16.
import type { Icon } from '../core/table';

/** Each with the variable of its colour. */
const ICONS: Record<Icon, readonly [colour: string, path: string]> = {
  resource: ['orange', 'M3.5 1.5h6l3 3v10h-9zM9.5 1.5v3h3M5.5 8h5M5.5 11h5'],
  group: ['yellow', 'M1.5 3.5h5l1.5 2h6.5v8h-13z'],
  datatype: ['orange', 'M8 1.5l5.5 3v7l-5.5 3-5.5-3v-7zM2.5 4.5l5.5 3 5.5-3M8 7.5v7'],
  primitive: ['blue', 'M3.5 4.5h9v7h-9z'],
  choice: ['purple', 'M8 1.5l6.5 6.5-6.5 6.5-6.5-6.5zM8 8v.1'],
  reference: ['blue', 'M7 3.5h-4.5v10h10v-4.5M7.5 8.5l6-6M9.5 2.5h4v4'],
  extension: ['green', 'M8 2a6 6 0 100 12 6 6 0 000-12zM8 5.2v5.6M5.2 8h5.6'],
  slicing: ['purple', 'M2.5 2.5h11v3h-11zM2.5 8.5h11M2.5 11h11M2.5 13.5h11'],
  slice: ['purple', 'M2.5 3h11M2.5 6.5h11v3h-11zM2.5 13h11'],
  reuse: ['blue', 'M13 8a5 5 0 11-1.8-3.8M11.5 1.5v3h-3'],
};

export const ICON_STYLE = Object.entries(ICONS)
  .map(([name, [colour, path]]) => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="${path}" fill="none" stroke="#000" stroke-width="1.3" stroke-linecap="round" stroke-linejoin="round"/></svg>`;
    return `.icon.${name} { color: var(--${colour}); mask-image: url("data:image/svg+xml,${encodeURIComponent(svg)}"); }`;
  })
  .join('\n');
