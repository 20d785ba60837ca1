import { didYouMean, nearest } from '../../wording/phrases';
import { configProblem, type ConfigProblem, replaceFix } from './configuration';
import { CONFIGURATION, keyOf, type Property } from './properties';
import type { YamlValue } from './yaml';

/** A misspelt or wrongly indented key is ignored, with all that it holds. */
export function unknownProperties(root: YamlValue): ConfigProblem[] {
  return [
    ...unknownIn(root, CONFIGURATION, 'The configuration'),
    ...unknownIn(root.get('instanceOptions'), keyOf(CONFIGURATION, 'instanceOptions')!, '"instanceOptions"'),
  ];
}

function unknownIn(map: YamlValue, property: Property, subject: string): ConfigProblem[] {
  const names = Object.keys(property.keys ?? {});
  return map.members().flatMap(({ key: { text, span } }) => {
    if (text === undefined || names.includes(text)) return [];
    // Only a slip of letter case gets a fix, since `check --fix` would apply a guess too.
    const meant = names.find((name) => name.toLowerCase() === text.toLowerCase());
    const isFree = meant !== undefined && map.members().every(({ key }) => key.text !== meant);
    const advice =
      didYouMean(meant ? [meant] : nearest(text, names)) || ' Check its spelling and its indentation.';
    const message = `${subject} has no property "${text}", so it is ignored.${advice}`;
    return configProblem(
      'config-unknown-property',
      span,
      message,
      ...(isFree ? [replaceFix(span, meant)] : []),
    );
  });
}
