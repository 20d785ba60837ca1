// The warnings of the compiler and of validation together, as an author sees them.
import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { findingsIn } from '../../src/features/findings';
import { Findings } from '../../src/project/findings/findings';
import { open } from '../marked';

/** Each ‹…› is exactly one warning, and there are no others. `says` is part of the first one's message. */
export function check(fsh, says = undefined, options = {}) {
  const { project, uri, document, warnings } = open(fsh, options);
  const shown = [
    ...diagnosticsOf(project, uri),
    ...findingsIn(new Findings(project, project.onFault), uri).map(({ diagnostic }) => diagnostic),
  ].filter(({ severity }) => severity <= 2);
  const all = shown.map(({ range, message }) => `${document.getText(range)}: ${message}`).join('\n');
  assert.deepEqual(
    shown
      .map(({ range }) => [range.start, range.end].map((at) => document.offsetAt(at)))
      .sort(([a], [b]) => a - b),
    warnings,
    all || 'Nothing was found.',
  );
  if (says) assert.ok(shown[0].message.includes(says), all);
}
