import assert from 'node:assert/strict';
import { contributes } from '../../package.json';
import snippets from '../../snippets/fsh.json';

describe('the manifest', () => {
  it("matches SUSHI's messages", () => {
    const [message, file, line] = contributes.problemMatchers[0].pattern.map(
      ({ regexp }) => new RegExp(regexp),
    );
    assert.deepEqual(message.exec('warn  Look out').slice(1), ['warn', 'Look out']);
    assert.equal(message.exec('info  No error here'), null);
    assert.equal(file.exec('  File: C:\\my guide\\a.fsh')[1], 'C:\\my guide\\a.fsh');
    assert.deepEqual(line.exec('  Line: 3 - 12').slice(1), ['3', '12']);
    assert.deepEqual(line.exec('  Line: 3').slice(1), ['3', undefined]);
  });

  it('puts only its own, declared commands in menus', () => {
    const declared = contributes.commands.map(({ command }) => command);
    for (const command of declared) assert.match(command, /^fshLanguageServer\./);
    for (const { command } of Object.values(contributes.menus).flat())
      assert.ok(declared.includes(command), command);
  });

  it('has a snippet for every item', () => {
    const items =
      'Alias Profile Extension Logical Resource Instance Invariant ValueSet CodeSystem RuleSet Mapping';
    for (const item of items.split(' ')) assert.ok(snippets[item].body[0].startsWith(`${item}: `), item);
  });
});
