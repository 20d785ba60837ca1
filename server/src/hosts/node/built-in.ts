import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BuiltInPackages } from '../../workspace/packages/built-in';
import { NODE_ZLIB } from './zlib';

function read(name: string): Uint8Array {
  // Beside the bundle, or in the checkout when run from source.
  const file = [join(__dirname, 'data', name), join(__dirname, '../../../../dist/data', name)].find(
    existsSync,
  );
  if (file) return readFileSync(file);
  throw new Error(
    'The built-in FHIR definitions (dist/data) are missing. Install again, or run "npm run build" in a checkout.',
  );
}

/** The data never changes, so all the hosts of a process share what has been read of it. */
export const BUILT_IN = new BuiltInPackages(
  { isLoaded: () => true, load: async () => undefined, read },
  NODE_ZLIB,
);
