// What the configuration tells the Publisher, and not SUSHI.
import type { ProjectSettings } from '../../compiler/core/settings';
import { isObject } from '../../fhir/assigned-values';
import type { Json } from '../../fhir/resources';
import type { YamlValue } from './yaml';

const textsOf = (value: YamlValue): string[] => value.items().flatMap(({ text }) => text ?? []);

function byKey(map: YamlValue): [string, string[]][] {
  return map.members().map(({ key, value }) => [key.text ?? '', textsOf(value)]);
}

export function readPublication(root: YamlValue): ProjectSettings['publication'] {
  return {
    packageId: root.get('packageId').text ?? root.get('id').text,
    language: root.get('language').text?.replace(/^#/, ''),
    parameters: Object.fromEntries(byKey(root.get('parameters'))),
    extensions: root
      .get('extension')
      .items()
      .map((extension) => extension.toJson() as Json | undefined)
      .filter(isObject),
    global: byKey(root.get('global')).flatMap(([type, profiles]) =>
      profiles.map((profile) => ({ type, profile })),
    ),
  };
}
