import { DEFAULT_SETTINGS, type ProjectSettings } from '../../compiler/core/settings';
import { CORE_PACKAGES } from './core-packages';
import {
  configProblem,
  DEFAULT_CONFIGURATION,
  replaceFix,
  type ConfigProblem,
  type Configuration,
  type Span,
} from './configuration';
import { readDependencies, readVersion } from './dependencies';
import { isAcceptedVersion, nearestBuiltIn, releaseOfVersion } from './fhir-version';
import { guideProblems } from './guide-problems';
import { readPublication } from './publication';
import { shapeProblems } from './shape-problems';
import { missingWorkGroup } from './work-group';
import { parseYaml, type YamlValue } from './yaml';

export interface ParsedConfiguration {
  /** Absent where the text is too broken to go by. */
  readonly configuration?: Configuration;
  /** What could be read, with defaults for the rest: for a broken file that has no earlier good state. */
  readonly salvaged: Configuration;
  readonly problems: ConfigProblem[];
}

const ALWAYS_REQUIRED = ['canonical', 'fhirVersion'];
const REQUIRED_OF_GUIDES = ['id', 'name', 'status'];

export function parseConfiguration(text: string): ParsedConfiguration {
  const { root, problems: syntaxProblems } = parseYaml(text);
  const hasSyntaxError = syntaxProblems.some(({ severity }) => severity === 'error');
  const problems: ConfigProblem[] = [];
  checkRequired(root, firstLine(text), problems);
  problems.push(...missingWorkGroup(root));
  // Aliases that multiply would make each walk of the values endless.
  if (!hasSyntaxError) problems.push(...shapeProblems(root), ...guideProblems(root, firstLine(text)));
  const status = readCode(root.get('status'), 'status', ['draft', 'active', 'retired', 'unknown'], problems);
  const canonical = root.get('canonical').text;
  const fhir = readFhirVersion(root.get('fhirVersion'), problems);
  const salvaged: Configuration = {
    ...DEFAULT_CONFIGURATION,
    ...fhir,
    settings: {
      canonical: canonical ?? DEFAULT_SETTINGS.canonical,
      version: readVersion(root.get('version'), problems),
      status: status ?? DEFAULT_SETTINGS.status,
      isFshOnly: Boolean(root.get('FSHOnly').scalar),
      applyExtensionMetadataToRoot: root.get('applyExtensionMetadataToRoot').scalar !== false,
      publication: readPublication(root),
      instanceOptions: readInstanceOptions(root.get('instanceOptions'), problems),
    },
    dependencies: readDependencies(root.get('dependencies'), problems),
    resourcePaths: root
      .get('parameters')
      .get('path-resource')
      .items()
      .flatMap((item) => item.text || []),
  };
  if (hasSyntaxError) return { salvaged, problems: syntaxProblems };
  const isUsable = canonical !== undefined && fhir !== undefined;
  return {
    configuration: isUsable ? salvaged : undefined,
    salvaged,
    problems: [...syntaxProblems, ...problems],
  };
}

/** Where a problem of the whole file stands. */
export function firstLine(text: string): Span {
  const line = /^[^#\s].*/m.exec(text);
  return { start: line?.index ?? 0, end: line ? line.index + line[0].length : 0 };
}

function checkRequired(root: YamlValue, fallback: Span, problems: ConfigProblem[]): void {
  const required = root.get('FSHOnly').scalar ? ALWAYS_REQUIRED : [...ALWAYS_REQUIRED, ...REQUIRED_OF_GUIDES];
  const absent = required.filter((name) => root.get(name).items().length === 0);
  if (absent.length === 0) return;
  const emptyKey = root.members().find(({ key }) => absent.includes(key.text ?? ''))?.key;
  const hint = absent.every((name) => REQUIRED_OF_GUIDES.includes(name))
    ? ', or "FSHOnly: true" if it is not for an implementation guide'
    : '';
  const message = `The configuration needs a value for ${absent.map((name) => `"${name}"`).join(', ')}${hint}.`;
  problems.push(configProblem('config-missing-property', emptyKey?.span ?? fallback, message));
}

/** A code may be written as in FSH: `#draft`, `#draft "Draft"` or `#"draft"`. */
function codeOf({ text }: YamlValue): string | undefined {
  return text?.replace(/^#"?([^"\s]*)"?(\s+".*")?$/, '$1');
}

function readCode<Code extends string>(
  value: YamlValue,
  name: string,
  allowed: readonly Code[],
  problems: ConfigProblem[],
): Code | undefined {
  const code = allowed.find((each) => each === codeOf(value));
  if (!code && value.items().length > 0) {
    const meant = allowed.filter((each) => each === codeOf(value)?.normalize('NFKC').toLowerCase());
    const fixes = (meant.length > 0 ? meant : allowed).map((each) => replaceFix(value.span, each));
    problems.push(
      configProblem(
        'config-invalid-value',
        value.span,
        `"${name}" must be one of ${allowed.join(', ')}.`,
        ...fixes,
      ),
    );
  }
  return code;
}

function readInstanceOptions(
  options: YamlValue,
  problems: ConfigProblem[],
): ProjectSettings['instanceOptions'] {
  const option = <Code extends string>(name: string, ...others: Code[]): Code | 'always' =>
    readCode<Code | 'always'>(options.get(name), name, ['always', ...others], problems) ?? 'always';
  return {
    setMetaProfile: option('setMetaProfile', 'never', 'inline-only', 'standalone-only'),
    setId: option('setId', 'standalone-only'),
    manualSliceOrdering: Boolean(options.get('manualSliceOrdering').scalar),
  };
}

function readFhirVersion(
  value: YamlValue,
  problems: ConfigProblem[],
): Pick<Configuration, 'release' | 'core'> | undefined {
  const written = value.items().map((item) => ({ item, version: codeOf(item) ?? '' }));
  if (written.some(({ version }) => isAcceptedVersion(version))) {
    for (const { item, version } of written) {
      const name = releaseOfVersion(version);
      const release = nearestBuiltIn(name);
      if (release) return { release, core: { id: `hl7.fhir.${name}.core`, version, ...item.span } };
    }
  }
  if (written.length > 0) problems.push(unsupportedVersion(written[0].item));
  return undefined;
}

function unsupportedVersion({ source = '', span }: YamlValue): ConfigProblem {
  const releases = Object.entries(CORE_PACKAGES).map(([name, { version }]) => ({ name, version }));
  const meant = releases.find(
    ({ name, version }) =>
      source.toLowerCase() === name || (source !== '' && version.startsWith(source.slice(0, 3))),
  );
  const message = `"${source}" is not a FHIR version that FSH supports. Use 4.0.1 (R4), 4.3.0 (R4B), 5.0.0 (R5) or a later one, written in full.`;
  const fixes = (meant ? [meant] : releases).map(({ version }) => replaceFix(span, version));
  return configProblem('config-fhir-version', span, message, ...fixes);
}
