import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { inflateSync } from 'node:zlib';
import { DataWriter } from '../../../../scripts/data/writer';
import { CORE_PACKAGES, DATA_FILES, dataFileOf, LENT_INDEX } from '../../../src/workspace/packages/catalog';
import { BLOCK_BYTES, DataFile } from '../../../src/workspace/packages/data-file';

const inflate = (zlib, dictionary) => inflateSync(zlib, { dictionary });
const sizeOf = (files) =>
  files.reduce((sum, file) => sum + fs.statSync(path.join(__dirname, '../../../../dist/data', file)).size, 0);

describe('the built-in data', () => {
  const structures = Array.from({ length: 60 }, (_, number) => ({
    resourceType: 'StructureDefinition',
    id: `s${number}`,
    description: `é${number}`.repeat(number * 300),
    snapshot: { element: [{ path: 'A', comment: `Note ${number % 7}`, constraint: [{ key: 'a-1' }] }] },
  }));
  const writer = new DataWriter();
  const locations = structures.map((each) => writer.addDefinition(each));
  writer.addIndex(
    'a.b',
    structures.map(({ resourceType, id }, at) => ({ kind: 'profile', resourceType, id, at: locations[at] })),
  );
  const bytes = writer.finish();

  it('gives back what was written, across the ends of blocks', () => {
    const file = new DataFile(bytes, inflate);
    const index = file.index('a.b');
    assert.ok(locations.some(([, length]) => length > 2 * BLOCK_BYTES));
    for (const structure of structures) {
      const [offset, length] = index.row(index.candidates(structure.id)[0]).at;
      assert.deepEqual(file.definition(offset, length, true), structure);
    }
  });

  it('inflates only the blocks that a definition needs', () => {
    let inflated = 0;
    const file = new DataFile(bytes, (...args) => (inflated++, inflate(...args)));
    file.definition(...locations[1], false);
    assert.ok(inflated <= 3, `${inflated} blocks`);
  });

  it('refuses a file that is cut off', () => {
    assert.throws(() => new DataFile(bytes.subarray(0, -1), inflate), /wrong length/);
  });

  it('is at most 6 MB for an R4 guide, and 14 MB in all', () => {
    assert.ok(sizeOf([CORE_PACKAGES.r4.id, LENT_INDEX].map(dataFileOf)) <= 6e6);
    assert.ok(sizeOf(Object.keys(DATA_FILES)) <= 14e6);
  });
});
