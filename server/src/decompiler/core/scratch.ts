// A copy of the guide in which the new items are built. Each has a file of its own here, so a change to one parses no other.
import type { ProjectSettings } from '../../compiler/core/settings';
import type { Library } from '../../fhir/library';
import type { Model } from '../../project/model';
import { Project } from '../../project/project';
import { SEVERITY_OF } from '../../source/codes';
import type { Declaration } from '../../source/declaration';
import type { Problem } from '../../source/problem';

export interface TargetGuide {
  readonly settings: ProjectSettings;
  readonly library: Library;
  /** The texts of its FSH files, by their paths from `input/fsh`, with forward slashes. */
  readonly files: ReadonlyMap<string, string>;
}

export interface BuildError {
  readonly message: string;
  readonly declaration: Declaration;
  /** Which of the item's rules has it, if a rule does. */
  readonly ruleIndex?: number;
}

function ruleIndexOf({ item }: Declaration, { place }: Problem): number | undefined {
  const runIndex = item.runs.indexOf(place.run);
  const index = place.run.rules.findLastIndex(({ start }) => start <= place.start);
  if (runIndex < 0 || index < 0) return undefined;
  return item.runs.slice(0, runIndex).reduce((sum, { rules }) => sum + rules.length, index);
}

export class Scratch {
  private readonly project: Project;
  private readonly uris = new Map<object, string>();

  constructor({ settings, library, files }: TargetGuide) {
    this.project = new Project(settings, library);
    for (const [path, text] of files) this.project.setText(path, text);
  }

  get model(): Model {
    return this.project.model;
  }

  /** The items keep the order that they will have in their real files, since SUSHI's result can depend on it. */
  put(owner: object, file: string, text: string): void {
    const uri = this.uris.get(owner) ?? `${file}/${String(this.uris.size).padStart(8, '0')}`;
    this.uris.set(owner, uri);
    this.project.setText(uri, `${text}\n`);
  }

  /** Takes one of the guide's own items out. */
  remove({ uri, item }: Declaration): void {
    const kept = this.project.file(uri)?.tree.items.filter((other) => other !== item) ?? [];
    this.project.setText(uri, kept.flatMap(({ runs }) => runs.map(({ text }) => text)).join(''));
  }

  declarationsOf(owner: object): readonly Declaration[] {
    return this.project.file(this.uris.get(owner) ?? '')?.declarations ?? [];
  }

  /** What SUSHI would fail on, or build wrongly. */
  errorsOf(owner: object): BuildError[] {
    const { model } = this;
    return this.declarationsOf(owner).flatMap((declaration) =>
      model
        .recordOf(declaration)
        .problems.filter(({ code }) => SEVERITY_OF[code] === 'error' || code === 'sushi-limitation')
        .map((problem) => ({
          message: problem.message,
          declaration,
          ruleIndex: ruleIndexOf(declaration, problem),
        })),
    );
  }
}
