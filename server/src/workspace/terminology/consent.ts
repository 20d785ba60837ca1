// The terminology servers that the user has agreed to, where a project's settings may have named them.
import { joined } from '../files/uris';
import type { TerminologyHost } from './terminology-host';
import { parseJson } from '../packages/resource-files';
import { objectsIn } from './replies';

/** Without folders, it holds in every workspace. */
export interface Consent {
  readonly address: string;
  readonly folders?: readonly string[];
}

function fileIn(host: TerminologyHost): string {
  return joined(host.cacheFolder, 'terminology-consent.json');
}

function readConsents(host: TerminologyHost): Record<string, unknown>[] {
  try {
    return objectsIn(parseJson(host.files.read(fileIn(host))));
  } catch {
    return [];
  }
}

export function hasConsent({ address, folders = [] }: Consent, host: TerminologyHost): boolean {
  const covers = (agreed: unknown): boolean =>
    agreed === undefined || (Array.isArray(agreed) && folders.every((folder) => agreed.includes(folder)));
  return readConsents(host).some((consent) => consent.address === address && covers(consent.folders));
}

/** Where it cannot be saved, the user is asked again in the next session. */
export async function saveConsent(consent: Consent, host: TerminologyHost): Promise<void> {
  const text = `${JSON.stringify([...readConsents(host), consent], undefined, 2)}\n`;
  await host.files.write(fileIn(host), text).catch(() => undefined);
}
