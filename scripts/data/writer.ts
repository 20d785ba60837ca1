// Writes a file of built-in definitions as server/src/workspace/packages/data-file.ts reads it.
import { deflateSync } from 'node:zlib';
import type { JsonObject } from '../../server/src/fhir/resources';
import {
  BLOCK_BYTES,
  GROUP_BLOCKS,
  SHARED_PARTS,
  type DataHeader,
} from '../../server/src/workspace/packages/data-file';
import { encodeIndex, type IndexRow, type Location } from '../../server/src/workspace/packages/package-index';
import { runAtOnce } from '../../server/src/workspace/packages/steps';

export class DataWriter {
  private readonly content: Uint8Array[] = [];
  private size = 0;
  private readonly locations = new Map<string, Location>();
  private readonly parts = new Map<string, { number: number; isConstraint: boolean }>();
  private readonly indexes = new Map<string, readonly IndexRow[]>();

  /** Equal definitions are stored once. */
  addDefinition(resource: JsonObject): Location {
    const text = JSON.stringify(this.reduced(resource));
    let location = this.locations.get(text);
    if (!location) this.locations.set(text, (location = this.append(Buffer.from(text))));
    return location;
  }

  addIndex(name: string, rows: readonly IndexRow[]): void {
    this.indexes.set(name, rows);
  }

  finish(): Buffer {
    const [partTable] = this.append(this.appendParts());
    const indexes: Record<string, number> = {};
    for (const [name, rows] of this.indexes) [indexes[name]] = this.append(runAtOnce(encodeIndex(rows)));

    const blocks = compress(Buffer.concat(this.content));
    const blockStarts = [0];
    for (const block of blocks) blockStarts.push(blockStarts.at(-1)! + block.length);
    const header = Buffer.from(JSON.stringify({ blockStarts, partTable, indexes } satisfies DataHeader));
    const headerLength = Buffer.alloc(4);
    headerLength.writeUInt32LE(header.length);
    return Buffer.concat([headerLength, header, ...blocks]);
  }

  private append(bytes: Uint8Array): [offset: number, length: number] {
    this.content.push(bytes);
    this.size += bytes.length;
    return [this.size - bytes.length, bytes.length];
  }

  /** Gives their table. A check reads only the constraints, so those are kept together in a few blocks. */
  private appendParts(): Buffer {
    const table = Buffer.alloc(this.parts.size * 8);
    const parts = [...this.parts].sort(([, a], [, b]) => Number(b.isConstraint) - Number(a.isConstraint));
    for (const [text, { number }] of parts) {
      const [offset, length] = this.append(Buffer.from(text));
      table.writeUInt32LE(offset, number * 8);
      table.writeUInt32LE(length, number * 8 + 4);
    }
    return table;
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
      const text = JSON.stringify(kept[name]);
      if (!this.parts.has(text))
        this.parts.set(text, { number: this.parts.size, isConstraint: name === 'constraint' });
      kept[name] = this.parts.get(text)!.number;
    }
    return kept;
  }
}

function compress(content: Buffer): Buffer[] {
  const block = (number: number): Buffer =>
    content.subarray(number * BLOCK_BYTES, (number + 1) * BLOCK_BYTES);
  return Array.from({ length: Math.ceil(content.length / BLOCK_BYTES) }, (_, number) => {
    const groupStart = number - (number % GROUP_BLOCKS);
    const dictionary = groupStart === number ? undefined : block(groupStart);
    return deflateSync(block(number), { level: 9, dictionary });
  });
}
