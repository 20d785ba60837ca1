// What the compiler asks about other items. project/ answers, and tracks each read.
import type { Library } from '../../fhir/library';
import type { Declaration } from '../../source/declaration';
import type { Declarations } from '../../source/declarations';
import type { Expansion } from '../../source/expansion/expand';
import type { ItemKind } from '../../syntax/tree';
import type { BuiltResource } from './built-resource';
import type { ConceptTable } from './concept-table';
import type { Definitions } from './definitions';
import type { LocalDefinition } from './identity';
import type { Build, ContextRecord } from './record';
import type { ProjectSettings } from './settings';
import type { StructureTrees } from './structure-trees';

export interface Queries extends Declarations {
  readonly settings: ProjectSettings;
  readonly library: Library;
  readonly definitions: Definitions;
  readonly trees: StructureTrees;
  readonly listener: { onFault(error: unknown, declaration: Declaration): void };
  /** The items of any kind with this name, in reading order. */
  namesakes(name: string): readonly Declaration[];
  /** The named items, in reading order. */
  declarations(kind?: ItemKind): Declaration[];
  alias(name: string): Declaration | undefined;
  /** The alias's value, with any `|version` kept, or the text itself. */
  withoutAlias(text: string): string;
  mayRename(ruleSet: string): boolean;
  definitionOf(declaration: Declaration): LocalDefinition | undefined;
  /** One for each of the item's sections. */
  expansionsOf(declaration: Declaration): Expansion[];
  namesAssignedIn(instance: Declaration): readonly string[];
  conceptsOf(codeSystem: Declaration): ConceptTable;
  /** Undefined where the item's own check is what asks. */
  buildOf(declaration: Declaration): Build | undefined;
  contextsOf(extension: Declaration): ContextRecord | undefined;
  /** Undefined for an item that gives no resource, and where the item's own check is what asks. */
  resourceOf(declaration: Declaration): BuiltResource | undefined;
}
