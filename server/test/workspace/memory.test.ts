import assert from 'node:assert/strict';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';
import { nodeHost } from '../../src/hosts/node/host';
import { uriOf } from '../../src/hosts/node/paths';
import { ServerChoice } from '../../src/workspace/terminology/choice';
import { Workspace } from '../../src/workspace/workspace';
import { A, B, cleanUpAfterEach, config, folder, guide } from '../lsp/fixture';

const PULSE = `Profile: Pulse
Parent: Observation
* component ^slicing.discriminator[0].type = #pattern
* component ^slicing.discriminator[0].path = "code"
* component ^slicing.rules = #open
* component contains rhythm 1..1
* component[rhythm].code = http://loinc.org#8884-9

Instance: pulse
InstanceOf: Pulse
* status = #final
* code = http://loinc.org#8867-4 "Heart rate"
* component[rhythm].valueString = "regular"
`;

async function isCollected(reference) {
  v8.setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc');
  // V8 keeps a WeakRef's target through the turn that used it, and a compiler thread may hold it a little longer.
  for (let tries = 0; tries < 50 && reference.deref(); tries++) {
    await nextTurn();
    collect();
  }
  return reference.deref() === undefined;
}

describe('memory', () => {
  cleanUpAfterEach();
  let workspace, root;
  beforeEach(() => {
    const home = folder();
    root = guide({ [A]: PULSE });
    workspace = new Workspace({
      host: nodeHost({ home }),
      onFault: assert.ifError,
      terminology: new ServerChoice({ host: nodeHost({ home }) }),
    });
    workspace.setFolders([uriOf(root)]);
  });

  function validatedModel() {
    const [current] = workspace.guides();
    assert.notDeepEqual(current.findingsIn(uriOf(path.join(root, A))), []);
    return new WeakRef(current.project.model);
  }

  it('lets go of all results when the configuration changes', async () => {
    const first = validatedModel();
    const [current] = workspace.guides();
    current.setOpenText(current.setup.uri, config().replace(/^canonical: .*/m, 'canonical: http://b.test'));
    const second = validatedModel();
    assert.ok(await isCollected(first));
    assert.equal(second.deref(), current.project.model);
  });

  it('lets go of old forms of profiles that are sliced by each other', async () => {
    const panel = (name, other, most) => `Profile: ${name}
Parent: Observation
* note ..${most}
* hasMember ^slicing.discriminator[0].type = #profile
* hasMember ^slicing.discriminator[0].path = "resolve()"
* hasMember ^slicing.rules = #open
* hasMember contains other 0..1
* hasMember[other] only Reference(${other})

Instance: one${name}
InstanceOf: ${name}
* status = #final
* code.text = "panel"
* hasMember[other] = Reference(one${other})
`;
    const [current] = workspace.guides();
    const [uri, outerUri] = [A, B].map((file) => uriOf(path.join(root, file)));
    const forms = Array.from({ length: 8 }, (_, edit) => {
      const [left, right] = [Math.ceil(edit / 2), Math.floor(edit / 2)];
      current.setOpenText(uri, panel('Left', 'Right', left) + panel('Right', 'Left', right));
      current.findingsIn(uri);
      // Validated once, so it goes on knowing only the first form.
      if (edit === 0) {
        current.setOpenText(outerUri, panel('Outer', 'Left', 0));
        current.findingsIn(outerUri);
      }
      const { structures } = current.findings.jobs.validator;
      return new WeakRef(structures.find('http://example.org/fhir/StructureDefinition/Left'));
    });
    assert.ok(await isCollected(forms[3]));
    assert.ok(forms.at(-1).deref().isSound);
  });

  it('lets go of a guide whose folder is closed', async () => {
    const model = validatedModel();
    workspace.setFolders([]);
    assert.ok(await isCollected(model));
  });
});
