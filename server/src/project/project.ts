// A guide's FSH files and their meaning. Synchronous, and with no I/O of its own.
import type { Location } from 'vscode-languageserver-types';
import type { Library } from '../fhir/library';
import { parse, reparse } from '../syntax/parse';
import type { Run, SyntaxTree } from '../syntax/tree';
import { Declaration } from '../source/declaration';
import { Inserters } from './inserters';
import { Model } from './model';
import type { Place } from '../source/places';
import { ProjectFile } from '../source/project-file';
import type { Problem } from '../source/problem';
import type { ProjectSettings } from '../compiler/core/settings';
import { RuleSetWarnings, type MovedWarning } from './rule-set-warnings';
import { UnusedNames } from './unused-names';

export class Project {
  onFault?: (error: unknown, item: string) => void;
  inserters = new Inserters();
  private current: Model;
  private ruleSetWarnings: RuleSetWarnings<Problem>;
  private unused = new UnusedNames((uri) => this.stale.add(uri));
  private readonly files = new Map<string, ProjectFile>();
  private readonly owners = new WeakMap<Run, Declaration>();
  private readonly stale = new Set<string>();
  /** For each file, those whose problems link into it. Any edit can move what they point at. */
  private readonly linkedFrom = new Map<string, Set<string>>();

  constructor(settings: ProjectSettings, library: Library) {
    this.current = this.newModel(settings, library);
    this.ruleSetWarnings = this.newRuleSetWarnings(this.current);
  }

  /** Ask anew after every change: this brings the model's index up to date. */
  get model(): Model {
    this.current.settle();
    return this.current;
  }

  configure(settings: ProjectSettings, library: Library): void {
    const files = [...this.files.values()];
    this.files.clear();
    this.inserters = new Inserters();
    this.current = this.newModel(settings, library);
    this.ruleSetWarnings = this.newRuleSetWarnings(this.current);
    this.unused = new UnusedNames((uri) => this.stale.add(uri));
    for (const { uri, tree } of files) this.setTree(uri, tree);
  }

  setText(uri: string, text: string): void {
    const before = this.files.get(uri)?.tree;
    if (before?.text !== text) this.setTree(uri, before ? reparse(before, text) : parse(text));
  }

  /** Answers a question about a file as if it held this text. */
  speculate<Answer>(uri: string, text: string, ask: () => Answer): Answer {
    const before = this.files.get(uri)?.tree;
    this.setText(uri, text);
    try {
      return ask();
    } finally {
      if (before) this.setTree(uri, before);
      else this.remove(uri);
    }
  }

  remove(uri: string): void {
    for (const declaration of this.files.get(uri)?.declarations ?? []) this.drop(declaration);
    this.files.delete(uri);
    this.stale.delete(uri);
  }

  uris(): string[] {
    return [...this.files.keys()];
  }

  file(uri: string): ProjectFile | undefined {
    return this.files.get(uri);
  }

  /** The item that holds a place. */
  ownerOf({ run }: Pick<Place, 'run'>): Declaration | undefined {
    return this.owners.get(run);
  }

  locate(place: Place): Location | undefined {
    const file = this.files.get(this.ownerOf(place)?.uri ?? '');
    return file?.startOf(place.run) === undefined ? undefined : { uri: file.uri, range: file.rangeOf(place) };
  }

  /** Checks the file's items until `performance.now()` passes the deadline. True when none is left. */
  advance(uri: string, deadline: number): boolean {
    const { model } = this;
    let hasWorked = false;
    for (const declaration of this.ruleSetWarnings.withSamples(this.files.get(uri)?.declarations ?? [])) {
      if (model.isChecked(declaration)) continue;
      if (hasWorked && performance.now() > deadline) return false;
      model.recordOf(declaration);
      hasWorked = true;
    }
    return true;
  }

  /** The files whose problems may have changed since the last call. */
  takeStale(): string[] {
    this.current.settle();
    this.unused.settle();
    const uris = [...this.stale];
    this.stale.clear();
    return uris;
  }

