import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { CLI, ROOT } from '../../scripts/toolchain.mjs';

const SHARED = path.join(ROOT, '../shared');
export const IPS = path.join(SHARED, 'guides/ips');
export const CROSS_VERSION = { id: 'hl7.fhir.uv.xver-r5.r4', version: '0.0.1-snapshot-3' };
export const CROSS_VERSION_ARCHIVE = path.join(
  SHARED,
  `fhir-packages/${CROSS_VERSION.id}-${CROSS_VERSION.version}.tgz`,
);

/** ips has no error of its own, and no predefined resource. */
export function addFaults(sandbox) {
  sandbox.write('guide/input/fsh/zz é #1.fsh', 'Profile: Slip\nParent: PatientUvIps\n* nmae MS\n');
  sandbox.write('guide/input/pagecontent/slip.md', 'See [this](nowhere.html).\n');
  sandbox.write(
    'guide/input/examples/slip.xml',
    '<Patient xmlns="http://hl7.org/fhir"><id value="slip"/><gender value="man"/></Patient>\n',
  );
}

/** What the command `check` finds. */
export function findingsOfCheck(sandbox) {
  const command = [CLI, 'check', '--format', 'json', sandbox.guide];
  return JSON.parse(spawnSync(process.execPath, command, { env: sandbox.env, encoding: 'utf8' }).stdout);
}

/** Line 3 has a slip. So has line 5, but only the cross-version package can show it. */
export function addDependentProfile(sandbox) {
  const url = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.triggeredBy';
  sandbox.write(
    'guide/input/fsh/pulse.fsh',
    `Profile: Pulse\nParent: Observation\n* staus MS\n* extension contains ${url} named cause 0..1\n* extension[cause].extension[typ] MS\n`,
  );
}
