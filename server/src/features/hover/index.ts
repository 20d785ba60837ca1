import type { Hover, Position } from 'vscode-languageserver-types';
import type { Model } from '../../project/model';
import type { Project } from '../../project/project';
import { mentionsAt, type Cursor } from '../../project/record-queries';
import { codesOf } from '../../compiler/for-features';
import type { Span } from '../../syntax/tree';
import { fshBlock, paragraph, render, stacked, type Card } from '../cards/card';
import { RESOURCE_TYPE_CARD } from '../cards/element-card';
import { itemCard } from '../cards/item-card';
import { codeCard } from '../cards/terminology-card';
import { insertedRulesText } from '../expanded-fsh';
import { cursorOf } from '../navigation/cursor';
import { languageWordAt, statementAt, touches, type Statement } from '../common/statement-at';
import { wordCard } from '../cards/vocabulary';
import { onCode } from './codes';
import { contextsAt } from './contexts';
import { onPathFunction } from './fhirpath';
import { mentionCard } from './mentions';

interface Shown {
  readonly span: Span;
  readonly card: Card;
}

type Source = (model: Model, cursor: Cursor, statement: Statement) => Shown | undefined;

const onDeclaredName: Source = (model, { declaration, run, offset }) => {
  const { name, runs } = declaration.item;
  if (!name || run !== runs[0] || !touches(name, offset)) return undefined;
  return { span: name, card: itemCard(model, declaration) };
};

const onInsert: Source = (model, cursor, statement) => {
  const { rule, touched } = statement;
  if (rule?.kind !== 'insert' || !touched) return undefined;
  if (touched.start !== rule.ruleSet?.start && languageWordAt(cursor, statement) !== 'insert')
    return undefined;
  const rules = insertedRulesText(model, cursor.declaration, rule);
  if (rules.length === 0) return undefined;
  const count = rules.length === 1 ? '1 rule' : `${rules.length} rules`;
  const heading = paragraph({ strong: rule.ruleSet?.text ?? '' }, ` inserts ${count} here`);
  return { span: touched, card: [heading, fshBlock(rules.flatMap((text) => text.split('\n')))] };
};

const onMention: Source = (model, cursor) => {
  for (const { mention, place } of mentionsAt(model, cursor)) {
    const card = mentionCard(model, mention);
    if (card.some(Boolean)) return { span: place, card };
  }
  return undefined;
};

const onConcept: Source = (model, { declaration, offset }, { rule }) => {
  const system = declaration.kind === 'CodeSystem' ? model.definitionOf(declaration) : undefined;
  const code = rule && 'codes' in rule ? rule.codes.find((one) => touches(one, offset)) : undefined;
  const info = system && code && codesOf(model, system).get(code.code.text);
  return info && { span: code, card: codeCard(model, info) };
};

const onResourceType: Source = (_, { offset }, { rule }) => {
  const segments = (rule?.kind === 'caret' ? rule.caretPath : rule?.path)?.segments;
  const name = rule && 'value' in rule ? segments?.at(-1)?.name : undefined;
  return name?.text === 'resourceType' && touches(name, offset)
    ? { span: name, card: RESOURCE_TYPE_CARD }
    : undefined;
};

const onLanguageWord: Source = (_, cursor, statement) => {
  const word = languageWordAt(cursor, statement);
  return word && statement.touched ? { span: statement.touched, card: wordCard(word) } : undefined;
};

function shownAt(model: Model, cursor: Cursor, statement: Statement): Shown | undefined {
  for (const source of [
    onDeclaredName,
    onInsert,
    onCode,
    onMention,
    onPathFunction,
    onConcept,
    onResourceType,
    onLanguageWord,
  ]) {
    const shown = source(model, cursor, statement);
    if (shown?.card.some(Boolean)) return shown;
  }
  return undefined;
}

export function hover(
  project: Project,
  uri: string,
  position: Position,
  options: { markdown: boolean },
): Hover | null {
  const file = project.file(uri);
  const cursor = file && cursorOf(project, uri, position);
  const statement = cursor && statementAt(cursor);
  if (!cursor || !statement?.touched) return null;
  const { model } = project;
  const shown = shownAt(model, cursor, statement);
  const contents = render(stacked(contextsAt(model, cursor, statement), shown?.card), options.markdown);
  const { start, end } = shown?.span ?? statement.touched;
  return contents.value ? { contents, range: file.rangeOf({ run: cursor.run, start, end }) } : null;
}
