// Colours each name by what it resolved to, which a grammar cannot know.
import type { Range, SemanticTokens, SemanticTokensLegend } from 'vscode-languageserver-types';
import type { Declaration } from '../source/declaration';
import type { Definition } from '../compiler/core/definitions';
import type { Model } from '../project/model';
import type { Project } from '../project/project';
import { withUsers } from '../project/record-queries';
import type { DefinitionKind } from '../fhir/library';
import { Viewport } from './navigation/cursor';
import type { Occurrence } from './navigation/occurrence';
import { occurrencesBy } from './navigation/occurrences';
import type { Referent } from './navigation/referent';

const TYPES = [
  'class',
  'type',
  'interface',
  'decorator',
  'enum',
  'enumMember',
  'property',
  'label',
  'macro',
  'function',
  'parameter',
  'variable',
  'event',
] as const;
const MODIFIERS = ['declaration', 'deprecated', 'defaultLibrary'] as const;

export const LEGEND: SemanticTokensLegend = { tokenTypes: [...TYPES], tokenModifiers: [...MODIFIERS] };

type TokenType = (typeof TYPES)[number];

const OF_DEFINITIONS: Record<DefinitionKind, TokenType> = {
  resource: 'class',
  logical: 'class',
  type: 'type',
  profile: 'interface',
  extension: 'decorator',
  valueSet: 'enum',
  codeSystem: 'enum',
  instance: 'variable',
};
const OF_OTHER_ITEMS: Partial<Record<Declaration['kind'], TokenType>> = {
  Alias: 'macro',
  RuleSet: 'function',
  Invariant: 'event',
};
const OF_PARTS: Partial<Record<Referent['kind'], TokenType>> = {
  slice: 'label',
  element: 'property',
  code: 'enumMember',
  parameter: 'parameter',
};

export function semanticTokens(project: Project, uri: string, range?: Range): SemanticTokens {
  const file = project.file(uri);
  if (!file) return { data: [] };
  const { model } = project;
  const viewport = new Viewport(file, range);
  const users = new Set(viewport.declarations.flatMap((declaration) => withUsers(model, declaration, 1)));
  const tokens = occurrencesBy(
    model,
    users,
    (_, { run, insert }) => insert !== undefined || viewport.showsRun(run),
  )
    .filter(({ place, role }) => place.exact && role !== 'id' && viewport.shows(place))
    .flatMap((found) => {
      const { run, start, end } = found.place;
      const type = typeOf(model, found);
      const offset = (file.startOf(run) ?? 0) + start;
      return type ? { offset, length: end - start, type, modifiers: modifiersOf(model, found) } : [];
    })
    .sort((a, b) => a.offset - b.offset || a.length - b.length || (b.modifiers & 1) - (a.modifiers & 1));
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  let free = 0;
  for (const { offset, length, type, modifiers } of tokens) {
    const start = file.document.positionAt(offset);
    // Tokens may neither overlap nor span lines.
    if (offset < free || length === 0 || file.document.positionAt(offset + length).line > start.line)
      continue;
    const lines = start.line - previous.line;
    data.push(
      lines,
      start.character - (lines === 0 ? previous.character : 0),
      length,
      TYPES.indexOf(type),
      modifiers,
    );
    previous = start;
    free = offset + length;
  }
  return { data };
}

function definitionOf(model: Model, { kind, declaration, entry }: Referent): Definition | undefined {
  if (kind !== 'item') return undefined;
  return declaration ? model.definitionOf(declaration) : entry;
}

function typeOf(model: Model, { referent, mention, word, user }: Occurrence): TokenType | undefined {
  // In a rule set, `{name}` is a parameter wherever it is.
  if (user.kind === 'RuleSet' && word.text.includes('{')) return undefined;
  if (mention?.kind === 'code') return 'enumMember';
  if (referent.kind !== 'item') return OF_PARTS[referent.kind];
  const definition = definitionOf(model, referent);
  return definition
    ? OF_DEFINITIONS[definition.kind]
    : referent.declaration && OF_OTHER_ITEMS[referent.declaration.kind];
}

function modifiersOf(model: Model, { referent, behind, role }: Occurrence): number {
  const holds: Record<(typeof MODIFIERS)[number], unknown> = {
    declaration: role === 'declaration',
    deprecated: definitionOf(model, behind ?? referent)?.deprecated,
    defaultLibrary: referent.entry && referent.entry.source.role !== 'predefined',
  };
  return MODIFIERS.reduce((bits, modifier, bit) => (holds[modifier] ? bits | (1 << bit) : bits), 0);
}
