// Prints the figures of docs/browser.md: the sizes, and the time to all findings in a browser and on Node.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { packedExtension, startVsCode } from '../support/hosts.mjs';
import { Sandbox } from '../support/sandbox.mjs';
import { addProbe, startWebEditor } from './editor.mjs';
import { addFaults, findingsOfCheck, IPS } from './guides.mjs';

const RELOADS = 3;
const megabytes = (files) => `${(files.reduce((sum, { length }) => sum + length, 0) / 1e6).toFixed(1)} MB`;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** The first time is that of the first start, and the others come after a reload of the window. */
async function timesIn(start) {
  const sandbox = new Sandbox(IPS);
  addFaults(sandbox);
  addProbe(sandbox);
  const { length } = findingsOfCheck(sandbox);
  // `check` has filled the cache, which a first start would not find.
  fs.rmSync(sandbox.path('home/.cache'), { recursive: true, force: true });
  const code = await start(sandbox);
  try {
    const times = [];
    for (let round = 0; round <= RELOADS; round++) {
      if (round > 0) await code.reload();
      const text = await code.shows(
        code.page.locator('[id="fsh-tests.probe.findings"]'),
        `${length} findings`,
      );
      times.push(Number(/(\d+) ms/.exec(text)[1]));
    }
    return { first: times[0], later: median(times.slice(1)), fetched: code.fetchedData };
  } finally {
    await code.close();
    sandbox.remove();
  }
}

const vsix = fs.readFileSync(await packedExtension());
const packed = unzipSync(vsix);
const node = await timesIn(startVsCode);
const web = await timesIn(startWebEditor);
const data = web.fetched.map((name) => packed[`extension/dist/data/${name}`]);
const scripts = ['client', 'server'].map((name) => packed[`extension/dist/web/${name}.js`]);

console.log(`.vsix: ${megabytes([vsix])}, unpacked ${megabytes(Object.values(packed))}`);
console.log(`definitions: ${megabytes(data)} (${web.fetched.join(', ')})`);
console.log(`scripts: ${megabytes(scripts)}, gzipped ${megabytes(scripts.map((each) => gzipSync(each)))}`);
for (const start of ['first', 'later'])
  console.log(
    `all findings, ${start} start: Node ${node[start]} ms, browser ${web[start]} ms, ratio ${(web[start] / node[start]).toFixed(1)}`,
  );
