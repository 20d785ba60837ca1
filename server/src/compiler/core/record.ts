// What checking an item leaves behind. Diagnostics, hover, completion and navigation all read this.
import type { Element } from '../../fhir/element';
import type { Origin } from '../../fhir/facts';
import type { ExtensionContext } from '../../fhir/library';
import type { Json, JsonObject, ValueSetJson } from '../../fhir/resources';
import type { Span, TypeChoice, Word } from '../../syntax/tree';
import type { BuiltResource } from './built-resource';
import type { Checker } from './checker';
import type { NameRole } from '../../source/name-role';
import type { Problem } from '../../source/problem';
import type { Declaration } from '../../source/declaration';
import type { Definition } from './definitions';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { writtenAt, type Site } from '../../source/places';

/** A rule of the project as the origin of a constraint. For a new slice or element, the span is its name. */
export interface RuleOrigin extends Origin {
  readonly site: Site;
  readonly span: Span;
}

export function isRuleOrigin(origin: Origin): origin is RuleOrigin {
  return 'site' in origin;
}

/** A problem's link to the rule that set something, where that is a rule of the project. */
export function linkTo(origin: Origin, message: string): Problem['related'] {
  return isRuleOrigin(origin) ? { place: writtenAt(origin.site, origin.span), message } : undefined;
}

/** What a path is for. It decides what the path may hold, and so what completion offers. */
export type PathMode = 'constraint' | 'context' | 'instance' | 'caret' | 'fhirpath';

interface MentionBase {
  readonly site: Site;
  /** As written, with any `|version`. `writtenAt(site, word)` gives its place. */
  readonly word: Word;
  /** A path that no rule builds on broke off here, so nothing is lost. */
  readonly isIdle?: boolean;
}

/** A segment's name. */
export interface ElementMention extends MentionBase {
  readonly kind: 'element';
  readonly mode: PathMode;
  /** The element whose children it was looked for among. */
  readonly scope: Element;
  /** After all of the item's rules, and before the segment's brackets. */
  readonly element?: Element;
  readonly declares?: boolean;
}

/** A name in brackets, or the name that a `contains` rule gives. */
export interface SliceMention extends MentionBase {
  readonly kind: 'slice';
  readonly mode: PathMode;
  /** The element whose slices it was looked for among. */
  readonly scope: Element;
  readonly element?: Element;
  /** Where the word is not the slice's name: the extension, or reference target, that it names. */
  readonly definition?: Definition;
  readonly alias?: Declaration;
  readonly declares?: boolean;
}

/** `+` or `=` in brackets, or any index that has an `entry`. */
export interface IndexMention extends MentionBase {
  readonly kind: 'index';
  readonly index: number;
  /** The entry that was there already, where the index leads to one: `identifier[card]`. */
  readonly entry?: string;
}

/** A name, id, URL or alias. It is recorded whether it resolved or not. */
export interface NameMention extends MentionBase {
  readonly kind: 'name';
  readonly role: NameRole;
  /** The element that the rule is about. */
  readonly element?: Element;
  /** For `type` and `target`: the element's types before the rule, and the wrapper around the name. */
  readonly allowed?: Element['facts']['types'];
  readonly wrapper?: TypeChoice['wrapper'];
  readonly alias?: Declaration;
  readonly definition?: Definition;
  /** The project's item that it names, rule sets and invariants included. */
  readonly declaration?: Declaration;
}

/** What follows a `#`. Concepts that a code system declares are not recorded: ask `ConceptTable`. */
export interface CodeMention extends MentionBase {
  readonly kind: 'code';
  readonly system?: Definition;
  /** Whether a system is written before the `#`. */
  readonly hasSystem: boolean;
  /** The element that it is assigned to. */
  readonly element?: Element;
}

export type Mention = ElementMention | SliceMention | IndexMention | NameMention | CodeMention;

/** A context as it is exported, with the entry or caret rule that gave it. */
export interface ResolvedContext extends ExtensionContext {
  /** This context is unresolved and already has an error, so skip the context check at each use. */
  readonly isFaulty?: boolean;
  readonly site?: Site;
  readonly span?: Span;
}

/** An `obeys` rule, or a caret rule for a `path` or an `expression`, with the element that it resolved to. */
export interface ExpressionRule {
  readonly expanded: ExpandedRule;
  readonly element: Element | undefined;
}

/** An item after its rules are applied, which is all that other items' rules build on. */
export interface Build extends Omit<ItemRecord, 'contexts'> {
  /** Writes out what the rules have built. Only `resourceOf` calls it, and keeps the result. */
  readonly toResource?: () => BuiltResource | undefined;
  /** What a structure hands down to those that derive from it, apart from its elements. */
  readonly header?: () => JsonObject;
  /** An invariant, as an entry of `constraint` in the definition with this URL. */
  readonly toConstraint?: (source: string | undefined) => BuiltResource;
  readonly laterChecks: readonly ((checker: Checker) => void)[];
  /** A context may name a profile that uses the extension, so it is resolved after both are built. */
  readonly resolveContexts?: (checker: Checker) => readonly ResolvedContext[];
}

export type ContextRecord = Pick<ItemRecord, 'problems' | 'mentions' | 'contexts'>;

export interface ItemRecord {
  readonly problems: readonly Problem[];
  readonly mentions: readonly Mention[];
  /** The expanded rules, in order, without a code system's plain concepts. */
  readonly rules: readonly ExpandedRule[];
  /** What each `+` and `=` resolved to, by the step that holds it. */
  readonly indexes: ReadonlyMap<object, number>;
  /** A structure's element tree, or the tree that an instance or a mapping was checked against. */
  readonly root?: Element;
  /** An extension's own contexts, else the inherited ones, else `Element`. */
  readonly contexts?: readonly ResolvedContext[];
  readonly expressionRules?: readonly ExpressionRule[];
  /** Slices that a faulty rule meant to add. `*` means those of a rule set that could not be inserted. */
  readonly lostSlices?: ReadonlySet<string>;
  /** The values that an instance's rules assign, or that caret rules assign to the item itself. */
  readonly json?: () => Json | undefined;
  /** Absent where a faulty rule or a caret rule leaves the content unknown. */
  readonly compose?: ValueSetJson['compose'];
}
