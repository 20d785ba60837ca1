// A change as the reports and the editor give it.
import type { Location } from 'vscode-languageserver-types';
import type { FailedExample } from '../../comparison/change';
import { kindOf } from '../../comparison/comparison';
import { EXISTENCE, IMPACTS, withoutRoot, type Impact } from '../../comparison/core/difference';
import { nameOf, urlOf } from '../../comparison/core/release';
import type { Json } from '../../fhir/resources';
import { listed } from '../../wording/phrases';
import { relativePath } from '../files/uris';
import type { Placed } from './places';

/** An entry of `diff --format json`. */
export interface JsonChange {
  readonly definition: string;
  readonly url: string | null;
  readonly element: string | null;
  readonly property: string;
  readonly old: Json;
  readonly new: Json;
  readonly impact: Impact;
  readonly undecided: boolean;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly dependency: { readonly id: string; readonly old: string; readonly new: string } | null;
  readonly affects: readonly string[];
  readonly examples: readonly FailedExample[];
}

export interface ToldChange {
  readonly json: JsonChange;
  /** Such as `value set`. */
  readonly kind: string;
  /** The definition, with the element. */
  readonly subject: string;
  /** The element as an author writes it, or nothing for the definition itself. */
  readonly part: string;
  /** What has changed, without the subject and without where it comes from. */
  readonly says: string;
  /** Sentences on where it comes from and what else it affects. */
  readonly context: readonly string[];
  readonly location: Location;
}

/** A message names no more of the affected definitions. JSON has them all. */
const MOST_NAMED = 3;

/** `identifier[card].system` */
function pathOf(elementId: string): string {
  return withoutRoot(elementId)
    .replace(/\w+\[x\]:/g, '')
    .replace(/:([^.]+)/g, '[$1]');
}

export function told({ change, location, shared }: Placed, root: string): ToldChange {
  const { difference, resource, dependency, effects, examples } = change;
  const { element, property, newParent } = difference;
  // An example that now fails settles it.
  const impact = examples.length > 0 ? 'breaking' : difference.impact;
  const doubt = examples.length > 0 ? undefined : difference.doubt;
  const says = doubt
    ? `${difference.says} The impact cannot be decided, since ${doubt}, so it counts as breaking.`
    : difference.says;
  const definition = nameOf(resource);
  const isStructure = resource.summary.resourceType === 'StructureDefinition';
  const part = element === undefined ? '' : isStructure ? pathOf(element) : element;
  const affects = [...new Set(effects.map((effect) => nameOf(effect.resource)))]
    .filter((name) => name !== definition)
    .sort();
  const named =
    affects.length > MOST_NAMED + 1
      ? [...affects.slice(0, MOST_NAMED), `${affects.length - MOST_NAMED} more`]
      : affects;
  const versions =
    dependency?.old === dependency?.new ? dependency?.new : `${dependency?.old} to ${dependency?.new}`;
  const context = [
    ...(dependency ? [`This comes from the dependency ${dependency.id} (${versions}).`] : []),
    ...(shared?.kind === 'RuleSet' && affects.length > 0
      ? [`This comes from the rule set ${shared.name}.`]
      : []),
    ...(newParent ? ['This comes from its new parent.'] : []),
    ...(affects.length > 0 ? [`It ${dependency ? '' : 'also '}affects ${listed(named, 'and')}.`] : []),
  ];
  const subject = part === '' ? definition : `${definition}${isStructure ? '.' : ', '}${part}`;
  const json: JsonChange = {
    definition,
    url: urlOf(resource) ?? null,
    element: element ?? null,
    property,
    old: difference.old ?? null,
    new: difference.new ?? null,
    impact,
    undecided: doubt !== undefined,
    message: [`${subject}:`, says, ...context].join(' '),
    file: relativePath(root, location.uri),
    line: location.range.start.line + 1,
    dependency: dependency ?? null,
    affects,
    examples,
  };
  return { json, kind: kindOf(resource), subject, part, says, context, location };
}

/** By impact, then package, with whole definitions first. A definition's changes keep the order of its elements. */
export function inOrder(changes: readonly ToldChange[]): ToldChange[] {
  const keyOf = ({ json }: ToldChange): string =>
    [
      IMPACTS.indexOf(json.impact),
      json.dependency?.id ?? '',
      json.property === EXISTENCE ? 0 : 1,
      json.definition.toLowerCase(),
      json.url,
    ].join('\0');
  return changes.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
}
