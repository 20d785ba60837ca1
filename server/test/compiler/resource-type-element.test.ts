import assert from 'node:assert/strict';
import { open } from '../marked';

describe('an element named resourceType', () => {
  it('takes a value of its own type, as in SUSHI', () => {
    const rules = '* status = #draft\n* instance.resourceId = "a"\n* instance.resourceType = #Patient\n';
    const { model } = open(`Instance: i\nInstanceOf: ExampleScenario\nUsage: #example\n${rules}`).project;
    const [declaration] = model.named('Instance', 'i');
    assert.deepEqual(model.recordOf(declaration).problems, []);
    assert.deepEqual(model.resourceOf(declaration).json.instance, [
      { resourceId: 'a', resourceType: 'Patient' },
    ]);
  });
});
