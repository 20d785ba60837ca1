import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { A, at, cleanUpAfterEach, CONFIG, config, edit, guide } from './fixture';

const FSH = 'Profile: Adult\nParent: Patient\nId: adult\n\nInstance: ann\nInstanceOf: Adult\n';
const CANONICAL = /canonical: (\S+)/.exec(config())[1];

const yaml = ({ name = 'Adult', id = 'adult', example = 'ann' } = {}) => `${config()}
# StructureDefinition/adult
description: About StructureDefinition/adult
global:
  Patient: ${CANONICAL}/StructureDefinition/${id}|1.0.0
resources:
  Patient/${example}:
    name: ann
    exampleCanonical: "${name}"
  StructureDefinition/adult-2:
    name: Other
groups:
  adult:
    name: Adult
    resources: [StructureDefinition/${id}, ${example}, ${id}]
menu:
  Ours: StructureDefinition-${id}.html#tabs
  Theirs: http://other.example/StructureDefinition-adult.html
`;

describe('a rename', () => {
  cleanUpAfterEach();

  async function renamed(position, newName) {
    const editor = await edit(
      guide({
        [A]: FSH,
        [CONFIG]: yaml(),
        'input/pagecontent/index.md': 'See [it](StructureDefinition-adult.html).',
        'input/pagecontent/other.md': 'An adult, [Adult] and [x](StructureDefinition-adult-2.html).',
        'input/intro-notes/StructureDefinition-adult-intro.md': 'Hello',
      }),
    );
    const { changes } = await editor.ask('rename', A, { ...position, newName });
    const edits = changes[editor.uri(CONFIG)] ?? [];
    const text = TextDocument.applyEdits(TextDocument.create('', 'yaml', 0, yaml()), edits);
    return {
      text,
      messages: editor.sent<{ message: string }>('window/showMessage').map(({ message }) => message),
    };
  }

  it('of an id mends the configuration, and says which pages still name it', async () => {
    const { text, messages } = await renamed(at(2, 5), 'grown');
    assert.equal(text, yaml({ id: 'grown' }));
    assert.equal(messages.length, 1);
    assert.match(
      messages[0],
      /^input\/intro-notes\/\S+-intro.md and input\/pagecontent\/index.md still name adult\./,
    );
  });

  it('of a name mends only the uses by name', async () => {
    const { text, messages } = await renamed(at(0, 10), 'Grown');
    assert.equal(text, yaml({ name: 'Grown' }));
    assert.match(messages[0], /^input\/pagecontent\/other.md still names Adult\./);
  });

  it('of an example that no page names says nothing', async () => {
    assert.deepEqual(await renamed(at(4, 11), 'bea'), { text: yaml({ example: 'bea' }), messages: [] });
  });
});
