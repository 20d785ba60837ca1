// What SUSHI says of the properties that make the ImplementationGuide, as far as the configuration alone tells.
import { COMPUTABLE_NAME } from '../../compiler/core/identity';
import { listed, quote } from '../../wording/phrases';
import { configProblem, type ConfigProblem, replaceFix, type Span } from './configuration';
import { CONFIGURATION, keyOf } from './properties';
import { USE_CONTEXT_VALUES } from './shapes';
import type { YamlValue } from './yaml';

export const FORMAT_EXTENSION =
  'http://hl7.org/fhir/tools/StructureDefinition/implementationguide-resource-format';
export const OLD_FORMAT_EXTENSION =
  'http://hl7.org/fhir/StructureDefinition/implementationguide-resource-format';

const USED_WITH_FSH_ONLY =
  /^(canonical|fhirVersion|version|status|dependencies|instanceOptions|applyExtensionMetadataToRoot|FSHOnly)$/;
const REMOVED = {
  template: 'Remove it, and name the template in ig.ini, as "template = fhir2.base.template#current".',
  history: 'Remove it, and keep the history in package-list.json.',
};
const EXAMPLES = { copyrightYear: '2024+', releaseLabel: 'ci-build' };

function unusedProperties(root: YamlValue): ConfigProblem[] {
  return root.members().flatMap(({ key: { text = '', span } }) => {
    if (USED_WITH_FSH_ONLY.test(text) || !keyOf(CONFIGURATION, text)) return [];
    const but = text === 'parameters' ? ', but for "path-resource"' : '';
    const message = `"${text}" is for the ImplementationGuide resource${but}, and "FSHOnly: true" builds none. Remove one of the two.`;
    return configProblem('config-unused', span, message);
  });
}

function useContextProblems(root: YamlValue): ConfigProblem[] {
  const names = Object.keys(USE_CONTEXT_VALUES);
  return root
    .get('useContext')
    .items()
    .flatMap((context) => {
      const given = names.filter((name) => !context.get(name).isAbsent);
      if (!context.isMap || given.length === 1) return [];
      const key = context.keyOf(given[1]) ?? context.members()[0]?.key ?? context;
      return configProblem(
        'config-invalid-value',
        key.span,
        `Each entry of "useContext" takes exactly one of ${listed(names)}.`,
      );
    });
}

function menuProblems(menu: YamlValue, depth: number): ConfigProblem[] {
  return menu.members().flatMap(({ key, value }) => {
    const problems = menuProblems(value, depth + 1);
    const label = quote(key.text ?? '');
    if (/&(quot|apos|lt|gt|amp);/.test(key.text ?? ''))
      problems.push(
        configProblem(
          'config-menu',
          key.span,
          `The label ${label} needs no XML entity. Write the character itself.`,
        ),
      );
    if (value.isMap && depth > 0)
      problems.push(
        configProblem(
          'config-menu',
          key.span,
          `The templates show two levels of a menu, so the entries below ${label} will not show. Move them up.`,
        ),
      );
    if (value.text?.includes('external ')) {
      const message =
        '"external" has no effect, since the Publisher marks links to other sites by itself. Remove it.';
      const isPlain = value.span.end - value.span.start === value.text.length;
      const fixes = isPlain ? [replaceFix(value.span, value.text.replace(/external +/, ''))] : [];
      problems.push(configProblem('config-deprecated', value.span, message, ...fixes));
    }
    return problems;
  });
}

function oldFormatExtensions(root: YamlValue): ConfigProblem[] {
  return root
    .get('resources')
    .members()
    .flatMap(({ value }) =>
      value
        .get('extension')
        .items()
        .map((extension) => extension.get('url')),
    )
    .filter(({ text }) => text === OLD_FORMAT_EXTENSION)
    .map(({ span }) =>
      configProblem(
        'config-deprecated',
        span,
        `This extension has moved. Its URL is now ${FORMAT_EXTENSION}.`,
        replaceFix(span, FORMAT_EXTENSION),
      ),
    );
}

function nameProblems({ text, span }: YamlValue): ConfigProblem[] {
  if (text === undefined || COMPUTABLE_NAME.test(text)) return [];
  const message = `The guide's name ${quote(text)} must start with a capital, and hold at most 255 letters, digits and "_". Write the name for people as "title".`;
  return [configProblem('config-name', span, message)];
}

/** `start` is where a problem of the whole file stands. */
export function guideProblems(root: YamlValue, start: Span): ConfigProblem[] {
  if (root.get('FSHOnly').scalar) return [...unusedProperties(root), ...useContextProblems(root)];
  const removed = Object.entries(REMOVED)
    .filter(([name]) => !root.get(name).isAbsent)
    .map(([name, advice]) =>
      configProblem(
        'config-unsupported',
        root.keyOf(name)!.span,
        `"${name}" is no longer supported. ${advice}`,
      ),
    );
  // A file that lacks what every guide needs has an error for that, and may be meant for `FSHOnly`.
  const isGuide = ['id', 'name'].every((name) => !root.get(name).isAbsent);
  const absent = Object.entries(isGuide ? EXAMPLES : {})
    .filter(([name]) => ![name, name.toLowerCase()].some((each) => root.get(each).toJson()))
    .map(([name, example]) =>
      configProblem(
        'config-incomplete',
        root.keyOf(name)?.span ?? start,
        `The IG Publisher needs "${name}". Add a line such as "${name}: ${example}".`,
      ),
    );
  return [
    ...removed,
    ...absent,
    ...nameProblems(root.get('name')),
    ...useContextProblems(root),
    ...menuProblems(root.get('menu'), 0),
    ...oldFormatExtensions(root),
  ];
}
