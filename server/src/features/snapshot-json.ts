// A definition with its snapshot in place of its differential, and the way between the two.
import { idOf } from '../fhir/element-ids';
import type { JsonPath } from '../fhir/json-path';
import type { ElementJson, JsonObject, StructureDefinitionJson } from '../fhir/resources';
import type { Project } from '../project/project';
import { snapshotsFor } from '../project/snapshots';

type Part = 'snapshot' | 'differential';

export class SnapshotJson {
  private constructor(private readonly both: JsonObject) {}

  /** It gives what it can while a rule has an error. Undefined where the base is not loaded. */
  static of(project: Project, built: JsonObject): SnapshotJson | undefined {
    const { json } = snapshotsFor(project)(built);
    return json === built ? undefined : new SnapshotJson(json);
  }

  get text(): string {
    return `${JSON.stringify({ ...this.both, differential: undefined }, undefined, 2)}\n`;
  }

  /** Lists such as `constraint` are merged, so a path is followed only as far as the element's property. */
  pathIn(part: Part, path: JsonPath): JsonPath | undefined {
    const [from, , at, property] = path;
    if (from !== 'snapshot' && from !== 'differential') return path;
    const element = typeof at === 'number' ? this.elementsOf(from)[at] : undefined;
    if (!element) return undefined;
    const others = this.elementsOf(part);
    const index = others.findIndex((other) => idOf(other) === idOf(element));
    if (index < 0 || (property !== undefined && !(property in others[index]))) return undefined;
    return [part, 'element', index, ...path.slice(3, 4)];
  }

  /** Those of the differential stand for their properties, since the snapshot's element has many more. */
  pathsInSnapshot(path: JsonPath): JsonPath[] {
    const stated = this.elementsOf('differential').flatMap((element, at) =>
      Object.keys(element).map((key): JsonPath => ['differential', 'element', at, key]),
    );
    const isWhole = path[0] === 'differential' && path.length < 4;
    const paths = isWhole ? stated.filter((one) => path.every((step, at) => step === one[at])) : [path];
    return paths.map((one) => this.pathIn('snapshot', one)).filter((one) => one !== undefined);
  }

  private elementsOf(part: Part): readonly ElementJson[] {
    return (this.both as unknown as StructureDefinitionJson)[part]?.element ?? [];
  }
}
