// Reads an ImplementationGuide resource as the sushi-config.yaml that says the same.
import type { JsonObject } from '../fhir/resources';
import {
  type ConfigProblem,
  DEFAULT_CONFIGURATION,
  parseConfiguration,
  type ParsedConfiguration,
} from '../guide/config';
import { type Configuration, configProblem, FILE_START, type Span } from '../guide/config/configuration';
import { publicationOfResource } from '../guide/config/publication';
import type { BuiltInPackages } from './packages/built-in';
import { isObject } from './packages/trim';
import { resourceFromXml } from './predefined/xml';
import { nameOf } from './files/uris';

/** `files` are all the candidates. The text is that of the first. */
export function parseGuideResource(
  text: string,
  files: readonly string[],
  builtIn: BuiltInPackages,
): ParsedConfiguration {
  let resource: JsonObject;
  try {
    const parsed: unknown = /^\s*</.test(text)
      ? resourceFromXml(text, builtIn.core('r4').as('core'))
      : JSON.parse(text);
    resource = isObject(parsed) ? (parsed as JsonObject) : {};
  } catch (error) {
    const message = `This resource configures the guide, and cannot be read: ${(error as Error).message}`;
    return {
      salvaged: DEFAULT_CONFIGURATION,
      problems: [configProblem('config-syntax', FILE_START, message)],
    };
  }
  const equivalent = JSON.stringify(equivalentOf(resource), undefined, 1);
  const parsed = parseConfiguration(equivalent);
  const moved = <T extends Span>(place: T): T => ({
    ...place,
    ...spanOfValue(text, equivalent.slice(place.start, place.end)),
  });
  const salvaged: Configuration = {
    ...parsed.salvaged,
    settings: { ...parsed.salvaged.settings, publication: publicationOfResource(resource) },
    core: moved(parsed.salvaged.core),
    dependencies: parsed.salvaged.dependencies.map(moved),
  };
  const problems = parsed.problems
    .filter(({ code }) => !/^config-(missing-property|unused|wrong-type)$/.test(code))
    .map(moved);
  return {
    configuration: parsed.configuration && salvaged,
    salvaged,
    problems: [...rivalsAmong(files), ...missingFrom(resource), ...problems],
  };
}

const objectsIn = (list: unknown): Record<string, unknown>[] =>
  Array.isArray(list) ? list.filter(isObject) : [];

/** SUSHI takes no more than this from the resource: no title and no publisher, for instance. */
function equivalentOf(resource: JsonObject): object {
  const { id, url, name, version, status = 'draft', fhirVersion, dependsOn, definition } = resource;
  const dependencies = new Map<string, unknown>();
  for (const [index, { packageId, version }] of objectsIn(dependsOn).entries()) {
    if (typeof packageId !== 'string' || !packageId || !version) continue;
    dependencies.set(dependencies.has(packageId) ? `v${index}@npm:${packageId}` : packageId, version);
  }
  const paths = objectsIn(isObject(definition) ? definition.parameter : undefined)
    .filter(({ code }) => code === 'path-resource')
    .map(({ value }) => value);
  return {
    ...{ id, name, version, status, fhirVersion, FSHOnly: true },
    canonical: typeof url === 'string' ? url.replace(/\/ImplementationGuide.*/, '') : undefined,
    dependencies: Object.fromEntries(dependencies),
    parameters: { 'path-resource': paths },
  };
}

/** Where the resource has this quoted value, in JSON or in an attribute. */
function spanOfValue(text: string, quoted: string): Span {
  const value = quoted.replace(/^"(v\d+@npm:)?|"$/g, '');
  const before = Math.max(text.indexOf(`"${value}"`), text.indexOf(`'${value}'`));
  return before < 0 || !value ? FILE_START : { start: before + 1, end: before + 1 + value.length };
}

function missingFrom({ url, fhirVersion }: JsonObject): ConfigProblem[] {
  const absent = Object.entries({ url, fhirVersion })
    .filter(([, value]) => !value || (Array.isArray(value) && value.length === 0))
    .map(([name]) => `"${name}"`);
  const message = `This resource configures the guide, and needs a value for ${absent.join(' and ')}.`;
  return absent.length > 0 ? [configProblem('config-missing-property', FILE_START, message)] : [];
}

function rivalsAmong(files: readonly string[]): ConfigProblem[] {
  const names = files.map((file) => nameOf(file)).join(', ');
  const message = `The folder "input" holds several ImplementationGuide resources (${names}), so SUSHI cannot tell which configures the guide. Name one in ig.ini, or add a sushi-config.yaml.`;
  return files.length > 1 ? [configProblem('config-ambiguous', FILE_START, message)] : [];
}
