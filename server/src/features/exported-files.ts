// The files that a guide's items give, as SUSHI would write them.
import { textOf, type BuiltResource } from '../compiler/core/built-resource';
import type { Model } from '../project/model';
import type { Project } from '../project/project';
import type { Declaration } from '../source/declaration';

export interface ExportedFiles {
  /** Their texts, by name. */
  readonly files: ReadonlyMap<string, string>;
  /** The names of the items that rest on a package which is not at hand. */
  readonly leftOut: readonly string[];
  /** The ids of the items that give no file for now, through a fault or a missing package. */
  readonly unbuiltIds: readonly string[];
}

/** SUSHI writes nothing where a predefined resource has the same type, id and URL. */
function isPredefined({ store }: Model, { json }: BuiltResource): boolean {
  const rival = store.own(String(json.resourceType), String(json.id));
  return rival?.origin === 'predefined' && rival.summary.url === json.url;
}

export function exportedFiles(project: Project): ExportedFiles {
  const { model } = project;
  const files = new Map<string, string>();
  const leftOut: string[] = [];
  const unbuiltIds: string[] = [];
  const restsOnMissing = (declaration: Declaration): boolean =>
    model.library.missing.length > 0 &&
    (model.store.flawsOf(declaration).hasGap ||
      model.store.restsOn(declaration, ({ passesGapOn }) => passesGapOn));
  for (const declaration of model.declarations()) {
    const definition = model.definitionOf(declaration);
    if (!definition || definition.usage === 'inline' || model.definitions.displacerOf(definition)) continue;
    const isLeftOut = restsOnMissing(declaration);
    if (isLeftOut) leftOut.push(declaration.name);
    const resource = isLeftOut ? undefined : model.resourceOf(declaration);
    if (!resource) unbuiltIds.push(definition.id);
    else if (resource.fileName && !isPredefined(model, resource))
      files.set(resource.fileName, textOf(resource));
  }
  return { files, leftOut, unbuiltIds };
}
