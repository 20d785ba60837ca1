// Writes a small guide that SUSHI and the IG Publisher can build.
import { SUPPRESSIONS_HEADING, USUAL_SUPPRESSIONS } from '../guide/checks/suppressions';
import { stringify } from 'yaml';
import { joined, nameOf } from './files/uris';
import { UserError } from './files/user-error';
import type { Host } from './host';
import { configurationIn, listFsh, sourceFolderOf } from './layout';
import { CORE_PACKAGES } from './packages/catalog';

const ID = /^[a-z][a-z\d-]*(\.[a-z\d][a-z\d-]*)+$/;
const LONGEST_ID = 64;
const SAMPLE = 'input/fsh/patient.fsh';

export interface NewGuideOptions {
  /** The default is made from the folder's name. */
  readonly id?: string;
  readonly canonical?: string;
  readonly fhirVersion?: string;
  /** Properties that replace or add to the usual ones. With them, the guide gets no sample FSH. */
  readonly configuration?: Readonly<Record<string, unknown>>;
}

/** Paths from the guide's folder, with forward slashes. */
export interface NewGuide {
  readonly written: readonly string[];
  /** These were there already. */
  readonly kept: readonly string[];
}

/** Overwrites nothing. Where it fails, it takes back the files that it wrote. */
export async function createGuide(
  { files, clock }: Host,
  folder: string,
  options: NewGuideOptions,
): Promise<NewGuide> {
  const texts = filesOf(settled(folder, options), new Date(clock.now()).getFullYear());
  if (!files.serves(folder)) throw new UserError('A guide needs a folder on a disk.');
  const existing = configurationIn(files, folder);
  if (existing !== undefined)
    throw new UserError(
      `There is a guide already, configured by ${files.display(existing)}. Nothing was written.`,
    );
  // The sample's names might clash with those of FSH that is there.
  if (options.configuration || listFsh(files, sourceFolderOf(files, folder)).length > 0) texts.delete(SAMPLE);
  const kept = [...texts.keys()].filter((name) => files.entryKind(joined(folder, name)));
  const written: string[] = [];
  for (const [name, text] of texts) {
    if (kept.includes(name)) continue;
    try {
      await files.write(joined(folder, name), text, { isNew: true });
      written.push(name);
    } catch (error) {
      for (const each of written) await files.remove(joined(folder, each));
      throw new UserError(
        `The guide could not be written, since ${name} cannot be made: ${(error as Error).message}. Nothing was written.`,
      );
    }
  }
  return { written, kept };
}

export function problemOfId(id: string): string | undefined {
  if (ID.test(id) && id.length <= LONGEST_ID) return undefined;
  return `"${id}" is not a package id. Write at most ${LONGEST_ID} lower-case letters, digits, "-" and ".", in two or more parts, such as example.fhir.sleep.`;
}

function settled(folder: string, options: NewGuideOptions): Required<NewGuideOptions> {
  const words = nameOf(folder)
    .normalize('NFD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/g);
  const id = options.id ?? `example.fhir.${words?.join('-').slice(0, 40) ?? 'guide'}`;
  const problem = problemOfId(id);
  if (problem) throw new UserError(problem);
  const canonical = (options.canonical ?? `http://example.org/fhir/${id.split('.').at(-1)}`).replace(
    /\/+$/,
    '',
  );
  if (!/^https?:\/\/[^\s#?|"]+$/.test(canonical) || !URL.canParse(canonical))
    throw new UserError(`"${canonical}" is not a canonical URL, such as http://example.org/fhir/sleep.`);
  const wanted = options.fhirVersion?.toLowerCase() ?? 'r4';
  const core = Object.entries(CORE_PACKAGES).find(([release, { version }]) =>
    [release, version].includes(wanted),
  );
  if (!core)
    throw new UserError(
      `"${options.fhirVersion}" is not one of the FHIR versions 4.0.1 (R4), 4.3.0 (R4B) and 5.0.0 (R5).`,
    );
  return { id, canonical, fhirVersion: core[1].version, configuration: options.configuration ?? {} };
}

function filesOf(
  { id, canonical, fhirVersion, configuration: given }: Required<NewGuideOptions>,
  year: number,
): Map<string, string> {
  const parts = id.split('.').at(-1)!.split('-').filter(Boolean);
  // A name must start with a letter.
  const words = [...(/^\d/.test(parts[0]) ? ['the'] : []), ...parts].map(
    (word) => word[0].toUpperCase() + word.slice(1),
  );
  const [name, title] = [words.join(''), words.join(' ')];
  const configuration = {
    ...{ id, canonical, name: `${name}IG`, title, description: `The ${title} implementation guide.` },
    ...{ status: 'draft', version: '0.1.0', fhirVersion },
    ...{ copyrightYear: `${year}+`, releaseLabel: 'ci-build' },
    publisher: { name: 'Example Publisher', url: 'http://example.org' },
    menu: { Home: 'index.html', Artifacts: 'artifacts.html' },
    instanceOptions: { manualSliceOrdering: true },
    ...given,
  };
  const sample = `Profile: ${name}Patient
Parent: Patient
Id: ${words.join('-').toLowerCase().slice(0, 56)}-patient
Title: "${title} Patient"
Description: "A patient whose name is known."
* name 1..* MS
* birthDate MS

Instance: PatientExample
InstanceOf: ${name}Patient
Usage: #example
Title: "Patient Example"
Description: "A patient with a name and a date of birth."
* name.given = "Ann"
* name.family = "Example"
* birthDate = 1984-03-09
`;
  // The configuration comes last, so that an editor finds a whole guide.
  return new Map([
    [SAMPLE, sample],
    [
      'input/pagecontent/index.md',
      `### Introduction\n\nSay here what ${title} is for, and who should read it.\n`,
    ],
    [
      'ig.ini',
      `[IG]\nig = fsh-generated/resources/ImplementationGuide-${id}.json\ntemplate = fhir2.base.template#current\n`,
    ],
    [USUAL_SUPPRESSIONS, `${SUPPRESSIONS_HEADING}\n`],
    [
      '.gitignore',
      ['fsh-generated', 'input-cache', 'output', 'temp', 'template'].map((each) => `/${each}/\n`).join(''),
    ],
    ['sushi-config.yaml', stringify(configuration, { lineWidth: 0 })],
  ]);
}
