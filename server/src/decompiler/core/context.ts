// What the writers of items share.
import type { Definition } from '../../compiler/core/definitions';
import type { Element } from '../../fhir/element';
import type { JsonObject } from '../../fhir/resources';
import type { Entry } from './entry';
import type { Names } from './names';
import type { Scratch } from './scratch';
import type { Shortcuts } from './shortcuts';
import type { Originals } from './source';
import type { FreeNames } from './words';

export interface ItemContext {
  readonly entry: Entry;
  readonly shortcuts: Shortcuts;
  /** The FSH may go into any guide, so it states what a configuration would give. */
  readonly isGuideUnknown: boolean;
  readonly scratch: Scratch;
  readonly names: Names;
  readonly freeNames: FreeNames;
  readonly originals: Originals;
  /** The entry of each resource that lies inside another and is an instance of its own. */
  readonly innerEntries: ReadonlyMap<JsonObject, Entry>;
  /** The imported resources, by `Type/id` and by their `fullUrl` in a bundle. */
  readonly targets: ReadonlyMap<string, JsonObject>;
  /** A tree to look into. It is shared between items, so nothing may constrain it. */
  shapeOf(structure: Definition | string): Element | undefined;
}
