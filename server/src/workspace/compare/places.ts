// Takes a change to the rule, or the line of a file, that causes it.
import { Range, type Location } from 'vscode-languageserver-types';
import type { Change } from '../../comparison/change';
import { EXISTENCE, withoutRoot } from '../../comparison/core/difference';
import { locatorOf, type Locator } from '../../fhir/formats/positions';
import { formatOf } from '../../fhir/formats/reading';
import type { JsonPath } from '../../fhir/json-path';
import type { StoredResource } from '../../fhir/resource-store';
import { land } from '../../project/findings/landing';
import { isBuilt } from '../../project/guide-store';
import type { Declaration } from '../../source/declaration';
import { outermostInsert, placeInRuleSet, shownAt, type Place } from '../../source/places';
import type { Guide } from '../guide';
import type { IndexRow } from '../packages/package-index';
import type { OpenRelease } from './open';

export interface Placed {
  readonly change: Change;
  readonly location: Location;
  /** The rule set or invariant that states it. */
  readonly shared?: Declaration;
  /** The `insert` that brings in the rule at `location`. */
  readonly insert?: Location;
  /** The `Parent` of each other profile that gets the change with the same new parent. */
  readonly parents?: readonly Location[];
}

export class Places {
  private readonly guide: Guide;
  private readonly locators = new Map<string, Locator>();

  constructor(
    private readonly old: OpenRelease,
    now: OpenRelease,
  ) {
    this.guide = now.guide;
  }

  /** What one rule set, invariant or new parent does to many profiles comes once. */
  of(changes: readonly Change[]): Placed[] {
    const groups = new Map<unknown, Placed[]>();
    for (const placed of changes.map((change) => this.place(change))) {
      const { shared, location, change } = placed;
      const { property, impact, new: value, element = '', newParent, says } = change.difference;
      const key = shared
        ? JSON.stringify([
            location,
            property,
            impact,
            value,
            shared.kind === 'RuleSet' && withoutRoot(element),
          ])
        : newParent && !change.dependency
          ? JSON.stringify([newParent, withoutRoot(element), impact, says])
          : placed;
      if (!groups.get(key)?.push(placed)) groups.set(key, [placed]);
    }
    return [...groups.values()].flatMap((group) => {
      const inserts = group.filter((one) => this.isNewInsert(one, group.length));
      const [first, ...others] = group.filter((one) => !inserts.includes(one));
      const atInserts = inserts.map(({ change, insert }) => ({ change, location: insert! }));
      if (!first) return atInserts;
      const effects = others.flatMap(({ change }) => [
        { resource: change.resource, element: change.difference.element },
        ...change.effects,
      ]);
      const examples = others.flatMap(({ change }) => change.examples);
      const change = {
        ...first.change,
        effects: [...first.change.effects, ...effects],
        examples: [...first.change.examples, ...examples],
      };
      const parents = first.shared ? [] : others.map(({ location }) => location);
      return [{ ...first, change, parents }, ...atInserts];
    });
  }

  /** A package has no rule sets. There, the `insert` is taken for new if the rule changes only some of its users. */
  private isNewInsert({ change: { resource }, shared, insert }: Placed, changedCount: number): boolean {
    if (!insert || !shared || !isBuilt(resource)) return false;
    const before = this.old.guide.project;
    if (this.old.isPackage)
      return this.guide.project.inserters.first(changedCount + 1, shared).length > changedCount;
    const [ruleSet] = before.model.named('RuleSet', shared.name);
    return (
      !ruleSet ||
      !before.inserters.first(Infinity, ruleSet).some(({ name }) => name === resource.declaration.name)
    );
  }

  private place(change: Change): Placed {
    const { resource, difference, dependency, effects } = change;
    const isGone = difference.property === EXISTENCE && difference.new === undefined;
    const declared = this.guide.setup.configuration.dependencies.find(({ id }) => id === dependency?.id);
    if (isGone || declared) return { change, location: this.inConfiguration(declared) };
    if (!dependency) return { change, ...this.inResource(resource, difference.path ?? []) };
    return { change, location: this.inResource(effects[0].resource, []).location };
  }

  private inConfiguration(span = { start: 0, end: 0 }): Location {
    const uri = this.guide.setup.uri!;
    const document = this.guide.documentOf(uri)!;
    return { uri, range: Range.create(document.positionAt(span.start), document.positionAt(span.end)) };
  }

  private inResource(resource: StoredResource, path: JsonPath): Omit<Placed, 'change'> {
    if (!isBuilt(resource)) return { location: this.inFile(String((resource.summary as IndexRow).at), path) };
    const { project } = this.guide;
    const { declaration } = resource;
    const locate = (place: Place): Location => project.locate(place) ?? this.inConfiguration();
    const { source, isExact } = land(project.model, declaration, path) ?? {};
    if (!source) return { location: locate(declaration.namePlace) };
    const { site, span, value } = source;
    const shown = shownAt(site, span);
    // In an instance, a rule set with parameters only saves typing, and its arguments say what is meant.
    const isRuleSets =
      isExact && (!site.instantiation || resource.summary.resourceType === 'StructureDefinition');
    const written =
      isRuleSets && placeInRuleSet(site, value ?? span) ? placeInRuleSet(site, span) : undefined;
    const owner = project.ownerOf(written ?? shown);
    const shared = owner === declaration ? undefined : owner;
    if (!written || !site.insert) return { location: locate(shown), shared };
    const { site: outer, rule } = outermostInsert(site.insert);
    return {
      location: locate(written),
      shared,
      insert: locate({ run: outer.run, start: rule.start, end: rule.end }),
    };
  }

  private inFile(uri: string, path: JsonPath): Location {
    const document = this.guide.documentOf(uri);
    if (!document) return { uri, range: Range.create(0, 0, 0, 0) };
    if (!this.locators.has(uri)) this.locators.set(uri, locatorOf(document.getText(), formatOf(uri)));
    const { start, end } = this.locators.get(uri)!.valueAt(path).span;
    return { uri, range: Range.create(document.positionAt(start), document.positionAt(end)) };
  }
}
