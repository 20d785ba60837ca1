import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { CONFIG, config, folder } from '../lsp/fixture';

// The built library, since tsx does not resolve the late import of the decompiler.
const { openGuide } = createRequire(__filename)('../../../dist/api.js');

const inMemory = (files) =>
  openGuide({ offline: true, home: folder(), files: { [CONFIG]: config(), ...files } });
const byKey = (resources) =>
  Object.fromEntries(resources.map((one) => [`${one.resourceType}/${one.id}`, one]));

export async function builtFrom(files) {
  const guide = await inMemory(files);
  try {
    assert.deepEqual(await guide.omissions(), []);
    return await guide.resources();
  } finally {
    await guide.close();
  }
}

export async function imported(sources, files = {}) {
  const guide = await inMemory(files);
  try {
    const result = await guide.import(sources);
    return { ...result, fsh: Object.values(result.files).join('\n') };
  } finally {
    await guide.close();
  }
}

/** Builds the FSH in a fresh guide, so that it does not rest on the import's own check. */
export async function roundTrip(resources, files = {}) {
  const result = await imported(resources, files);
  assert.deepEqual(
    result.resources.map((one) => [one.result, ...one.problems]),
    resources.map(() => ['equal']),
  );
  const built = byKey(await builtFrom({ ...files, ...result.files }));
  for (const [key, resource] of Object.entries(byKey(resources))) assert.deepEqual(built[key], resource);
  return result;
}

/** The FSH for the JSON that `fsh` builds, in a guide that has `files`. */
export async function rewritten(fsh, files = {}) {
  const own = byKey(await builtFrom(files));
  const all = await builtFrom({ ...files, 'input/fsh/original.fsh': fsh });
  return roundTrip(
    all.filter(({ resourceType, id }) => !own[`${resourceType}/${id}`]),
    files,
  );
}
