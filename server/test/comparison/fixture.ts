// Two releases of a small guide, in memory.
import assert from 'node:assert/strict';
import { memoryHost } from '../../src/hosts/memory/host';
import { BUILT_IN } from '../../src/hosts/node/built-in';
import { NODE_ZLIB } from '../../src/hosts/node/zlib';
import { Downloader } from '../../src/workspace/downloader';
import { Guide } from '../../src/workspace/guide';
import { packageOf } from '../../src/workspace/pack/pack';
import { Releases } from '../../src/workspace/service/changes';
import { A, CONFIG, config } from '../lsp/fixture';
import { unmark } from '../marked';

const TOP = 'memory://guides/';

export const profile = (parent, rules, name = 'P') => `Profile: ${name}\nParent: ${parent}\n${rules}\n\n`;

export function workbench() {
  const host = memoryHost({ zlib: NODE_ZLIB, packages: BUILT_IN });
  const guideOptions = { host, onFault: assert.ifError };
  const releases = new Releases(guideOptions, new Downloader(host));
  const options = { downloads: false, onNote: () => undefined };

  const open = (name, files) => {
    const all = {
      [CONFIG]: `id: example.ward\nversion: 1.0.0\n${config()}`,
      ...(typeof files === 'string' ? { [A]: files } : files),
    };
    for (const [path, text] of Object.entries(all)) host.files.put(`${TOP}${name}/${path}`, text);
    return Guide.inFolder(TOP + name, guideOptions);
  };
  const unpack = (guide, folder, reviver?) => {
    const made = packageOf(guide);
    assert.ok(!('reasons' in made), JSON.stringify(made));
    for (const [path, content] of made.files) {
      const revised = reviver && JSON.stringify(JSON.parse(new TextDecoder().decode(content), reviver));
      host.files.put(`${folder}/${path}`, revised ?? content);
    }
  };
  return {
    open,
    releases,
    options,
    /** `reviver` edits each file, as that of `JSON.parse` does. */
    install: (guide, label, reviver?) =>
      unpack(guide, `${host.packages.cache.folder}/${encodeURIComponent(label)}`, reviver),
    /** Gives what is found against the old release's folder, and against its package. */
    async compare(was, now) {
      const [old, current] = [open('old', was), open('new', now)];
      unpack(old, `${TOP}packed`);
      return [
        await releases.compare(current, '../old', options),
        await releases.compare(current, '../packed', options),
      ];
    },
  };
}

export async function changesOf(was, now) {
  const [{ changes }] = await workbench().compare(was, now);
  return changes.map(({ json }) => json);
}

/** Each case is the old FSH, the new FSH, and the impacts of all its changes. The first lies on the line that ‹…› marks. */
export function casesOf(cases) {
  for (const [name, [was, now, impacts = '']] of Object.entries(cases))
    it(`finds ${impacts || 'nothing'} where ${name}`, async () => {
      const { text, warnings } = unmark(now);
      for (const { changes, notes } of await workbench().compare(was, text)) {
        const found = changes.map(({ json }) => json);
        const all = found.map(({ message, line }) => `${line} ${message}`).join('\n');
        assert.deepEqual(notes, []);
        assert.equal(
          found.map(({ impact, undecided }) => (undecided ? 'undecided' : impact)).join(' '),
          impacts,
          all,
        );
        if (warnings.length > 0)
          assert.equal(found[0].line, text.slice(0, warnings[0][0]).split('\n').length, all);
      }
    });
}
