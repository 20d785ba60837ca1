import assert from 'node:assert/strict';
import path from 'node:path';
import { disagreements } from '../../../scripts/sushi/disagreements';
import { findSushi } from '../../../scripts/sushi/install';
import { startRegistryStub } from '../../../scripts/sushi/registry-stub';
import { cleanUpAfterEach, folder, packageFiles } from '../lsp/fixture';

const at = (line, file = 'a.fsh') => ({ file, line, endLine: line });
const theirs = (places, phase = 'export') => ({ severity: 'error', message: 'Theirs\nMore', phase, places });
const ours = (place, code = 'unknown-name', severity = 'error') => ({
  ...place,
  severity,
  code,
  message: 'Ours',
});
/** Each item has ten lines. */
const itemAround = ({ file, line }) => ({ file, line: line - (line % 10), endLine: line - (line % 10) + 9 });
const differences = (a, b) =>
  disagreements(a, b, itemAround).map(({ only, place }) => `${only} ${place?.line}`);

describe('comparing with SUSHI', () => {
  cleanUpAfterEach();

  it('pairs errors in one item, and lists the others in order', () => {
    assert.deepEqual(
      differences([theirs([at(1)]), theirs([at(31)])], [ours(at(5)), ours(at(12)), ours(at(31, 'b.fsh'))]),
      ['check 12', 'SUSHI 31', 'check 31'],
    );
  });

  it('finds a fault of a rule set at its insert', () => {
    assert.deepEqual(differences([theirs([at(1), at(21)])], [ours(at(21))]), []);
  });

  it('takes only a warning that foresees the error for agreement', () => {
    const warned = (code) => differences([theirs([at(1)])], [ours(at(1), code, 'warning')]);
    assert.deepEqual([warned('sushi-limitation'), warned('empty-text')], [[], ['SUSHI 1']]);
  });

  it('pairs a package that fails to load with the configuration', () => {
    const missing = ours(at(4, 'sushi-config.yaml'), 'dependency-missing', 'warning');
    assert.deepEqual(differences([theirs([], 'packages'), theirs([])], [missing]), ['SUSHI undefined']);
  });

  it('takes a SUSHI by its folder or by where it is installed, and nothing else', () => {
    const root = folder({ 'node_modules/fsh-sushi/package.json': '{ "name": "fsh-sushi" }' });
    const sushi = path.join(root, 'node_modules', 'fsh-sushi');
    assert.deepEqual([findSushi(root), findSushi(sushi)], [sushi, sushi]);
    assert.throws(() => findSushi(folder()), /not the fsh-sushi package/);
  });

  it('tells SUSHI the newest cached version, and serves no package', async () => {
    const cached = (version) => packageFiles('a.b', version, `.fhir/packages/a.b#${version}/`);
    const stub = await startRegistryStub(
      folder({ ...cached('1.9.0'), ...cached('1.10.0'), ...cached('current') }),
    );
    try {
      assert.deepEqual((await (await fetch(`${stub.url}/a.b`)).json())['dist-tags'], { latest: '1.10.0' });
      assert.equal((await fetch(`${stub.url}/a.b/-/a.b-1.9.0.tgz`)).status, 404);
    } finally {
      stub.close();
    }
  });
});
