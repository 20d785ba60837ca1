import type { Position } from 'vscode-languageserver-types';
import type { Model } from '../project/model';
import type { Project } from '../project/project';
import type { Mention } from '../compiler/core/record';
import { mentionsAt } from '../project/record-queries';
import { boundValueSet } from '../compiler/for-features';
import { withoutVersion } from '../fhir/canonicals';
import { cursorOf } from './navigation/cursor';
import { nearestPage, pageOf, pageOfElement, webAddress } from './common/pages';
import { languageWordAt, statementAt, touches } from './common/statement-at';
import { pageOfWord } from './cards/vocabulary';

function pageOfText(model: Model, text: string): string | undefined {
  return webAddress(withoutVersion(model.withoutAlias(text)));
}

function pageOfMention(model: Model, mention: Mention): string | undefined {
  switch (mention.kind) {
    case 'index':
      return undefined;
    case 'code': {
      const source = mention.system ?? (mention.element && boundValueSet(model, mention.element));
      return source && pageOf(source);
    }
    case 'name':
      return mention.definition
        ? nearestPage(model, mention.definition)
        : pageOfText(model, mention.word.text);
    default: {
      const { element } = mention;
      return (
        element && (pageOfElement(model, element) ?? (element.sliced && pageOfElement(model, element.sliced)))
      );
    }
  }
}

/** The published page of the definition, element or FSH keyword at the cursor. */
export function documentationUrl(project: Project, uri: string, position: Position): string | null {
  const cursor = cursorOf(project, uri, position);
  if (!cursor) return null;
  const { model } = project;
  const { declaration, run, offset } = cursor;
  const { name, runs } = declaration.item;
  if (name && run === runs[0] && touches(name, offset)) {
    const definition = model.definitionOf(declaration);
    const page = definition ? nearestPage(model, definition) : pageOfText(model, name.text);
    return page ?? pageOfWord(declaration.kind) ?? null;
  }
  const pages = mentionsAt(model, cursor).map(({ mention }) => pageOfMention(model, mention));
  return pages.find(Boolean) ?? pageOfWord(languageWordAt(cursor, statementAt(cursor)) ?? '') ?? null;
}
