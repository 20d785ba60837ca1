// The guide's pages, for an editor and as a static site. Their code is loaded on first use.

export const PREVIEW = {
  live: () => import('../preview/live'),
  site: () => import('../preview/site'),
};
