// Writes the notices for what dist/ holds of others' work. esbuild's metafiles say which libraries that is.
import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { readJson, ROOT } from './toolchain.mjs';

const DIST = path.join(ROOT, 'dist');

const FHIR_NOTICE = `FHIR definitions (dist/data)

Made from these packages of Health Level Seven International (HL7), which HL7 publishes under
CC0 1.0 Universal (https://creativecommons.org/publicdomain/zero/1.0/):

${readJson(DIST, 'data', 'packages.json')
  .map(({ id }) => `  ${id}`)
  .join('\n')}

The definitions refer to terminologies of other owners, such as SNOMED CT, LOINC and UCUM, whose own
terms apply: see https://hl7.org/fhir/license.html. HL7 and FHIR are registered trademarks of
Health Level Seven International. HL7 does not endorse this software.`;

function bundledLibraries() {
  const inputs = fs
    .readdirSync(path.join(DIST, 'meta'))
    .flatMap((file) => Object.values(readJson(DIST, 'meta', file).outputs))
    .flatMap((output) => Object.keys(output.inputs));
  const folders = inputs.map((input) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  return [...new Set(folders.filter(Boolean))].map((folder) => path.join(ROOT, folder));
}

function noticeOf(folder) {
  const { name, version, license, author } = readJson(folder, 'package.json');
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => fs.readFileSync(path.join(folder, entry.name), 'utf8').trim());
  if (!texts.length && !license) throw new Error(`${name} is bundled, and states no licence.`);
  const credit = author ? `, by ${author.name ?? author}` : '';
  return [`${name} ${version}`, ...(texts.length ? texts : [`Licence: ${license}${credit}`])].join('\n\n');
}

const notices = [
  'Third-party notices\n\nThis software includes the data and libraries below.',
  FHIR_NOTICE,
  ...new Set(bundledLibraries().map(noticeOf).sort()),
];
writeFileAtomic.sync(
  path.join(DIST, 'THIRD-PARTY-NOTICES.txt'),
  `${notices.join(`\n\n${'-'.repeat(100)}\n\n`)}\n`,
);
