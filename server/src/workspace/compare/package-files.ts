// Lays a package out as a guide with no FSH, so that it is read like any other release.
import { objectsIn, textsIn } from '../../comparison/core/values';
import type { JsonObject } from '../../fhir/resources';
import { CORE_PACKAGES } from '../../guide/config/core-packages';
import { releaseOfVersion } from '../../guide/config/fhir-version';
import { UserError } from '../files/user-error';
import type { Gathered } from '../import/inputs';
import { parseManifest } from '../packages/manifest';

const CORE_PACKAGE = /^hl7\.fhir\.(r\w+\.)?core$/;

function parsed(label: string, text: string): JsonObject | undefined {
  try {
    return objectsIn(JSON.parse(text))[0];
  } catch {
    throw new UserError(`The package is damaged: ${label} is not valid JSON.`);
  }
}

function fhirVersionOf(label: string, manifest: JsonObject): string {
  const core = parseManifest(manifest).dependencies.find(({ id }) => CORE_PACKAGE.test(id));
  const [version = core?.version] = textsIn(manifest.fhirVersions ?? manifest['fhir-version-list']);
  if (version === undefined) throw new UserError(`The package.json of ${label} names no FHIR version.`);
  const release = releaseOfVersion(version);
  if (release !== 'r4' && release !== 'r4b' && release !== 'r5')
    throw new UserError(
      `${label} is for FHIR ${version}. Only releases for FHIR R4, R4B and R5 can be compared.`,
    );
  return CORE_PACKAGES[release].version;
}

/** What the ImplementationGuide says of each resource, in the form of sushi-config.yaml. */
function listingOf(guide: JsonObject | undefined): JsonObject {
  const entries = objectsIn(objectsIn(guide?.definition)[0]?.resource).map((entry) => {
    const [exampleCanonical] = textsIn(entry.exampleCanonical ?? entry.profile);
    const exampleBoolean = entry.exampleBoolean ?? entry.isExample;
    return [
      objectsIn(entry.reference)[0]?.reference,
      exampleCanonical ? { exampleCanonical } : { exampleBoolean },
    ];
  });
  return Object.fromEntries(entries);
}

/** The texts of the guide's files, by their paths. */
export function packageFiles(label: string, { files, manifests: [manifest] }: Gathered): Map<string, string> {
  const faulty = files.find(({ fault }) => fault !== undefined);
  if (faulty) throw new UserError(`${faulty.label}: ${faulty.fault}`);
  if (!manifest) throw new UserError(`${label} is no FHIR package: its package.json is missing or damaged.`);
  const texts = new Map<string, string>();
  let guide: JsonObject | undefined;
  for (const { label: file, text = '' } of files) {
    const [name, folder] = file.split(/[/\\]/).reverse();
    const isExample = /^examples?$/.test(folder);
    if (!name.endsWith('.json')) continue;
    const json = isExample ? undefined : parsed(file, text);
    if (json?.resourceType === 'ImplementationGuide') guide ??= json;
    else texts.set(`package/${isExample ? 'examples/' : ''}${name}`, text);
  }
  const { canonical = 'http://example.org', dependencies } = parseManifest(manifest);
  const needed = dependencies.filter(({ id }) => !CORE_PACKAGE.test(id));
  const keyOf = (id: string, at: number): string =>
    needed.findIndex((other) => other.id === id) === at ? id : `alias${at}@npm:${id}`;
  const configuration = {
    canonical,
    FSHOnly: true,
    fhirVersion: fhirVersionOf(label, manifest),
    version: textsIn(manifest.version)[0],
    status: textsIn(guide?.status).find((status) => /^(draft|active|retired|unknown)$/.test(status)),
    dependencies: Object.fromEntries(needed.map(({ id, version }, at) => [keyOf(id, at), version])),
    parameters: { 'path-resource': ['package/*'] },
    resources: listingOf(guide),
  };
  return texts.set('sushi-config.yaml', JSON.stringify(configuration, undefined, 2));
}
