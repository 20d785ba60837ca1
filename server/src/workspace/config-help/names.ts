// The keys and values of the configuration that come from FHIR's definitions or from the guide itself.
import type { DefinitionPackage } from '../../fhir/library';
import type { Project } from '../../project/project';
import { CONFIGURATION, keyOf, type NameSource, type Property } from '../../guide/config/properties';
import type { BuiltInPackages } from '../packages/built-in';
import { builtInVersion } from '../packages/catalog';
import type { PackageStore } from '../packages/store';
import { type Files, namesIn } from '../files/files';
import { joined } from '../files/uris';

const TOOLS = 'hl7.fhir.uv.tools.r4';
const PAGE_FOLDERS = ['pagecontent', 'pages'];
const PAGE_FILE = /\.(md|xml|html)$/;
const GENERATED_PAGES = { 'artifacts.html': 'The list of artifacts', 'toc.html': 'The table of contents' };

export interface Surroundings {
  readonly host: { readonly files: Files; readonly packages: PackageStore };
  readonly root?: string;
  readonly project?: Project;
}

interface Concept {
  readonly code: string;
  readonly display?: string;
  readonly definition?: string;
  readonly property?: readonly { readonly code: string; readonly valueString?: string }[];
}

interface Listing {
  readonly concept?: readonly Concept[];
  readonly compose?: { readonly include?: readonly Listing[] };
}

function conceptsAt(url: string, source: DefinitionPackage | undefined): readonly Concept[] {
  const json = source?.find(url)[0]?.read() as Listing | undefined;
  return json?.concept ?? json?.compose?.include?.flatMap(({ concept = [] }) => concept) ?? [];
}

function parameters(builtIn: BuiltInPackages): Map<string, Property> {
  const tools = builtIn.find({ id: TOOLS, version: builtInVersion(TOOLS)! })?.as('automatic');
  const concepts = [
    ...conceptsAt('http://hl7.org/fhir/tools/CodeSystem/ig-parameters', tools),
    ...conceptsAt('http://hl7.org/fhir/guide-parameter-code', builtIn.core('r5').as('core')),
  ];
  const found = new Map<string, Property>();
  for (const { code, display, definition, property } of concepts) {
    const format = property?.find((each) => each.code === 'string-format')?.valueString ?? '';
    const choices = format === 'boolean' ? ['true', 'false'] : format.includes('|') ? format.split('|') : [];
    const values = Object.fromEntries(choices.map((choice) => [choice, '']));
    // The copyright year and the release label have properties of their own.
    if (!found.has(code))
      found.set(code, {
        about: definition ?? display ?? code,
        values,
        isOld: keyOf(CONFIGURATION, code)?.isOld,
      });
  }
  return found;
}

/** Each with what it is. */
function namesFrom(
  source: NameSource,
  { host: { files, packages }, root, project }: Surroundings,
): (readonly [string, string])[] {
  const coded = (url: string): [string, string][] =>
    conceptsAt(url, packages.builtIn.core('r4').as('core')).map(({ code, display = '' }) => [code, display]);
  const pageFiles = (): string[] =>
    PAGE_FOLDERS.flatMap((folder) =>
      root === undefined ? [] : namesIn(files, joined(root, 'input', folder)),
    )
      .filter((name) => PAGE_FILE.test(name) && !/-(intro|notes|summary)\.\w+$/.test(name))
      .sort();
  switch (source) {
    case 'languages':
      return coded('http://hl7.org/fhir/ValueSet/languages');
    case 'licenses':
      return coded('http://hl7.org/fhir/spdx-license');
    case 'pageFiles':
      return pageFiles().map((name) => [name, '']);
    case 'pageLinks':
      return [
        ...pageFiles().map((name) => [name.replace(PAGE_FILE, '.html'), name] as const),
        ...Object.entries(GENERATED_PAGES),
      ];
    default:
      return project ? itemsOf(project, source === 'profiles') : [];
  }
}

function itemsOf({ model }: Project, areProfiles: boolean): [string, string][] {
  return model
    .declarations(areProfiles ? 'Profile' : undefined)
    .flatMap((declaration): [string, string][] => {
      const definition = model.definitionOf(declaration);
      if (!definition || definition.usage === 'inline') return [];
      const type = model.definitions.resourceTypeOf(definition);
      const name = areProfiles ? definition.url : type && `${type}/${definition.exportedId ?? definition.id}`;
      return name ? [[name, `${declaration.kind} ${definition.name}`]] : [];
    });
}

export function keysOf(property: Property, surroundings: Surroundings): Map<string, Property> {
  const { keys = {}, keysFrom, each = { about: '' } } = property;
  if (keysFrom === 'parameters') return parameters(surroundings.host.packages.builtIn);
  const found = keysFrom ? namesFrom(keysFrom, surroundings).map(([name]) => [name, each] as const) : [];
  return new Map([...Object.entries(keys), ...found]);
}

export function valuesOf(
  { values = {}, valuesFrom }: Property,
  surroundings: Surroundings,
): Map<string, string> {
  return new Map([...Object.entries(values), ...(valuesFrom ? namesFrom(valuesFrom, surroundings) : [])]);
}

export function propertyAt(keys: readonly string[], { host }: Surroundings): Property | undefined {
  return keys.reduce<Property | undefined>((parent, key) => {
    if (parent?.keysFrom === 'parameters') return parameters(host.packages.builtIn).get(key);
    return parent && (keyOf(parent, key) ?? parent.each);
  }, CONFIGURATION);
}
