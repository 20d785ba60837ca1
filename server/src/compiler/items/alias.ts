import type { Checker } from '../core/checker';
import { peek } from '../core/names';
import { quote } from '../../source/suggestions';

export function checkAlias(checker: Checker): void {
  const { model, declaration, home, nameSpan } = checker;
  const { name, item } = declaration;
  const value = item.aliasValue;
  if (!name || !value) return;
  // An alias's value is taken unchanged, even where it looks like another alias.
  checker.mentions.push({ ...peek(model, home, value, 'url'), alias: undefined });
  const first = model.alias(name);
  const firstValue = first?.item.aliasValue?.text;
  if (name.includes('|')) {
    checker.report(
      'invalid-alias',
      home,
      nameSpan,
      'An alias\'s name cannot contain "|", which marks a version.',
    );
  } else if (first && firstValue !== undefined && firstValue !== value.text) {
    const message = `${name} is already an alias for ${quote(firstValue)}, in ${first.fileName}. Rename one of the two.`;
    checker.report('invalid-alias', home, nameSpan, message, {
      related: { place: first.namePlace, message: 'The first one' },
    });
  } else if (!/^\$?[\w.-]+$/.test(name)) {
    checker.report(
      'unconventional-name',
      home,
      nameSpan,
      'An alias\'s name should contain only letters, digits, "_", "-" and ".", after an optional "$".',
    );
  }
}
