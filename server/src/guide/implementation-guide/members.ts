// The guide's own resources, each with what the ImplementationGuide says of it unless the configuration says more.
import { isLocal } from '../../compiler/core/definitions';
import type { LocalDefinition } from '../../compiler/core/identity';
import { entriesOf } from '../../fhir/assigned-values';
import { splitVersion } from '../../fhir/canonicals';
import type { DefinitionKind } from '../../fhir/library';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Model } from '../../project/model';
import { objectOf, objectsOf, stringOf } from '../config/data-types';
import { inListingOrder } from './build-order';

export interface Member {
  /** `Type/id`. */
  readonly reference: string;
  readonly name?: Json;
  readonly description?: Json;
  /** What a page writes in brackets to link to it. */
  readonly label?: Json;
  /** The profile that it is an example of, or whether it is an example at all. */
  readonly example: string | boolean;
  readonly isLogicalInstance?: boolean;
}

/** A resource in a file that SUSHI lists. */
export interface PredefinedFile {
  /** From the guide's folder. */
  readonly path: string;
  readonly json: JsonObject;
}

/** They have a name and a description of their own, so the extensions for those do not count. */
const DEFINITION_TYPE =
  /^((Structure|Message|Operation|Compartment|Graph)Definition|(CapabilityStatement|ConceptMap)2?|ImplementationGuide|SearchParameter|StructureMap|ExampleScenario|CodeSystem|ValueSet|NamingSystem|TerminologyCapabilities)$/;

function firstProfile(
  model: Model,
  claims: readonly Json[],
  kinds: readonly DefinitionKind[],
  mustBeOwn: boolean,
): string | undefined {
  const fits = ([url, version]: [string, string?]): boolean => {
    const all = model.definitions.findAll(url, kinds);
    const found = all.find(isLocal) ?? (mustBeOwn ? undefined : all[0]);
    return (
      found !== undefined && (version === undefined || version === (found.version ?? model.settings.version))
    );
  };
  return claims
    .flatMap((claim) => stringOf(claim) ?? [])
    .map((claim) => splitVersion(claim))
    .find(fits)?.[0];
}

function instanceMember(model: Model, instance: LocalDefinition, json: JsonObject): Member | [] {
  const { definitions } = model;
  const structure = definitions.structureOfInstance(instance);
  const base = structure && definitions.baseOf(structure);
  // The Publisher cannot load an instance of a custom resource.
  if (base && isLocal(base) && base.declaration.kind === 'Resource') return [];
  const keyword = (name: 'Title' | 'Description'): string | undefined =>
    instance.declaration.metadata(name)?.string?.value || undefined;
  const claims = [...entriesOf(objectOf(json.meta).profile), structure?.url ?? null];
  const isLogicalInstance = base?.kind === 'logical';
  return {
    reference: `${isLogicalInstance ? 'Binary' : json.resourceType}/${json.id ?? instance.name}`,
    name: keyword('Title') ?? stringOf(json.title) ?? instance.name,
    description: keyword('Description') ?? stringOf(json.description),
    label: json.id,
    example:
      instance.usage === 'example' && (firstProfile(model, claims, ['profile', 'logical'], true) ?? true),
    isLogicalInstance,
  };
}

/** None for an item that the guide does not list. */
export function itemMember(model: Model, definition: LocalDefinition): Member | [] {
  const { declaration, usage } = definition;
  const isListed = usage !== 'inline' && !model.definitions.displacerOf(definition);
  const { json, fileName } = (isListed && model.resourceOf(declaration)) || {};
  if (!json || !fileName) return [];
  if (declaration.kind === 'Instance') return instanceMember(model, definition, json);
  const { resourceType, id, name, title, description } = json;
  return {
    reference: `${resourceType}/${id}`,
    name: title ?? name ?? id,
    description,
    label: name,
    example: false,
  };
}

/** `leftOut` names the items that give no file, such as those that need a missing package. */
export function itemMembers(model: Model, leftOut: ReadonlySet<string>): Member[] {
  return inListingOrder(model).flatMap((definition) =>
    leftOut.has(definition.declaration.name) ? [] : itemMember(model, definition),
  );
}

/** `replaced` is the item or the earlier file with the same type and id. */
export function predefinedMember(model: Model, { path, json }: PredefinedFile, replaced?: Member): Member {
  const { resourceType, id } = json;
  const meta = objectOf(json.meta);
  const extensions = DEFINITION_TYPE.test(String(resourceType)) ? [] : objectsOf(meta.extension);
  const stated = (name: string): JsonObject | undefined =>
    extensions.find(({ url }) => url === `http://hl7.org/fhir/StructureDefinition/instance-${name}`);
  const isExample = /(^|\/)examples\/[^/]*$/.test(path);
  const replacedExample = replaced?.example ? replaced : undefined;
  const ownName = stringOf(json.name) ?? id;
  return {
    reference: `${resourceType}/${id}`,
    name:
      stated('name')?.valueString ??
      (isExample ? replacedExample : replaced)?.name ??
      stringOf(json.title) ??
      ownName,
    description:
      stated('description')?.valueMarkdown ?? replacedExample?.description ?? stringOf(json.description),
    label: isExample ? id : ownName,
    example: isExample && (firstProfile(model, entriesOf(meta.profile), ['profile'], false) ?? true),
  };
}
