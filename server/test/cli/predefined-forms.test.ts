import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { A, CHILD, cleanUpAfterEach, guide, profileJson } from '../lsp/fixture';
import { run } from './run';

describe('a predefined resource as people save it', () => {
  cleanUpAfterEach();
  async function report(root) {
    const { stdout } = await run(root, ['check', '--no-validate', '--format', 'json']);
    return JSON.parse(stdout).map(({ file, message }) => `${file}: ${message}`);
  }

  it('is read in another encoding, with a warning that SUSHI will not', async () => {
    const resource = Buffer.from(`\ufeff${profileJson('Core')}`, 'utf16le');
    assert.deepEqual(await report(guide({ 'input/resources/a.json': resource, [A]: CHILD })), [
      'input/fsh/a.fsh: This is valid FSH, but Core has no snapshot, which SUSHI needs here. Add one to its file, or write it in FSH.',
      'input/resources/a.json: This file is saved as UTF-16, but SUSHI reads only UTF-8. Save it as UTF-8.',
    ]);
  });

  it('is validated with the members of a wrong shape that the compiler goes without', async () => {
    const system = { resourceType: 'CodeSystem', id: 'c', status: 'draft', content: 'fragment' };
    const text = JSON.stringify({ ...system, concept: [{ code: 'a', display: ['A'] }] });
    const { stdout } = await run(guide({ 'input/resources/c.json': text }), ['check']);
    assert.match(stdout, /"display" must not be a list/);
  });

  it('is named with the cause where it cannot be read', async () => {
    const root = guide({
      'input/resources/a.json': '{\r\n  "id": "a",\r\n}',
      'input/resources/b.json': '{\n\n  "min": NaN\n}',
      'input/resources/c.xml': ' \n',
    });
    fs.symlinkSync('vocabulary', path.join(root, 'input/vocabulary'));
    const [comma, word, empty, folder, ...others] = (await report(root)).sort();
    assert.match(comma, /a\.json: .* no comma/);
    assert.match(word, /b\.json: This is not valid JSON/);
    assert.match(empty, /c\.xml: This file is empty/);
    assert.match(folder, /sushi-config\.yaml: .*vocabulary cannot be read/);
    assert.deepEqual(others, []);
  });
});
