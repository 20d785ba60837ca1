import {
  configProblem,
  replaceFix,
  type ConfigProblem,
  type Dependency,
} from '../../guide/config/configuration';
import type { YamlValue } from '../../guide/config/yaml';

const ALIASED = /^([^@]+)@npm:(.+)$/;

/** The package that a key of `dependencies` names. */
export function packageIdOf(key: string): string {
  return key.toLowerCase().replace(ALIASED, '$2');
}

export function readVersion(value: YamlValue, problems: ConfigProblem[]): string | undefined {
  if (typeof value.scalar === 'number' && value.source !== value.text) {
    const message = `YAML reads ${value.source} as the number ${value.text}, so SUSHI uses the version "${value.text}". Put it in quotes.`;
    problems.push(
      configProblem(
        'config-numeric-version',
        value.span,
        message,
        replaceFix(value.span, `"${value.source}"`),
      ),
    );
  }
  return value.text;
}

export function readDependencies(section: YamlValue, problems: ConfigProblem[]): Dependency[] {
  if (!section.isMap && section.items().length > 0 && section.text !== '') {
    const message = '"dependencies" takes one "package.id: version" a line, with no dash before it.';
    problems.push(configProblem('config-invalid-value', section.span, message));
  }
  return section.members().flatMap(({ key, value }) => {
    if (!key.text) return [];
    const id = packageIdOf(key.text);
    checkName(key.text, key, problems);
    const written = value.isMap ? value.get('version') : value;
    const version = readVersion(written, problems);
    if (version === undefined) {
      const message = `${id} has no version. Write one, such as "${id}: 1.0.0" or "${id}: latest".`;
      problems.push(configProblem('dependency-no-version', key.span, message));
      return { id, ...key.span };
    }
    return { id, version, versionSpan: written.span, ...key.span };
  });
}

function checkName(name: string, { span }: YamlValue, problems: ConfigProblem[]): void {
  const alias = ALIASED.exec(name)?.[1];
  if (/[A-Z]/.test(name)) {
    const lower = name.toLowerCase();
    problems.push(
      configProblem(
        'dependency-name',
        span,
        `Package names are in lower case: this is read as ${lower}.`,
        replaceFix(span, lower),
      ),
    );
  } else if (alias && /[^a-z0-9.-]/.test(alias)) {
    problems.push(
      configProblem(
        'dependency-name',
        span,
        `The alias "${alias}" should hold only letters, digits, "-" and ".".`,
      ),
    );
  }
}
