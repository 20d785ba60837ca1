// Whether JSON has the form of a resource in one FHIR release. What has another form cannot be written as FSH.
import { entriesOf, isObject } from '../fhir/assigned-values';
import type { Element } from '../fhir/element';
import { formatPath, type JsonPath } from '../fhir/json-path';
import type { DefinitionPackage, Release } from '../fhir/library';
import { isPrimitive } from '../fhir/primitives';
import type { Json, JsonObject } from '../fhir/resources';
import { DEFAULT_SETTINGS } from '../compiler/core/settings';
import type { Model } from '../project/model';
import { Project } from '../project/project';
import { didYouMean, nearest, quote } from '../wording/phrases';
import { isGenerated, isResource } from './core/source';

export interface ShapeFault {
  readonly path: JsonPath;
  /** A sentence. */
  readonly message: string;
}

export class Shapes {
  private readonly roots = new Map<string, Element | undefined>();

  /** `isOwnType` says whether a type that the model lacks is defined elsewhere, as by the input itself. */
  constructor(
    private readonly model: Model,
    private readonly isOwnType: (type: string) => boolean = () => false,
  ) {}

  static ofCore(release: Release, core: DefinitionPackage): Shapes {
    return new Shapes(
      new Project(DEFAULT_SETTINGS, { release, packages: [core], missing: [], core: () => core }).model,
    );
  }

  faultIn(resource: JsonObject, path: JsonPath = []): ShapeFault | undefined {
    const type = String(resource.resourceType);
    const root = this.rootOf(type);
    if (!root && !this.isOwnType(type))
      return { path: [...path, 'resourceType'], message: `There is no resource type ${quote(type)}.` };
    return this.inObject(root, resource, path, type);
  }

  private rootOf(type: string): Element | undefined {
    if (!this.roots.has(type)) {
      const definition = this.model.definitions.type(type);
      const isType =
        definition &&
        definition.kind !== 'profile' &&
        (definition.kind !== 'extension' || type === 'Extension');
      this.roots.set(type, isType ? this.model.trees.open(definition) : undefined);
    }
    return this.roots.get(type);
  }

  private inObject(
    shape: Element | undefined,
    json: JsonObject,
    path: JsonPath,
    resourceType?: string,
  ): ShapeFault | undefined {
    for (const [key, value] of Object.entries(json)) {
      if ((key === 'resourceType' && resourceType) || (key === 'snapshot' && isGenerated(json, key)))
        continue;
      const fault = this.inMember(
        shape?.isUncertain ? undefined : shape,
        key,
        value,
        [...path, key],
        resourceType,
      );
      if (fault) return fault;
    }
    return undefined;
  }

  private inMember(
    shape: Element | undefined,
    key: string,
    value: Json | undefined,
    path: JsonPath,
    resourceType?: string,
  ): ShapeFault | undefined {
    const name = key.replace(/^_/, '');
    const choice = shape?.child(name) ? undefined : shape?.choiceFor(name);
    const element = choice?.choice ?? shape?.child(name);
    const fault = (what: string): ShapeFault => ({ path, message: `${formatPath(path)} ${what}.` });
    if (shape && !element) {
      const near = nearest(
        name,
        shape.children().map((child) => child.name),
      );
      return {
        path,
        message: `${resourceType ?? formatPath(path.slice(0, -1))} has no element ${quote(key)}.${didYouMean(near)}`,
      };
    }
    if (element && element.facts.isList !== Array.isArray(value) && value !== null)
      return fault(element.facts.isList ? 'must be a list' : 'must be a single value, not a list');
    const type = choice?.type.code ?? element?.onlyType?.code;
    const holdsObject = name !== key || !isPrimitive(type ?? '');
    const inner =
      type === undefined || type === 'BackboneElement' || type === 'Element' ? element : this.rootOf(type);
    for (const [index, entry] of entriesOf(value).entries()) {
      if (entry === null) continue;
      if (Array.isArray(entry)) return fault('must not hold a list inside a list');
      if (element && isObject(entry) !== holdsObject)
        return fault(holdsObject ? 'must be an object' : `must be a plain value of type ${type}`);
      if (!isObject(entry)) continue;
      const at = Array.isArray(value) ? [...path, index] : path;
      const isHeld =
        element && isResource(entry) && this.model.definitions.ancestryOf(type ?? '').includes('Resource');
      const found = isHeld ? this.faultIn(entry, at) : this.inObject(inner, entry, at);
      if (found) return found;
    }
    return undefined;
  }
}
