// A file of built-in definitions. It is compressed in small blocks, so that reading one definition inflates little else.
//
//   file:     the header's length (4 bytes) | the header, as JSON | zlib blocks
//   content:  definitions | shared parts | the offset and length of each part (4 bytes each) | package indexes
import { LRUCache } from 'lru-cache';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Zlib } from '../io/zlib';
import { PackageIndex } from './package-index';

export const BLOCK_BYTES = 32 * 1024;
/** The first block of each group is the zlib dictionary of the others, which saves a sixth of the size. */
export const GROUP_BLOCKS = 16;
/** Members of elements whose values often repeat. Each value is stored once, and an element has its number. */
export const SHARED_PARTS = ['constraint', 'comment', 'requirements', 'alias', 'example', 'mapping'] as const;
const CACHED_BLOCKS = 128;

export interface DataHeader {
  /** Where each block starts after the header, then where the last one ends. */
  readonly blockStarts: readonly number[];
  /** Offsets in the content. */
  readonly partTable: number;
  readonly indexes: Readonly<Record<string, number>>;
}

const decoder = new TextDecoder();
const wordAt = (bytes: Uint8Array, offset: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset).getUint32(offset, true);

export class DataFile {
  private readonly header: DataHeader;
  private readonly compressed: Uint8Array;
  private readonly blocks = new LRUCache<number, Uint8Array>({ max: CACHED_BLOCKS });
  private readonly constraints = new Map<number, Json>();

  constructor(
    bytes: Uint8Array,
    private readonly inflate: Zlib['inflate'],
  ) {
    const headerEnd = 4 + wordAt(bytes, 0);
    this.header = JSON.parse(decoder.decode(bytes.subarray(4, headerEnd))) as DataHeader;
    this.compressed = bytes.subarray(headerEnd);
    if (this.compressed.length !== this.header.blockStarts.at(-1))
      throw new Error(
        'A file of the built-in FHIR definitions (dist/data) has the wrong length. Install again.',
      );
  }

  index(name: string): PackageIndex {
    const offset = this.header.indexes[name];
    return new PackageIndex({ subarray: (start, end) => this.bytesAt(offset + start, end - start) });
  }

  /** Unless it is read whole, its elements have no shared part but their constraints, which must not be changed. */
  definition(offset: number, length: number, isWhole: boolean): JsonObject {
    const json = this.jsonAt(offset, length) as JsonObject;
    if (json.resourceType !== 'StructureDefinition') return json;
    const { element: elements = [] } = (json.snapshot ?? json.differential ?? {}) as {
      element?: JsonObject[];
    };
    for (const element of elements) {
      for (const name of SHARED_PARTS) {
        const number = element[name];
        if (typeof number !== 'number') continue;
        element[name] = isWhole
          ? this.part(number)
          : name === 'constraint'
            ? this.constraint(number)
            : undefined;
      }
    }
    return json;
  }

  private constraint(number: number): Json {
    let part = this.constraints.get(number);
    if (part === undefined) this.constraints.set(number, (part = this.part(number)));
    return part;
  }

  private part(number: number): Json {
    const entry = this.bytesAt(this.header.partTable + number * 8, 8);
    return this.jsonAt(wordAt(entry, 0), wordAt(entry, 4));
  }

  private jsonAt(offset: number, length: number): Json {
    return JSON.parse(decoder.decode(this.bytesAt(offset, length))) as Json;
  }

  private bytesAt(offset: number, length: number): Uint8Array {
    let number = Math.floor(offset / BLOCK_BYTES);
    const first = this.block(number).subarray(offset % BLOCK_BYTES, (offset % BLOCK_BYTES) + length);
    if (first.length === length) return first;
    const bytes = new Uint8Array(length);
    bytes.set(first);
    for (let filled = first.length; filled < length; filled += BLOCK_BYTES)
      bytes.set(this.block(++number).subarray(0, length - filled), filled);
    return bytes;
  }

  private block(number: number): Uint8Array {
    let block = this.blocks.get(number);
    if (!block) {
      const { blockStarts } = this.header;
      const groupStart = number - (number % GROUP_BLOCKS);
      const dictionary = groupStart === number ? undefined : this.block(groupStart);
      block = this.inflate(
        this.compressed.subarray(blockStarts[number], blockStarts[number + 1]),
        dictionary,
      );
      this.blocks.set(number, block);
    }
    return block;
  }
}
