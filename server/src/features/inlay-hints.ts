// What `[+]` and `[=]` resolve to, which existing entry an index means, and which parameter each argument fills.
import { InlayHintKind, type InlayHint, type Range } from 'vscode-languageserver-types';
import type { Declaration } from '../source/declaration';
import type { Model } from '../project/model';
import { writtenAt, type Place } from '../source/places';
import type { Project } from '../project/project';
import { withUsers } from '../project/record-queries';
import { skipSpacesBack } from '../syntax/characters';
import { insertedRuleSets } from './common/inserts';
import { Viewport } from './navigation/cursor';
import { placeKey } from './navigation/referent';

export interface HintSettings {
  readonly softIndexes: boolean;
  readonly argumentNames: boolean;
}

type Hint = Omit<InlayHint, 'position'> & { readonly place: Place };

const MOST_SHOWN_INDEXES = 3;
const MOST_USERS_ASKED = 50;

export function inlayHints(project: Project, uri: string, range: Range, settings: HintSettings): InlayHint[] {
  const file = project.file(uri);
  if (!file) return [];
  const { model } = project;
  const viewport = new Viewport(file, range);
  return viewport.declarations
    .flatMap((declaration) => [
      ...(settings.softIndexes ? indexHints(model, declaration) : []),
      ...(settings.argumentNames ? argumentHints(model, declaration) : []),
    ])
    .filter(({ place }) => viewport.shows(place))
    .map(({ place, ...hint }) => ({ position: file.rangeOf(place).start, ...hint }))
    .sort(({ position: a }, { position: b }) => a.line - b.line || a.character - b.character);
}

/** An index in a rule set, or in an argument, may resolve to several numbers. */
function indexHints(model: Model, declaration: Declaration): Hint[] {
  const runs = new Set(declaration.item.runs.filter(({ text }) => /\+|\[[=\d]/.test(text)));
  if (runs.size === 0) return [];
  const found = new Map<string, { place: Place; indexes: Set<number>; entries: Set<string> }>();
  const users =
    declaration.kind === 'RuleSet'
      ? withUsers(model, declaration, MOST_USERS_ASKED).slice(0, -1)
      : [declaration];
  for (const mention of users.flatMap((user) => model.recordOf(user).mentions)) {
    if (mention.kind !== 'index') continue;
    const place = writtenAt(mention.site, mention.word);
    if (!place.exact || !runs.has(place.run)) continue;
    const entry = found.get(placeKey(place)) ?? {
      place,
      indexes: new Set<number>(),
      entries: new Set<string>(),
    };
    if (mention.entry === undefined) entry.indexes.add(mention.index);
    else entry.entries.add(mention.entry);
    found.set(placeKey(place), entry);
  }
  return [...found.values()].map(({ place, indexes, entries }) => {
    const shown = [...indexes].sort((a, b) => a - b).slice(0, MOST_SHOWN_INDEXES);
    const numbers = [...shown, ...(indexes.size > shown.length ? ['…'] : [])].join(', ');
    const label =
      entries.size === 0
        ? numbers
        : `${numbers} is ${[...entries].slice(0, MOST_SHOWN_INDEXES).join(' or ')}`.trim();
    return { place: { ...place, start: place.end }, label, paddingLeft: true };
  });
}

function argumentHints(model: Model, declaration: Declaration): Hint[] {
  const ruleSets = insertedRuleSets(model, declaration);
  if (ruleSets.size === 0) return [];
  return declaration.item.runs.flatMap((run) =>
    run.rules.flatMap((rule) => {
      if (rule.kind !== 'insert') return [];
      const parameters = ruleSets.get(rule.ruleSet)?.item.parameters ?? [];
      return rule.arguments.slice(0, parameters.length).flatMap((argument, index): Hint | [] => {
        const name = parameters[index].text;
        if (argument.text === name || argument.text === `{${name}}`) return [];
        const before = skipSpacesBack(run.text, argument.start);
        const start = run.text.endsWith('[[', before) ? before - '[['.length : argument.start;
        return {
          place: { run, start, end: start },
          label: `${name}:`,
          kind: InlayHintKind.Parameter,
          paddingRight: true,
        };
      });
    }),
  );
}
