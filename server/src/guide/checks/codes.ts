/** Every diagnostic about a guide's pages, its links and what its configuration says of the site. The codes are stable. */
export const SITE_CODES = {
  'broken-link': 'warning',
  'broken-anchor': 'warning',
  'missing-include': 'warning',
  'missing-attachment': 'warning',
  'include-cycle': 'warning',
  'page-syntax': 'warning',
  'page-script': 'warning',
  'page-missing': 'warning',
  'page-repeated': 'warning',
  'title-repeated': 'warning',
  'page-unpublished': 'hint',
  'group-member': 'error',
  'listed-resource': 'warning',
  'guide-url': 'warning',
  'guide-jurisdiction': 'warning',
  'guide-parameter': 'warning',
  'ig-ini-incomplete': 'error',
  'ig-ini': 'warning',
  'ignore-warnings': 'warning',
} as const satisfies Record<string, 'error' | 'warning' | 'hint'>;

export type SiteCode = keyof typeof SITE_CODES;
