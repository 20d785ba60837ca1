// Writes a small guide that SUSHI and the IG Publisher can build.
import fs from 'node:fs';
import path from 'node:path';
import { stringify } from 'yaml';
import { configurationIn, listFsh, sourceFolderOf } from './layout';
import { CORE_PACKAGES } from './packages/catalog';
import { isEntry } from './system/spelling';

const ID = /^[a-z][a-z\d-]*(\.[a-z\d][a-z\d-]*)+$/;
const LONGEST_ID = 64;
const SAMPLE = 'input/fsh/patient.fsh';

export interface NewGuideOptions {
  /** The default is made from the folder's name. */
  readonly id?: string;
  readonly canonical?: string;
  readonly fhirVersion?: string;
}

/** Paths from the guide's folder, with forward slashes. */
export interface NewGuide {
  readonly written: readonly string[];
  /** These were there already. */
  readonly kept: readonly string[];
}

/** Its message is for the user. */
export class NewGuideRefusal extends Error {}

/** Overwrites nothing. Where it fails, it takes back the files that it wrote. */
export function createGuide(folder: string, options: NewGuideOptions): NewGuide {
  const files = filesOf(settled(folder, options));
  const existing = configurationIn(folder);
  if (existing !== undefined)
    throw new NewGuideRefusal(`There is a guide already, configured by ${existing}. Nothing was written.`);
  // The sample's names might clash with those of FSH that is there.
  if (listFsh(sourceFolderOf(folder)).length > 0) files.delete(SAMPLE);
  const kept = [...files.keys()].filter((name) => isEntry(path.join(folder, name)));
  const written: string[] = [];
  try {
    for (const [name, text] of files) {
      if (kept.includes(name)) continue;
      const file = path.join(folder, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.closeSync(fs.openSync(file, 'wx'));
      written.push(name);
      fs.writeFileSync(file, text);
    }
  } catch (error) {
    for (const name of written) fs.rmSync(path.join(folder, name), { force: true });
    throw new NewGuideRefusal(`The guide could not be written: ${(error as Error).message}`);
  }
  return { written, kept };
}

function settled(folder: string, options: NewGuideOptions): Required<NewGuideOptions> {
  const words = path
    .basename(folder)
    .normalize('NFD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/g);
  const id = options.id ?? `example.fhir.${words?.join('-').slice(0, 40) ?? 'guide'}`;
  if (!ID.test(id) || id.length > LONGEST_ID)
    throw new NewGuideRefusal(
      `"${id}" is not a package id. Write at most ${LONGEST_ID} small letters, digits, "-" and ".", in two or more parts, such as example.fhir.sleep.`,
    );
  const canonical = (options.canonical ?? `http://example.org/fhir/${id.split('.').at(-1)}`).replace(
    /\/+$/,
    '',
  );
  if (!/^https?:\/\/[^\s#?|"]+$/.test(canonical) || !URL.canParse(canonical))
    throw new NewGuideRefusal(
      `"${canonical}" is not a canonical URL, such as http://example.org/fhir/sleep.`,
    );
  const wanted = options.fhirVersion?.toLowerCase() ?? 'r4';
  const core = Object.entries(CORE_PACKAGES).find(([release, { version }]) =>
    [release, version].includes(wanted),
  );
  if (!core)
    throw new NewGuideRefusal(
      `"${options.fhirVersion}" is not one of the FHIR versions 4.0.1 (R4), 4.3.0 (R4B) and 5.0.0 (R5).`,
    );
  return { id, canonical, fhirVersion: core[1].version };
}

function filesOf({ id, canonical, fhirVersion }: Required<NewGuideOptions>): Map<string, string> {
  const parts = id.split('.').at(-1)!.split('-').filter(Boolean);
  // A name must start with a letter.
  const words = [...(/^\d/.test(parts[0]) ? ['the'] : []), ...parts].map(
    (word) => word[0].toUpperCase() + word.slice(1),
  );
  const [name, title] = [words.join(''), words.join(' ')];
  const configuration = {
    ...{ id, canonical, name: `${name}IG`, title, description: `The ${title} implementation guide.` },
    ...{ status: 'draft', version: '0.1.0', fhirVersion },
    ...{ copyrightYear: `${new Date().getFullYear()}+`, releaseLabel: 'ci-build' },
    publisher: { name: 'Example Publisher', url: 'http://example.org' },
    menu: { Home: 'index.html', Artifacts: 'artifacts.html' },
    instanceOptions: { manualSliceOrdering: true },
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
    [
      '.gitignore',
      ['fsh-generated', 'input-cache', 'output', 'temp', 'template'].map((each) => `/${each}/\n`).join(''),
    ],
    ['sushi-config.yaml', stringify(configuration, { lineWidth: 0 })],
  ]);
}
