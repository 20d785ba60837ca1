import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { A, B, BAD, cleanUpAfterEach, CONFIG, config, folder, GOOD, guide, write } from '../lsp/fixture';
import { run } from './run';

const OUT = 'fsh-generated/resources';
const ANN = 'Instance: ann\nInstanceOf: Patient\n* gender = #female\n';
const filesIn = (root, out = OUT) =>
  fs.readdirSync(path.join(root, out)).filter((name) => name !== '.fsh-export');
const read = (root, name) => fs.readFileSync(path.join(root, OUT, name), 'utf8');

describe('export', () => {
  cleanUpAfterEach();

  it('writes one file a resource, and none for an inline instance', async () => {
    const root = guide({ [A]: `${GOOD}${ANN}Instance: part\nInstanceOf: Patient\nUsage: #inline\n` });
    assert.equal((await run(root, ['export'])).status, 0);
    assert.deepEqual(filesIn(root), ['Patient-ann.json', 'StructureDefinition-Core.json']);
    assert.equal(
      read(root, 'Patient-ann.json'),
      '{\n  "resourceType": "Patient",\n  "id": "ann",\n  "gender": "female"\n}\n',
    );
    await run(root, ['export', '--out', 'elsewhere']);
    assert.deepEqual(filesIn(root, 'elsewhere'), filesIn(root));
  });

  it('prints errors, exits with 1, and still writes what builds', async () => {
    const root = guide({ [A]: `${BAD}* gender 1..1\n`, [B]: ANN });
    const { status, stdout } = await run(root, ['export']);
    assert.equal(status, 1);
    assert.match(stdout, /a\.fsh:3:3: error/);
    assert.match(read(root, 'StructureDefinition-Core.json'), /Patient\.gender/);
    assert.ok(filesIn(root).includes('Patient-ann.json'));
  });

  it('leaves an unchanged file alone', async () => {
    const root = guide({ [A]: GOOD, [B]: ANN });
    await run(root, ['export']);
    const identity = (name) => fs.statSync(path.join(root, OUT, name)).ino;
    const before = filesIn(root).map(identity);
    write(root, { [B]: ANN.replace('female', 'other') });
    assert.match((await run(root, ['export'])).stderr, /1 written, 1 unchanged, 0 removed/);
    assert.equal(identity('StructureDefinition-Core.json'), before[1]);
    assert.match(read(root, 'Patient-ann.json'), /other/);
  });

  it('removes only what an export or SUSHI listed, and nothing outside the folder', async () => {
    const listed = ['Patient-old.json', '../../keep.json'].map((outputFile) => ({ outputFile }));
    const root = guide({
      [A]: ANN,
      'keep.json': '{}',
      [`${OUT}/Patient-old.json`]: '{}',
      [`${OUT}/ImplementationGuide-ward.json`]: '{}',
      'fsh-generated/data/fsh-index.json': JSON.stringify(listed),
    });
    await run(root, ['export']);
    write(root, { [A]: ANN.replace('ann', 'bea') });
    await run(root, ['export']);
    assert.deepEqual(filesIn(root), ['ImplementationGuide-ward.json', 'Patient-bea.json']);
    assert.ok(fs.existsSync(path.join(root, 'keep.json')));
  });

  it('writes nothing outside the folder, whatever the id or a link says', async () => {
    const root = guide({
      [A]: `${ANN}Instance: bea\nInstanceOf: Patient\n* id = "../../../x"\n`,
      'target.txt': 'mine',
    });
    fs.mkdirSync(path.join(root, OUT), { recursive: true });
    fs.symlinkSync(path.join(root, 'target.txt'), path.join(root, OUT, 'Patient-ann.json'));
    await run(root, ['export']);
    assert.equal(fs.readFileSync(path.join(root, 'target.txt'), 'utf8'), 'mine');
    assert.deepEqual(fs.readdirSync(root).sort(), ['fsh-generated', 'input', CONFIG, 'target.txt']);
    assert.deepEqual(fs.readdirSync(path.join(root, 'fsh-generated')), ['resources']);
  });

  it('names a missing dependency, and leaves out only what rests on it', async () => {
    const root = guide({ [A]: `${ANN}Profile: Far\nParent: Patient\n` });
    await run(root, ['export']);
    const earlier = read(root, 'StructureDefinition-Far.json');
    write(root, {
      [CONFIG]: config('4.0.1', 'example.absent: 1.0.0'),
      [A]: `${ANN}Profile: Far\nParent: Absent\nInstance: far\nInstanceOf: Far\nProfile: Near\nParent: Patient\n* link.other only Reference(Absent)\nInstance: near\nInstanceOf: Near\n`,
    });
    const { status, stderr } = await run(root, ['export']);
    assert.equal(status, 1);
    assert.match(stderr, /example\.absent could not be loaded, so these are left out: Far, far and Near\./);
    assert.deepEqual(filesIn(root), [
      'Patient-ann.json',
      'Patient-near.json',
      'StructureDefinition-Far.json',
    ]);
    assert.equal(read(root, 'StructureDefinition-Far.json'), earlier);
  });

  it('with --check writes nothing, and fails where the folder is out of date', async () => {
    const root = guide({ [A]: ANN });
    const stale = await run(root, ['export', '--check']);
    assert.equal(stale.status, 1);
    assert.match(stale.stderr, /Out of date: .*Patient-ann\.json/);
    assert.ok(!fs.existsSync(path.join(root, 'fsh-generated')));
    await run(root, ['export']);
    assert.equal((await run(root, ['export', '--check'])).status, 0);
    write(root, { [A]: '' });
    assert.equal((await run(root, ['export', '--check'])).status, 1);
    assert.deepEqual(filesIn(root), ['Patient-ann.json']);
  });

  it('refuses what it cannot export to or from', async () => {
    const root = guide({ [A]: ANN, taken: '' });
    const onFile = await run(root, ['export', '--out', 'taken']);
    assert.deepEqual([onFile.status, /taken is not a folder/.test(onFile.stderr)], [2, true]);
    const lone = await run(folder({ 'a.fsh': ANN }), ['export']);
    assert.deepEqual([lone.status, /no sushi-config/.test(lone.stderr)], [2, true]);
    write(root, { [CONFIG]: 'canonical: [' });
    assert.equal((await run(root, ['export'])).status, 1);
    assert.ok(!fs.existsSync(path.join(root, 'fsh-generated')));
  });
});
