// Retakes docs/images. It needs pngquant, and HL7's cross-version package in a package cache:
//   npm run screenshots [-- PACKAGE_CACHE]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build, main, ROOT, run } from '../scripts/toolchain.mjs';

const PACKAGE = 'hl7.fhir.uv.xver-r5.r4';
const IMAGES = path.join(ROOT, 'docs/images');
const SETTINGS = {
  'workbench.colorTheme': 'Default Light Modern',
  'breadcrumbs.enabled': false,
  'editor.fontSize': 13,
  'editor.hover.above': false,
  'editor.cursorBlinking': 'solid',
  'window.commandCenter': false,
};
const TEXT = `Extension: CallAtNight
Context: Patient.contcat
* value[x] only boolean

Profile: NapObservation
Parent: SleepNight
* status MS
* component[deep] 1..1
* component contains light 0..1 MS
* insert Stage(light)







* effective[x] only Period
`;

const EXAMPLES = `Invariant: nap-1
Description: "A nap lasts less than three hours."
Expression: "value.ofType(Quantity) < 3 'h'"
Severity: #error

Profile: Nap
Parent: SleepNight
* obeys nap-1

Instance: long-nap
InstanceOf: Nap
* status = #final
* subject = Reference(ExamplePatient)
* valueQuantity = 5 'h'
* component[deep].valueQuantity = 40 'min'
* component[1].code = SleepCodes#light "Dozing"
* component[=].valueQuantity = 25 'mins'
`;

const PROFILE = `Profile: WardPatient
Parent: Patient
Title: "Ward Patient"
Description: "A person who stays the night."
* identifier 1..* MS
* name 1..1 MS
  * family 1..1
  * use = #official
* gender 1..1 MS
* deceased[x] only dateTime
* contact MS
  * extension contains NightContact named night 0..1
* generalPractitioner only Reference(Practitioner)

Instance: ann
InstanceOf: WardPatient
* identifier.value = "4711"
* name.family = "Berg"
* name.use = #official
* gender = #female
`;

async function takePreview(code, save) {
  await code.openLoaded('ward.fsh');
  await code.command('View: Close Primary Side Bar');
  await code.command('FSH: Show Preview');
  const preview = code.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  await code.click(preview.getByText('Differential', { exact: true }));
  await code.command('View: Focus First Editor Group');
  await code.goTo(7, 16);
  await code.shows(preview.locator('.panel:visible [aria-current]'), 'family');
  await save('preview');
}

async function takeFindings(code, save) {
  await code.open('naps.fsh');
  await code.command('View: Close Primary Side Bar');
  await code.goTo(16, 43);
  await code.command('FSH: Show JSON');
  await code.command('View: Focus Problems');
  await code.shows(code.page.locator('.markers-panel'), 'nap-1', 'Light sleep', 'mins');
  await code.resize('panel', { y: 110 });
  await code.open('naps.fsh');
  await code.shows(code.editor, 'Tried on 1 example');
  await save('findings');
}

function linkCrossVersionPackage(sandbox, cache) {
  const folders = fs.existsSync(cache) ? fs.readdirSync(cache).sort() : [];
  const folder = folders.findLast((name) => name.startsWith(`${PACKAGE}#`));
  if (!folder) throw new Error(`${cache} holds no ${PACKAGE}. Build a guide that depends on it first.`);
  fs.cpSync(path.join(cache, folder), sandbox.path(`home/.fhir/packages/${folder}`), { recursive: true });
  sandbox.addDependency(...folder.split('#'));
}

async function takeEditing(code, save) {
  await code.open('patient.fsh');
  await code.goTo(19);
  await code.command('FSH: Show Element Tree');
  await code.resize('sidebar', { x: 130 });
  await code.shows(code.elements, 'night');
  await code.editor.getByText('NightContact', { exact: true }).last().hover();
  await code.shows(code.hover, 'until');
  await save('elements');

  await code.command('FSH: Show Only Changed Elements');
  await code.open('nap.fsh');
  await code.showsErrors(1);
  await code.command('View: Focus Problems');
  await code.resize('panel', { y: 140 });
  await code.open('nap.fsh');
  await code.goTo(11);
  await code.type('* extension contains http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.');
  await code.shows(code.suggestions, 'triggeredBy');
  await code.editor.getByText('effective').hover();
  await code.shows(code.hover, 'Period');
  await save('overview');
}

await main(async () => {
  const cache = path.resolve(process.argv[2] ?? path.join(os.homedir(), '.fhir/packages'));
  build();
  const { startVsCode } = await import('./support/hosts.mjs');
  const { Sandbox } = await import('./support/sandbox.mjs');
  fs.mkdirSync(IMAGES, { recursive: true });
  const scenes = [
    { take: takePreview, file: 'ward.fsh', text: PROFILE, viewport: { width: 1280, height: 900 } },
    { take: takeFindings, file: 'naps.fsh', text: EXAMPLES },
    { take: takeEditing, file: 'nap.fsh', text: TEXT },
  ];
  for (const { take, file, text, viewport } of scenes) {
    const sandbox = new Sandbox();
    let code;
    try {
      linkCrossVersionPackage(sandbox, cache);
      sandbox.write(`guide/input/fsh/${file}`, text);
      code = await startVsCode(sandbox, { settings: SETTINGS, viewport });
      await take(code, async (name) => {
        // Colours and fades settle a moment after the text is there.
        await code.page.waitForTimeout(1500);
        await code.page.screenshot({ path: sandbox.path('shot.png') });
        run('pngquant', [
          '--force',
          '--strip',
          '--output',
          path.join(IMAGES, `${name}.png`),
          sandbox.path('shot.png'),
        ]);
      });
    } finally {
      await code?.close();
      sandbox.remove();
    }
  }
});
