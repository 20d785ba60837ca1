import { type CodeAction, CodeActionKind, type Position } from 'vscode-languageserver';
import type { GuideFile } from '../../workspace/service';
import { CREATE_EXAMPLE, Method, type NewExample, type PositionParams } from '../protocol';
import type { Session } from '../session';
import type { Requests } from './requests';

export const EXAMPLE_KIND = CodeActionKind.RefactorRewrite;

export function serveNewExample(requests: Requests, { documents, service: { editing } }: Session): void {
  requests.onFsh<PositionParams>(
    Method.newExample,
    'file',
    ({ guide, uri }, { position }): NewExample | undefined => {
      const subject = editing.exampleSubject({ guide, uri }, position);
      const example = subject && editing.newExample(guide.findings, subject);
      return example && { ...example, uri: documents.spell(example.uri) };
    },
  );
}

/** Making an example takes many checks. VS Code asks for it once it is chosen, and other editors only by hand. */
export function exampleActions(
  { guide, uri }: GuideFile,
  { documents, traits, service: { editing } }: Session,
  position: Position,
  isAutomatic: boolean,
): CodeAction[] {
  const subject = editing.exampleSubject({ guide, uri }, position, true);
  if (!subject) return [];
  const action = { title: `Create an example of ${subject.name}`, kind: EXAMPLE_KIND };
  if (traits.vsCode) {
    const at: PositionParams = { textDocument: { uri: documents.spell(uri) }, position };
    return [{ ...action, command: { title: action.title, command: CREATE_EXAMPLE, arguments: [at] } }];
  }
  const example = isAutomatic ? undefined : editing.newExample(guide.findings, subject);
  if (!example) return [];
  const changes = { [example.uri]: [{ range: example.range, newText: example.text }] };
  return [{ ...action, edit: documents.spellInEdit({ changes }) }];
}