  problemsOf(uri: string): Problem[] {
    const { model } = this;
    const { ruleSetWarnings } = this;
    const problems = (this.files.get(uri)?.declarations ?? []).flatMap((declaration) => {
      const own = this.unused
        .problemsOf(declaration, model.recordOf(declaration).problems)
        .filter((problem) => !ruleSetWarnings.isMoved(problem, uri));
      const moved = ruleSetWarnings.movedTo(declaration).map(asRuleSetsProblem);
      const isNew = ({ code, place }: Problem): boolean =>
        !own.some((other) => other.code === code && other.place.start === place.start);
      return own.concat(moved.filter(isNew));
    });
    for (const { related } of problems) {
      const target = related && this.ownerOf(related.place)?.uri;
      if (target) this.noteLink(uri, target);
    }
    return problems;
  }

  /** Makes `uri` stale at the next edit of `target`. */
  noteLink(uri: string, target: string): void {
    if (target !== uri) this.linkedFrom.set(target, (this.linkedFrom.get(target) ?? new Set()).add(uri));
  }

  private newModel(settings: ProjectSettings, library: Library): Model {
    return new Model(settings, library, {
      onStale: ({ uri }) => this.stale.add(uri),
      onFault: (error, { kind, name }) => this.onFault?.(error, `${kind} ${name}`),
    });
  }

  private newRuleSetWarnings(model: Model): RuleSetWarnings<Problem> {
    return new RuleSetWarnings(
      this,
      model,
      (item) => model.recordOf(item).problems,
      (uri) => this.stale.add(uri),
    );
  }

  private drop(declaration: Declaration): void {
    this.inserters.replace(declaration, declaration.item, undefined);
    this.unused.replace(declaration, declaration.item, undefined);
    this.current.remove(declaration);
  }

  private setTree(uri: string, tree: SyntaxTree): void {
    const before = this.files.get(uri)?.declarations ?? [];
    const kept = matchDeclarations(before, tree);
    const keptSet = new Set(kept);
    for (const declaration of before) if (!keptSet.has(declaration)) this.drop(declaration);
    const declarations = tree.items.map((item, order) => {
      const declaration = kept[order] ?? new Declaration(uri, item);
      const previous = kept[order]?.item;
      declaration.order = order;
      if (previous === item) return declaration;
      this.unused.replace(declaration, previous, item);
      this.inserters.replace(declaration, previous, item);
      declaration.item = item;
      for (const run of item.runs) this.owners.set(run, declaration);
      return declaration;
    });
    for (const [order, declaration] of declarations.entries())
      if (!kept[order]) this.current.add(declaration);
    this.files.set(uri, new ProjectFile(uri, tree, declarations));
    for (const changed of [uri, ...(this.linkedFrom.get(uri) ?? [])]) this.stale.add(changed);
    this.linkedFrom.delete(uri);
  }
}

function asRuleSetsProblem({ warning, place, link }: MovedWarning<Problem>): Problem {
  const fixes = warning.fixes.filter(({ edits }) => edits.every(({ run }) => run !== warning.place.run));
  return { ...warning, place, related: link, fixes };
}

/** The declaration that each item continues. They keep their order, which the indexes rely on. */
function matchDeclarations(
  before: readonly Declaration[],
  { items }: SyntaxTree,
): (Declaration | undefined)[] {
  const byKey = new Map<string, Declaration[]>();
  for (const declaration of before.toReversed()) {
    const key = `${declaration.kind} ${declaration.name}`;
    const namesakes = byKey.get(key);
    if (namesakes) namesakes.push(declaration);
    else byKey.set(key, [declaration]);
  }
  let last = -1;
  return items.map(({ kind, name }) => {
    const declaration = byKey.get(`${kind} ${name?.text ?? ''}`)?.pop();
    if (!declaration || declaration.order < last) return undefined;
    last = declaration.order;
    return declaration;
  });
}
