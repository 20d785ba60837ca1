// Writes the built-in definitions as server/src/workspace/packages/built-in.ts reads them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { JsonObject } from '../../server/src/fhir/resources';
import {
  DEFINITIONS_FILE,
  PARTS_INDEX_FILE,
  SHARED_PARTS,
} from '../../server/src/workspace/packages/catalog';
import type { Location } from '../../server/src/workspace/packages/package-index';

/** One definition a line, then one shared part a line. The releases are much alike, so equal lines are kept once. */
export class DefinitionStore {
  private readonly locations = new Map<string, Location>();
  private readonly partNumbers = new Map<string, number>();
  private size = 0;

  add(resource: JsonObject): Location {
    const line = `${JSON.stringify(this.reduced(resource))}\n`;
    let location = this.locations.get(line);
    if (!location) {
      const length = Buffer.byteLength(line);
      this.locations.set(line, (location = [this.size, length]));
      this.size += length;
    }
    return location;
  }

  write(folder: string): void {
    const parts = [...this.partNumbers.keys()];
    const starts = Buffer.alloc((parts.length + 1) * 4);
    let end = this.size;
    starts.writeUInt32LE(end);
    parts.forEach((part, number) => starts.writeUInt32LE((end += Buffer.byteLength(part)), number * 4 + 4));
    writeFileSync(join(folder, PARTS_INDEX_FILE), starts);
    writeFileSync(join(folder, DEFINITIONS_FILE), [...this.locations.keys(), ...parts].join(''));
  }

  /** Without the narrative, and without what another member already tells. */
  private reduced(resource: JsonObject): JsonObject {
    const kept: JsonObject = { ...resource, text: undefined };
    if (kept.compose) kept.expansion = undefined;
    if (kept.resourceType !== 'StructureDefinition') return kept;
    if (kept.snapshot) kept.differential = undefined;
    const name = kept.snapshot ? 'snapshot' : 'differential';
    const elements = kept[name] as { element: JsonObject[] } | undefined;
    if (elements) kept[name] = { ...elements, element: elements.element.map((each) => this.numbered(each)) };
    return kept;
  }

  private numbered(element: JsonObject): JsonObject {
    const kept = { ...element };
    for (const name of SHARED_PARTS) {
      if (kept[name] === undefined) continue;
      const line = `${JSON.stringify(kept[name])}\n`;
      if (!this.partNumbers.has(line)) this.partNumbers.set(line, this.partNumbers.size);
      kept[name] = this.partNumbers.get(line);
    }
    return kept;
  }
}
