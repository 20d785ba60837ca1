// The file for each new item: in the folder where the guide keeps its kind, and never one that exists.
import sanitize from 'sanitize-filename';
import type { Model } from '../project/model';
import type { Declaration } from '../source/declaration';
import type { Entry } from './core/entry';
import { FreeNames } from './core/words';

const USUAL_FOLDERS: Readonly<Record<string, string>> = {
  Profile: 'profiles/',
  Extension: 'extensions/',
  Logical: 'logicals/',
  Resource: 'resources/',
  ValueSet: 'valuesets/',
  CodeSystem: 'codesystems/',
  example: 'examples/',
  definition: 'definitions/',
};
const LONGEST_NAME = 100;

function groupOf(model: Model, declaration: Declaration): string {
  return model.definitionOf(declaration)?.usage ?? declaration.kind;
}

export class Layout {
  private readonly folders = new Map<string, string>();
  private readonly free: FreeNames;
  private readonly isFlat: boolean;

  /** `taken` holds every file under `input/fsh`. */
  constructor(model: Model, taken: readonly string[]) {
    const counts = new Map<string, number>();
    for (const declaration of model.declarations()) {
      const group = groupOf(model, declaration);
      const folder = declaration.uri.slice(0, declaration.uri.lastIndexOf('/') + 1);
      const count = (counts.get(`${group} ${folder}`) ?? 0) + 1;
      counts.set(`${group} ${folder}`, count);
      if (count > (counts.get(`${group} ${this.folders.get(group)}`) ?? 0)) this.folders.set(group, folder);
    }
    const kinds = [...this.folders].filter(([group]) => Object.hasOwn(USUAL_FOLDERS, group));
    this.isFlat = kinds.length > 0 && kinds.every(([, folder]) => folder === '');
    const used = new Set(taken.map((path) => path.toLowerCase()));
    this.free = new FreeNames((stem) => used.has(`${stem}.fsh`.toLowerCase()));
  }

  fileFor({ kind, usage, name }: Entry): string {
    const group = usage ?? kind;
    return this.fileIn(this.folders.get(group) ?? (this.isFlat ? '' : USUAL_FOLDERS[group]), name);
  }

  /** For the aliases, or for the rule sets. */
  sharedFile(kind: 'Alias' | 'RuleSet'): string {
    return this.fileIn(this.folders.get(kind) ?? '', kind === 'Alias' ? 'aliases' : 'rulesets');
  }

  private fileIn(folder: string, name: string): string {
    const stem = sanitize(name.slice(0, LONGEST_NAME)) || `item-${name.replace(/\W/g, '')}`;
    return `${this.free.take([folder + stem], '-')}.fsh`;
  }
}
