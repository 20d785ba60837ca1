import type { Mention } from '../../compiler/core/record';
import type { Project } from '../../project/project';
import type { Declaration } from '../../source/declaration';
import type { Edit, Fix } from '../../source/problem';

/** A word that names nothing, and the item in whose check it was found. */
export interface Missing<Kind extends Mention = Mention> {
  readonly project: Project;
  readonly user: Declaration;
  readonly mention: Kind;
}

/** The word may be a slip for something that exists, so creating it is never certain. */
export function creation(title: string, ...edits: Edit[]): Fix {
  return { title, edits, certain: false };
}
