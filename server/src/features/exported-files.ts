// The files that a guide's items give, as SUSHI would write them.
import { textOf, type BuiltResource } from '../compiler/core/built-resource';
import type { Model } from '../project/model';
import type { Project } from '../project/project';
import type { Declaration } from '../source/declaration';

/** An item that gives no file, though it is not an inline instance. */
export interface Omission {
  readonly name: string;
  /** A clause to follow "NAME is left out, because". */
  readonly reason: string;
  /** `by-design`: SUSHI writes no file for it either, and does not fail. */
  readonly cause: 'missing-package' | 'fault' | 'by-design';
}

export interface ExportedFiles {
  /** Their texts, by name. */
  readonly files: ReadonlyMap<string, string>;
  /** The item that gives each file. */
  readonly writers: ReadonlyMap<string, Declaration>;
  /** The same as `files`, for the items that a predefined resource replaces. */
  readonly replaced: ReadonlyMap<string, string>;
  /** The names of the items that need a package which could not be loaded. */
  readonly leftOut: readonly string[];
  /** Every item that gives no file, those of `leftOut` included. */
  readonly omissions: readonly Omission[];
  /** The ids of the items that give no file for now, through a fault or a missing package. */
  readonly unbuiltIds: readonly string[];
}

/** SUSHI writes nothing where a predefined resource has the same type, id and URL. */
function isPredefined({ store }: Model, { json }: BuiltResource): boolean {
  const rival = store.own(String(json.resourceType), String(json.id));
  return rival?.origin === 'predefined' && rival.summary.url === json.url;
}

function needsMissingPackage({ library, store }: Model, declaration: Declaration): boolean {
  return (
    library.missing.length > 0 &&
    (store.flawsOf(declaration).hasGap || store.restsOn(declaration, ({ passesGapOn }) => passesGapOn))
  );
}

function whyUnbuilt({ store }: Model, declaration: Declaration): string {
  if (store.flawsOf(declaration).hasError) return 'it has an error';
  return store.restsOn(declaration, ({ hasError }) => hasError)
    ? 'an item that it builds on has an error'
    : 'the definition that it builds on cannot be read';
}

export function exportedFiles(project: Project): ExportedFiles {
  const { model } = project;
  const files = new Map<string, string>();
  const replaced = new Map<string, string>();
  const writers = new Map<string, Declaration>();
  const omissions: Omission[] = [];
  const unbuiltIds: string[] = [];
  const omit = ({ name }: Declaration, cause: Omission['cause'], reason: string): void =>
    void omissions.push({ name, cause, reason });
  for (const declaration of model.declarations()) {
    const definition = model.definitionOf(declaration);
    if (!definition || definition.usage === 'inline') continue;
    const displacer = model.definitions.displacerOf(definition);
    if (displacer) {
      omit(declaration, 'by-design', `SUSHI builds only the ${displacer.declaration.kind} of the same name`);
      continue;
    }
    const needsPackage = needsMissingPackage(model, declaration);
    const resource = needsPackage ? undefined : model.resourceOf(declaration);
    if (!resource) {
      unbuiltIds.push(definition.id);
      if (needsPackage) omit(declaration, 'missing-package', 'it needs a package that could not be loaded');
      else omit(declaration, 'fault', whyUnbuilt(model, declaration));
    } else if (!resource.fileName) {
      omit(declaration, 'by-design', 'it is an instance of a data type, not of a resource');
    } else if (isPredefined(model, resource)) {
      omit(declaration, 'by-design', 'a predefined resource has the same type, id and URL');
      replaced.set(resource.fileName, textOf(resource));
    } else {
      const earlier = writers.get(resource.fileName);
      if (earlier) omit(earlier, 'fault', `${declaration.name} is also written to ${resource.fileName}`);
      writers.set(resource.fileName, declaration);
      files.set(resource.fileName, textOf(resource));
    }
  }
  const leftOut = omissions.filter(({ cause }) => cause === 'missing-package').map(({ name }) => name);
  return { files, writers, replaced, leftOut, omissions, unbuiltIds };
}
