// The terminology servers that the user has agreed to, where a project's settings may have named them.
import { join } from 'node:path';
import { ownCacheFolder } from '../packages/cache';
import { saveInOwnCache } from '../packages/index-store';
import { readJson } from '../packages/resource-files';
import { objectsIn } from './replies';

/** Without folders, it holds in every workspace. */
export interface Consent {
  readonly address: string;
  readonly folders?: readonly string[];
}

function fileIn(home: string): string {
  return join(ownCacheFolder(home), 'terminology-consent.json');
}

function readConsents(home: string): Record<string, unknown>[] {
  try {
    return objectsIn(readJson(fileIn(home)));
  } catch {
    return [];
  }
}

export function hasConsent({ address, folders = [] }: Consent, home: string): boolean {
  const covers = (agreed: unknown): boolean =>
    agreed === undefined || (Array.isArray(agreed) && folders.every((folder) => agreed.includes(folder)));
  return readConsents(home).some((consent) => consent.address === address && covers(consent.folders));
}

export function saveConsent(consent: Consent, home: string): void {
  saveInOwnCache(fileIn(home), `${JSON.stringify([...readConsents(home), consent], undefined, 2)}\n`);
}
