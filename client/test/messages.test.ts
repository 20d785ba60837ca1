import assert from 'node:assert/strict';
import { stripVTControlCharacters } from 'node:util';
import { contributes } from '../../package.json';
import { networkEnvironment } from '../src/network';
import { MessageShaper } from '../src/tools/messages';

/** What the problem matcher finds in the task's output. Like VS Code, it wants its lines in a row. */
function problemsIn(output) {
  const lines = [];
  const shaper = new MessageShaper('/g/config', (line) => lines.push(stripVTControlCharacters(line)));
  for (const line of output.split('\n')) shaper.take(line);
  shaper.flush();
  const patterns = contributes.problemMatchers[0].pattern.map(({ regexp }) => new RegExp(regexp));
  return lines.flatMap((_, start) => {
    const matches = patterns.map((pattern, index) => pattern.exec(lines[start + index] ?? ''));
    return matches.every(Boolean) ? matches.flatMap((match) => match.slice(1).filter(Boolean)).join('|') : [];
  });
}

describe("the SUSHI task's problems", () => {
  it('include messages that span lines, or name no line or no file', () => {
    const output = [
      'info  Starting\n  with more',
      '\x1b[41merror\x1b[0m Plain\n  File: /g/a.fsh\n  Line: 3 - 4\n  Applied in File: /g/b.fsh\n  Applied on Line: 9',
      'warn  First:\n\n  - second\n  File: /g/b.fsh\n  Line: 7',
      'error No line\n  File: /g/c.json',
      'error No file',
      'info  Going on',
      'error Last\n',
    ];
    assert.deepEqual(problemsIn(output.join('\n')), [
      'error|Plain|/g/a.fsh|3|4',
      'warn|First: - second|/g/b.fsh|7',
      'error|No line|/g/c.json|1',
      'error|No file|/g/config|1',
      'error|Last|/g/config|1',
    ]);
  });
});

describe("VS Code's network settings", () => {
  const variables = (settings) => networkEnvironment({ get: (name) => settings[name] });

  it('reach the server as variables', () => {
    assert.deepEqual(
      variables({ proxy: 'http://proxy:8080', noProxy: ['a', '.b'], systemCertificates: false }),
      {
        HTTPS_PROXY: 'http://proxy:8080',
        NO_PROXY: 'a,.b',
        no_proxy: 'a,.b',
        FSH_SYSTEM_CERTIFICATES: '0',
      },
    );
  });

  it('leave the environment alone by default, and where proxy support is off', () => {
    assert.deepEqual(variables({ proxy: '', noProxy: [], systemCertificates: true }), {});
    assert.deepEqual(variables({ proxy: 'http://proxy:8080', proxySupport: 'off' }), {});
  });
});
