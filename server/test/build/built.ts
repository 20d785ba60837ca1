// Builds the small guide of the pages' tests, with more configuration and files.
import assert from 'node:assert/strict';
import { nodeHost } from '../../src/hosts/node/host';
import { uriOf } from '../../src/hosts/node/paths';
import { Guide } from '../../src/workspace/guide';
import { build } from '../../src/workspace/service/build';
import { CONFIG, folder } from '../lsp/fixture';
import { configWith, wardFolder } from '../pages/ward';

/** A property in `more` takes the place of the usual one. */
export function open(more = '', files = {}, home = folder()) {
  const usual = configWith(more.includes('menu:') ? 'menu:' : '')
    .replace(/menu:$/, '')
    .split('\n');
  const kept = usual.filter((line) => !/^\w/.test(line) || !`\n${more}`.includes(`\n${line.split(' ')[0]}`));
  const root = wardFolder({ [CONFIG]: kept.join('\n') + more, ...files });
  return Guide.inFolder(uriOf(root), { host: nodeHost({ home }), onFault: assert.ifError });
}

export async function built(more = '', files = {}, home?) {
  const guide = open(more, files, home);
  const { files: texts } = await build(guide, guide.root!);
  const text = (name) => texts.get(`fsh-generated/${name}`)!;
  return { text, json: JSON.parse(text('resources/ImplementationGuide-example.ward.json')) };
}

/** The order of keys counts, since the files must have SUSHI's bytes. */
export const assertJson = (actual, expected) =>
  assert.equal(JSON.stringify(actual, undefined, 1), JSON.stringify(expected, undefined, 1));
