// A package's summaries in a form that needs no parsing up front: a hash table over rows of JSON.
//
//   words:  slot count | first row of each kind, then the row count | start of each row, then the end | slots
//   bytes:  the rows
import { DEFINITION_KINDS, type DefinitionKind, type Summary } from '../../fhir/library';

/** A file's name, or an offset and a length in the built-in data. */
export type Location = string | readonly [offset: number, length: number];

export interface IndexRow extends Summary {
  readonly at?: Location;
}

const WORD = 4;
const KIND_STARTS = 1;
const ROW_STARTS = KIND_STARTS + DEFINITION_KINDS.length + 1;

/** A slot holds a row's number and a part of its key's hash, so that few rows are read in vain. */
const TAGS = 256;

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** FNV-1a. */
function hash(key: string): number {
  let value = 0x811c9dc5;
  for (let index = 0; index < key.length; index++)
    value = Math.imul(value ^ key.charCodeAt(index), 0x01000193);
  return value >>> 1;
}

const tagOf = (hashed: number): number => hashed >>> 23;

/** Takes rows in the order that SUSHI loads them, in which the last wins. Yields where it may be paused. */
export function* encodeIndex(loaded: readonly IndexRow[]): Generator<void, Uint8Array> {
  const byKind = DEFINITION_KINDS.map((kind) => loaded.filter((row) => row.kind === kind).reverse());
  const rows = byKind.flat();
  // A row has up to three keys, so at least half the slots stay empty.
  const slots = new Uint32Array(rows.length * 6 + 1);
  const words = [slots.length, 0];
  for (const group of byKind) words.push(words[words.length - 1] + group.length);

  const texts: Uint8Array[] = [];
  let end = (ROW_STARTS + rows.length + 1 + slots.length) * WORD;
  words.push(end);
  for (const [number, row] of rows.entries()) {
    texts.push(encoder.encode(JSON.stringify(row)));
    words.push((end += texts[number].length));
    for (const key of new Set([row.id, row.name, row.url])) {
      if (key === undefined) continue;
      const hashed = hash(key);
      let slot = hashed % slots.length;
      while (slots[slot] !== 0) slot = (slot + 1) % slots.length;
      slots[slot] = (number + 1) * TAGS + tagOf(hashed);
    }
    yield;
  }
  const bytes = new Uint8Array(end);
  const head = viewOf(bytes);
  words.forEach((word, index) => head.setUint32(index * WORD, word, true));
  slots.forEach((word, index) => head.setUint32((words.length + index) * WORD, word, true));
  yield;
  texts.forEach((text, number) => bytes.set(text, words[ROW_STARTS + number]));
  return bytes;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** An index in memory, or one that is inflated as far as it is read. */
interface IndexBytes {
  subarray(start: number, end: number): Uint8Array;
}

export class PackageIndex {
  private readonly words: DataView;
  private readonly slotCount: number;
  private readonly firstSlot: number;

  constructor(private readonly bytes: IndexBytes) {
    const firstRow = viewOf(bytes.subarray(ROW_STARTS * WORD, (ROW_STARTS + 1) * WORD)).getUint32(0, true);
    this.words = viewOf(bytes.subarray(0, firstRow));
    this.slotCount = this.word(0);
    this.firstSlot = ROW_STARTS + this.word(ROW_STARTS - 1) + 1;
  }

  /** The numbers of the rows that may have this key, the one that wins first. */
  candidates(key: string): number[] {
    const numbers: number[] = [];
    const hashed = hash(key);
    for (let slot = hashed % this.slotCount; ; slot = (slot + 1) % this.slotCount) {
      const entry = this.word(this.firstSlot + slot);
      if (entry === 0) return numbers.length > 1 ? [...new Set(numbers)].sort((a, b) => a - b) : numbers;
      if (entry % TAGS === tagOf(hashed)) numbers.push(Math.floor(entry / TAGS) - 1);
    }
  }

  rowsOf(kind: DefinitionKind): number[] {
    const position = KIND_STARTS + DEFINITION_KINDS.indexOf(kind);
    const first = this.word(position);
    return Array.from({ length: this.word(position + 1) - first }, (_, index) => first + index);
  }

  row(number: number): IndexRow {
    const text = this.bytes.subarray(this.word(ROW_STARTS + number), this.word(ROW_STARTS + number + 1));
    return JSON.parse(decoder.decode(text)) as IndexRow;
  }

  private word(position: number): number {
    return this.words.getUint32(position * WORD, true);
  }
}
