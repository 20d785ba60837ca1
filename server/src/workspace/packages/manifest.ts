import type { PackageManifest } from '../../fhir/library';
import { packageIdOf } from '../../guide/config/dependencies';
import { isObject } from './trim';

/** npm's form of an alias, as in `"old": "npm:hl7.fhir.us.core@3.1.1"`. */
const NPM_ALIAS = /^npm:(.+)@([^@]+)$/;

/** Reads a package.json. Members of a wrong shape are left out. */
export function parseManifest(json: unknown): PackageManifest {
  const { canonical, dependencies } = isObject(json) ? json : {};
  return {
    canonical: typeof canonical === 'string' ? canonical.replace(/\/$/, '') || undefined : undefined,
    dependencies: Object.entries(isObject(dependencies) ? dependencies : {}).flatMap(([key, value]) => {
      if (typeof value !== 'string') return [];
      const [, name = key, version = value] = NPM_ALIAS.exec(value) ?? [];
      return { id: packageIdOf(name), version };
    }),
  };
}
