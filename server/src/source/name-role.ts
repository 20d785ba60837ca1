/** What a name is expected to be. */
export type NameRole =
  | 'parent'
  | 'instanceOf'
  | 'source'
  | 'context'
  | 'extension'
  | 'type'
  | 'target'
  | 'valueSet'
  | 'codeSystem'
  | 'instance'
  | 'reference'
  | 'canonical'
  | 'ruleSet'
  | 'invariant'
  /** The value of an alias, or a content reference: anything with a URL. */
  | 'url';
