// The words of FSH itself: what each is for, and where the language reference describes it.
import type { Keyword } from '../../syntax/keywords';
import { paragraph, type Card } from './card';

const REFERENCE = 'https://hl7.org/fhir/uv/shorthand/reference.html';

type Entry = readonly [meaning: string, section: string];

const KEYWORD_ENTRIES: Record<Keyword, Entry> = {
  Alias: ['A short name for a URL or an OID, for use in all files of the project.', 'defining-aliases'],
  Profile: ['Constrains a resource, a data type or another profile.', 'defining-profiles'],
  Extension: ['Defines an extension, with a value or with sub-extensions.', 'defining-extensions'],
  Logical: ['Defines a logical model, with elements of its own.', 'defining-logical-models'],
  Resource: ['Defines a new type of resource.', 'defining-resources'],
  Instance: ['An example, a conformance resource, or a value for use in other items.', 'defining-instances'],
  Invariant: ['A condition that an "obeys" rule applies to elements.', 'defining-invariants'],
  ValueSet: ['Selects codes from code systems and other value sets.', 'defining-value-sets'],
  CodeSystem: ['Defines codes.', 'defining-code-systems'],
  RuleSet: ['Rules that other items reuse with "insert".', 'defining-rule-sets'],
  Mapping: ["Relates a definition's elements to another standard.", 'defining-mappings'],
  Parent: ['The definition that this one builds on.', 'keyword-statements'],
  Id: ['The id of the exported resource, and the last part of its URL.', 'item-identifiers'],
  Title: ['A short name for people to read.', 'keyword-statements'],
  Description: ['What the item is for, in Markdown.', 'keyword-statements'],
  Expression: ['The FHIRPath that must be true.', 'defining-invariants'],
  XPath: ['The same condition in XPath.', 'defining-invariants'],
  Severity: ['Whether a failure is an #error or a #warning.', 'defining-invariants'],
  InstanceOf: [
    'The resource, profile, data type or logical model that it conforms to.',
    'defining-instances',
  ],
  Usage: ['How the instance is published: #example, #definition or #inline.', 'defining-instances'],
  Source: ['The definition whose elements are mapped.', 'defining-mappings'],
  Target: ['The URL of the standard that they are mapped to.', 'defining-mappings'],
  Context: [
    'Where the extension may be used: elements, extensions or quoted FHIRPath.',
    'defining-extensions',
  ],
  Characteristics: ['What can be done with the logical model as a type.', 'defining-logical-models'],
};

const RULE_ENTRIES: Record<string, Entry> = {
  '=': ['Assigns a value.', 'assignment-rules'],
  '^': ['Sets a property of the definition, not a value in its instances.', 'caret-paths'],
  '->': ['Maps the element to the target.', 'defining-mappings'],
  MS: ['Must support.', 'flag-rules'],
  SU: ['Part of the summary.', 'flag-rules'],
  '?!': ['Modifier: it can change the meaning of the element that contains it.', 'flag-rules'],
  TU: ['Trial use.', 'flag-rules'],
  N: ['Normative.', 'flag-rules'],
  D: ['Draft.', 'flag-rules'],
  only: ['Narrows the types, profiles or targets.', 'type-rules'],
  from: ['Names where the codes come from.', 'binding-rules'],
  contains: ['Adds slices or extensions.', 'contains-rules-for-slicing'],
  named: ["Gives the extension's slice a name.", 'contains-rules-for-extensions'],
  obeys: ['Applies invariants.', 'obeys-rules'],
  insert: ["Applies a rule set's rules here.", 'insert-rules'],
  contentReference: ['Gives the element the content of another.', 'add-element-rules'],
  include: ['Adds codes to the value set.', 'defining-value-sets'],
  exclude: ['Takes codes out of the value set.', 'defining-value-sets'],
  where: ['Filters the codes by a property.', 'filters'],
  '(exactly)': ['A fixed value, not a pattern: nothing may be added to it.', 'assignment-rules'],
  '(required)': ['The code must be in the value set.', 'binding-rules'],
  '(extensible)': ['The code must be in the value set, if one there fits.', 'binding-rules'],
  '(preferred)': ['A code from the value set is recommended.', 'binding-rules'],
  '(example)': ['The value set only shows the kind of code.', 'binding-rules'],
};

const ENTRIES = new Map([...Object.entries(KEYWORD_ENTRIES), ...Object.entries(RULE_ENTRIES)]);

export function meaningOf(word: string): string | undefined {
  return ENTRIES.get(word)?.[0];
}

export function pageOfWord(word: string): string | undefined {
  const section = ENTRIES.get(word)?.[1];
  return section && `${REFERENCE}#${section}`;
}

export function wordCard(word: string): Card {
  const link = pageOfWord(word);
  if (link === undefined) return [];
  return [paragraph({ code: word }, ' ', meaningOf(word)), paragraph({ link, text: 'FSH reference' })];
}
