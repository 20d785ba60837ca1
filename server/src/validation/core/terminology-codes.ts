export const TERMINOLOGY_CODES = {
  'abstract-code': 'warning',
  'code-not-in-system': 'warning',
  'code-outside-binding': 'warning',
  'code-outside-extensible-binding': 'hint',
  'code-without-system': 'hint',
  'invalid-unit': 'warning',
  'malformed-code': 'warning',
  'retired-code': 'hint',
  'wrong-display': 'warning',
  'wrong-system': 'warning',
} as const;
