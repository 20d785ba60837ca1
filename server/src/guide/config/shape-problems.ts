// Holds the configuration to its shapes. A misspelt or wrongly indented key is ignored, with all that it holds.
import { didYouMean, nearest, quote } from '../../wording/phrases';
import { configProblem, type ConfigFix, type ConfigProblem, replaceFix } from './configuration';
import { codeOf, SHORT_QUANTITY, shortCoding } from './data-types';
import { CONFIGURATION } from './properties';
import { type Shape, SHAPES } from './shapes';
import type { YamlValue } from './yaml';

/** A value, and the key that it stands under. */
interface Member {
  readonly key: YamlValue;
  readonly value: YamlValue;
}

const SCALAR_NAMES = { string: 'text', number: 'a number', boolean: 'true or false' };
/** Each has a finding of its own, where it is read. */
const CHECKED_ELSEWHERE = /^(canonical|id|name) empty$|^(dependencies|parameters) type$/;

function unknownKey(
  map: YamlValue,
  { text = '', span }: YamlValue,
  names: readonly string[],
  subject: string,
): ConfigProblem {
  // Only a slip of letter case gets a fix, since `check --fix` would apply a guess too.
  const meant = names.find((name) => name.toLowerCase() === text.toLowerCase());
  const fixes = meant !== undefined && !map.keyOf(meant) ? [replaceFix(span, meant)] : [];
  const advice =
    didYouMean(meant ? [meant] : nearest(text, names)) || ' Check its spelling and its indentation.';
  return configProblem('config-unknown-property', span, `${subject}${advice}`, ...fixes);
}

function describe({ scalars = [], keys, list }: Shape): string {
  const names = Object.keys(keys ?? {});
  const map = names.length > 0 ? `indented keys such as "${names[0]}"` : 'indented "key: value" lines';
  const ones = [...scalars.map((type) => SCALAR_NAMES[type]), ...(keys ? [map] : [])];
  const many = ones.length > 0 ? 'a list of those' : 'a list, with a dash before each entry';
  return [...ones, ...(list ? [many] : [])].join(', or ');
}

function wrongType({ key, value }: Member, shape: Shape): ConfigProblem {
  const fails = shape.failsOn?.includes(value.isAbsent ? 'empty' : 'type');
  const isUnquoted = !value.isAbsent && value.source !== undefined && shape.scalars?.includes('string');
  const fixes: ConfigFix[] = isUnquoted ? [replaceFix(value.span, `"${value.source}"`)] : [];
  const advice = value.isAbsent
    ? ' Give it a value, or remove it.'
    : isUnquoted
      ? ' Put the value in quotes.'
      : '';
  const isOnOneLine = !value.isAbsent && value.source !== undefined;
  return configProblem(
    fails ? 'config-invalid-value' : 'config-wrong-type',
    isOnOneLine ? value.span : key.span,
    `${quote(key.text ?? '')} takes ${describe(shape)}.${advice}`,
    ...fixes,
  );
}

function wrongForm({ key, value: { text = '', span } }: Member, { form }: Shape): ConfigProblem[] {
  const subject = quote(key.text ?? '');
  const invalid = (message: string, ...fixes: ConfigFix[]): ConfigProblem[] => [
    configProblem('config-invalid-value', span, message, ...fixes),
  ];
  if (form === 'coding')
    return shortCoding(text)
      ? []
      : invalid(`${subject} takes a code as in FSH, such as urn:iso:std:iso:3166#CH "Switzerland".`);
  if (form === 'quantity')
    return SHORT_QUANTITY.test(text) ? [] : invalid(`${subject} takes a quantity, such as 18 'a'.`);
  if (!form || text === '' || form.includes(String(codeOf(text)))) return [];
  const meant = form.filter((code) => code === String(codeOf(text)).toLowerCase());
  return invalid(
    `${subject} must be one of ${form.join(', ')}.`,
    ...(meant.length > 0 ? meant : form).map((code) => replaceFix(span, code)),
  );
}

function mapProblems(
  { key: parent, value: map }: Member,
  { keys = {}, other, required = [] }: Shape,
): ConfigProblem[] {
  const subject = quote(parent.text ?? '');
  const [first] = map.members();
  const absent = required.filter((name) => map.get(name).isAbsent);
  const missing = absent.map((name) =>
    configProblem(
      'config-invalid-value',
      (first?.key ?? parent).span,
      `Each entry of ${subject} needs a value for "${name}".`,
    ),
  );
  return missing.concat(
    map.members().flatMap((member) => {
      const name = member.key.text ?? '';
      const shape = Object.hasOwn(keys, name) ? keys[name] : other?.(name);
      if (shape) return absent.includes(name) ? [] : problemsOf(member, shape);
      const mayBePage = other?.('index.md') !== undefined && (member.value.isMap || member.value.isAbsent);
      if (!mayBePage)
        return unknownKey(map, member.key, Object.keys(keys), `${subject} has no property ${quote(name)}.`);
      const message = `The name of a page ends in .md, .xml or .html, and ${quote(name)} does not. Write the name of its file.`;
      return configProblem('config-unknown-property', member.key.span, message);
    }),
  );
}

function problemsOf(member: Member, shape: Shape): ConfigProblem[] {
  const { key, value } = member;
  if (shape.isFree || (value.isAbsent && shape.mayBeEmpty)) return [];
  if (value.isList && shape.list)
    return value.items().flatMap((item) => problemsOf({ key, value: item }, shape.list!));
  if (value.isMap && shape.keys) return mapProblems(member, shape);
  if (shape.scalars?.some((type) => type === typeof value.scalar))
    return typeof value.scalar === 'string' ? wrongForm(member, shape) : [];
  // SUSHI goes on with one entry in place of a list, and with a list in place of a map, and may fail on what they hold.
  const entry = value.isList ? shape.other?.('') : value.isMap ? shape.list : undefined;
  const inner = entry ? value.items().flatMap((item) => problemsOf({ key, value: item }, entry)) : [];
  return [wrongType(member, shape), ...inner.filter(({ severity }) => severity === 'error')];
}

export function shapeProblems(root: YamlValue): ConfigProblem[] {
  const names = Object.keys(CONFIGURATION.keys!);
  return root.members().flatMap((member) => {
    const { key, value } = member;
    if (key.text === undefined) return [];
    if (!names.includes(key.text))
      return unknownKey(
        root,
        key,
        names,
        `The configuration has no property "${key.text}", so it is ignored.`,
      );
    const fault = value.isAbsent ? 'empty' : value.isMap ? '' : 'type';
    const shape = CHECKED_ELSEWHERE.test(`${key.text} ${fault}`) ? undefined : SHAPES[key.text];
    return shape ? problemsOf(member, shape) : [];
  });
}
