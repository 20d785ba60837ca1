// Takes a finding from its JSON path to the FSH, with its message in the author's words.
import { spanIn } from '../../compiler/fhirpath/string-offsets';
import type { JsonPath } from '../../fhir/json-path';
import type { StructureDefinitionJson } from '../../fhir/resources';
import type { Declaration } from '../../source/declaration';
import {
  placeInRuleSet,
  shownAt,
  templatePlace,
  writtenAt,
  type Place,
  type WrittenPlace,
} from '../../source/places';
import type { Span } from '../../syntax/tree';
import type { ValidationCode } from '../../validation/core/codes';
import type { Cause, Finding, Wording } from '../../validation/core/finding';
import { isBuilt } from '../guide-store';
import type { Model } from '../model';
import type { Project } from '../project';
import { land, type Landing } from './landing';
import { placeRemedy, type PlacedRemedy } from './mends';
import { valuePartOf } from './value-parts';

export interface Link {
  readonly place: Place;
  readonly message: string;
}

export interface PlacedFinding {
  readonly code: ValidationCode;
  readonly isHint: boolean;
  readonly message: string;
  /** The item that holds the place. */
  readonly home: Declaration;
  readonly place: Place;
  /** The whole rule round the place. Absent for a finding on the item's name. */
  readonly rule?: Place;
  /** For a value that an inserted rule gives: its text in the rule set. */
  readonly inRuleSet?: WrittenPlace;
  readonly invariant?: string;
  readonly links: readonly Link[];
  readonly remedies: readonly PlacedRemedy[];
}

function spanOf(landing: Landing, { within, isAboutItsPlace }: Finding): Span | undefined {
  const { source } = landing;
  if (isAboutItsPlace && landing.isExact && source?.name) return source.name;
  if (within && source?.value?.kind === 'string') return spanIn(source.site, source.value, within);
  return valuePartOf(landing)?.span ?? (landing.isExact ? source?.value : undefined) ?? source?.span;
}

function wordingOf(model: Model, validated: Declaration, path: JsonPath, landing: Landing): Wording {
  const inlineAt = path.slice(0, Math.max(0, path.length - landing.path.length));
  const subject = landing.declaration.name;
  return {
    subject,
    path(wanted) {
      if (inlineAt.every((key, at) => wanted[at] === key))
        return wanted.length === inlineAt.length
          ? subject
          : landing.built.fshPathOf(wanted.slice(inlineAt.length));
      const outer = wanted.length > 0 && model.resourceOf(validated)?.fshPathOf(wanted);
      return outer ? `${validated.name}'s ${outer}` : validated.name;
    },
  };
}

function pathOfCause({ resource, elementId, property, path = [] }: Cause): JsonPath {
  const elements = (resource.json() as StructureDefinitionJson | undefined)?.differential?.element ?? [];
  const at = elementId === undefined ? -1 : elements.findIndex(({ id }) => id === elementId);
  if (at < 0) return path;
  // "pattern" stands for patternCoding and its kin.
  const keys = property === undefined ? [] : Object.keys(elements[at]);
  const key = keys.find((name) => name === property) ?? keys.find((name) => name.startsWith(property!));
  return ['differential', 'element', at, ...(key === undefined ? [] : [key])];
}

/** A link to the guide's own rule that states a constraint. */
export function linkOfCause(model: Model, cause: Cause): Link | undefined {
  const { resource, invariant, message } = cause;
  if (!isBuilt(resource) || !model.has(resource.declaration)) return undefined;
  const [declared] = invariant === undefined ? [] : model.named('Invariant', invariant);
  if (declared) return { place: declared.namePlace, message };
  const source = land(model, resource.declaration, pathOfCause(cause))?.source;
  return { place: source ? writtenAt(source.site, source.span) : resource.declaration.namePlace, message };
}

export function placeFinding(
  project: Project,
  model: Model,
  validated: Declaration,
  finding: Finding,
  landing: Landing,
): PlacedFinding {
  const { code, path, invariant, cause, isHint = false, remedies = [] } = finding;
  const span = spanOf(landing, finding);
  const owner = landing.source && project.ownerOf(shownAt(landing.source.site, landing.source.span));
  // Invariants and mappings are written into the profiles that they belong to.
  const isShowable =
    owner === landing.declaration || owner?.kind === 'Invariant' || owner?.kind === 'Mapping';
  const source = isShowable ? landing.source : undefined;
  const home = (source && owner) ?? landing.declaration;
  const ruleSet = source?.site.insert && {
    place: templatePlace(source.site, span ?? source.span),
    message: `In the rule set ${source.site.insert.rule.ruleSet?.text}`,
  };
  const isInside = landing.declaration !== validated && landing.declaration.kind === 'Instance';
  const container = isInside && {
    place: validated.namePlace,
    message: `Found as a part of ${validated.name}`,
  };
  return {
    code,
    isHint,
    invariant,
    message: finding.message(wordingOf(model, validated, path, landing)),
    home,
    place: source && span ? shownAt(source.site, span) : home.namePlace,
    rule: source && shownAt(source.site, source.span),
    inRuleSet:
      source && span && (landing.isExact || source.value) && invariant === undefined
        ? placeInRuleSet(source.site, span)
        : undefined,
    links: [cause && linkOfCause(model, cause), ruleSet, container].filter((link) => !!link),
    remedies: remedies.flatMap((remedy) => placeRemedy(model, validated, home, remedy) ?? []),
  };
}
