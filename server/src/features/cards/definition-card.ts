import type { Declaration } from '../../source/declaration';
import { isConstraint, isLocal, nameOf, type Definition } from '../../compiler/core/definitions';
import type { LocalDefinition } from '../../compiler/core/identity';
import type { Model } from '../../project/model';
import { contextsOf } from '../../compiler/for-features';
import { isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { formatCardinality } from '../../fhir/facts';
import type { DefinitionKind, ExtensionContext, Summary } from '../../fhir/library';
import type { FhirResource, Json } from '../../fhir/resources';
import { pageOf } from '../common/pages';
import { field, joined, paragraph, prose, someOf, type Card, type Line } from './card';
import { extensionContent } from './element-card';
import { obligationLines } from './obligations';
import { codeSystemContent, valueSetContent } from './terminology-card';

const MOST_CONTEXTS = 40;

const KIND_NAMES: Record<DefinitionKind, string> = {
  resource: 'Resource',
  logical: 'Logical model',
  type: 'Data type',
  profile: 'Profile',
  extension: 'Extension',
  valueSet: 'Value set',
  codeSystem: 'Code system',
  instance: 'Instance',
};

export function kindName({ kind }: Summary): string {
  return KIND_NAMES[kind];
}

/** The file or the package that holds it. */
export function homeOf(definition: Definition): string {
  return isLocal(definition) ? definition.declaration.fileName : definition.source.id;
}

export function titleOf(definition: Definition): string | undefined {
  return isLocal(definition) ? definition.declaration.metadata('Title')?.string?.value : definition.title;
}

/** A completion is described later than it was listed, when its item may be gone. */
export function isInProject(model: Model, declaration: Declaration): boolean {
  return model.namesakes(declaration.name).includes(declaration);
}

function localResource(model: Model, { declaration }: LocalDefinition): Partial<FhirResource> {
  const json = model.recordOf(declaration).json?.();
  const assigned = (property: string): string | undefined => {
    const value = isObject(json) ? json[property] : undefined;
    return typeof value === 'string' ? value : undefined;
  };
  const hasExtensions = isObject(json) && Array.isArray(json.extension);
  const isExample = model.definitionOf(declaration)?.usage === 'example';
  const stated = (property: string, keyword: 'Title' | 'Description'): string | undefined =>
    (isExample ? undefined : assigned(property)) ?? declaration.metadata(keyword)?.string?.value;
  return {
    title: stated('title', 'Title'),
    description: stated('description', 'Description'),
    status: isExample ? undefined : assigned('status'),
    // Only the built resource has the URLs that the rules imply.
    extension: hasExtensions ? (model.resourceOf(declaration)?.json.extension as never) : undefined,
  };
}

function standing(definition: Definition, { status, extension = [] }: Partial<FhirResource>): Line {
  const stated = (name: string): string | undefined => {
    const found = extension.find((one) => one?.url === `${CORE_STRUCTURES}structuredefinition-${name}`);
    const value = found?.valueInteger ?? found?.valueCode;
    return typeof value === 'number' || typeof value === 'string' ? String(value) : undefined;
  };
  const maturity = stated('fmm');
  const { version, kind, abstract } = definition;
  const facts = [
    kind !== 'instance' && version && `version ${version}`,
    status,
    stated('standards-status'),
    maturity && `maturity ${maturity}`,
    abstract && 'abstract',
  ];
  return joined(facts, ' · ');
}

function contextLines(contexts: readonly ExtensionContext[]): (Line | undefined)[] {
  const labels = { element: 'Context', extension: 'Context (extension)', fhirpath: 'Context (FHIRPath)' };
  return Object.entries(labels).map(([type, label]) => {
    const expressions = contexts
      .filter((context) => context.type === type)
      .map(({ expression }) => expression);
    return field(label, someOf(expressions, MOST_CONTEXTS));
  });
}

function extensionDetails(model: Model, extension: Definition): { lines: (Line | undefined)[]; parts: Card } {
  const root = model.trees.open(extension);
  const content = root && extensionContent(model, root);
  const isModifier = extension.isModifier || root?.facts.isModifier;
  const lines = [
    ...contextLines(contextsOf(model, extension)),
    field('Cardinality', [root && { code: formatCardinality(root.facts) }]),
    field('Modifier', isModifier ? ['yes, so it goes in ', { code: 'modifierExtension' }] : undefined),
    ...(content?.lines ?? []),
  ];
  return { lines, parts: content?.parts ?? [] };
}

function lineageLine(model: Model, definition: Definition): Line | undefined {
  if (isLocal(definition) && definition.instanceOf !== undefined) {
    return field('Instance of', [{ code: definition.instanceOf }, ` (${definition.usage})`]);
  }
  const ancestors = model.definitions.lineage(definition).line.slice(1);
  // Above a profile's own type, the line is the same for all.
  const base = ancestors.findIndex((one) => !isConstraint(one));
  const shown = ancestors.slice(0, base < 0 ? undefined : base + 1).map(nameOf);
  const isPlainExtension = definition.kind === 'extension' && shown.length === 1;
  return isPlainExtension ? undefined : field('Parent', joined(shown, ' → '));
}

export function definitionCard(model: Model, definition: Definition): Card {
  if (isLocal(definition) && !isInProject(model, definition.declaration)) return [];
  const resource = (isLocal(definition) ? localResource(model, definition) : definition.read()) ?? {};
  const name = nameOf(definition);
  const title = resource.title ?? definition.title ?? name;
  const { kind, url } = definition;
  const extension = kind === 'extension' ? extensionDetails(model, definition) : undefined;
  const page = pageOf(definition);
  return [
    {
      lines: [
        [{ strong: title }, ` · ${kindName(definition)} `, title !== name && { code: name }],
        [url && { code: url }],
        standing(definition, resource),
      ],
    },
    {
      lines: [
        lineageLine(model, definition),
        ...(extension?.lines ?? []),
        ...obligationLines(resource.extension as Json | undefined),
        isLocal(definition)
          ? field('File', [homeOf(definition)])
          : field('Package', [
              homeOf(definition),
              definition.source.version && ` ${definition.source.version}`,
            ]),
      ],
    },
    ...(extension?.parts ?? []),
    ...(kind === 'valueSet' ? valueSetContent(model, definition) : []),
    ...(kind === 'codeSystem' ? codeSystemContent(model, definition) : []),
    ...prose(resource.description),
    page !== undefined && paragraph({ link: page, text: 'Documentation' }),
  ];
}
