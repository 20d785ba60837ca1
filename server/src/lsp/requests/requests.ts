import {
  type CancellationToken,
  type Connection,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type TextDocumentIdentifier,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { type GuideFile, RenameRefusal, UserError } from '../../workspace/service';
import { delay } from '../delay';
import { throwIfCancelled } from '../scheduler';
import type { Session } from '../session';

/** How long a first answer waits for packages that are being indexed, before it does without them. */
const INDEX_PATIENCE_MS = 500;

/**
 * What is checked, in slices that can be cancelled, before a request is answered: nothing, or only what the
 * answer itself looks up, or the whole file, or that and its validation, or the whole guide.
 */
export type Needs = 'syntax' | 'names' | 'file' | 'findings' | 'guide';

interface AboutFile {
  readonly textDocument: TextDocumentIdentifier;
}

/** Editors make links of Markdown in a message, and a file's name or a code may look like that. */
const withoutLinks = (text: string): string => text.replaceAll('](', '] (');

/** Gives every request the same treatment of cancellation, stale positions and faults. */
export class Requests {
  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {}

  on<P>(method: string, answer: (params: P, token: CancellationToken) => unknown): void {
    this.connection.onRequest(method, (params: P, token: CancellationToken) =>
      this.session.guard(method, async () => {
        throwIfCancelled(token);
        try {
          return await answer(params, token);
        } catch (error) {
          const isRefusal = error instanceof UserError || error instanceof RenameRefusal;
          throw isRefusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
        } finally {
          this.session.scheduler.noteRequest();
        }
      }),
    );
  }

  /** Tells the author something that an answer has no room for. */
  warn(message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message: withoutLinks(message),
    });
  }

  /** Whether the author chooses `action`, and not to cancel. */
  async confirm(question: string, action: string): Promise<boolean> {
    const choice = await this.connection.window.showWarningMessage(
      withoutLinks(question),
      { title: action },
      { title: 'Cancel' },
    );
    return choice?.title === action;
  }

  async applyEdit(edit: WorkspaceEdit): Promise<void> {
    await this.connection.workspace.applyEdit({ edit });
  }

  /** A request about a .fsh file. For any other document, the answer is null. */
  onFsh<P extends AboutFile>(
    method: string,
    needs: Needs,
    answer: (target: GuideFile, params: P) => unknown,
  ): void {
    this.on<P>(method, (params, token) =>
      this.inFsh(params.textDocument.uri, needs, token, (target) => answer(target, params)),
    );
  }

  inFsh<R>(
    clientUri: string,
    needs: Needs,
    token: CancellationToken,
    answer: (target: GuideFile) => R,
  ): Promise<R | null> {
    return this.inGuide(clientUri, needs, token, (target) =>
      target.guide.project.file(target.uri) ? answer(target) : null,
    );
  }

  /** Answers for any file of a guide, its configuration included. */
  async inGuide<R>(
    clientUri: string,
    needs: Needs,
    token: CancellationToken,
    answer: (target: GuideFile) => R,
  ): Promise<R | null> {
    const { documents, workspace } = this.session;
    const uri = documents.normalize(clientUri);
    const version = documents.get(uri)?.version;
    await this.prepare(uri, needs, token);
    throwIfCancelled(token);
    if (documents.get(uri)?.version !== version) {
      throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the request.');
    }
    const guide = workspace.guideOf(uri);
    return guide ? answer({ guide, uri }) : null;
  }

  private async prepare(uri: string, needs: Needs, token: CancellationToken): Promise<void> {
    const guide = this.session.workspace.guideOf(uri);
    if (needs === 'file') await this.session.check(uri, token);
    else if (needs === 'findings') await this.session.validate(uri, token);
    else if (needs === 'guide' && guide) await this.session.checkAll(guide, token);
    else if (needs === 'names' && guide?.setup.awaitsDefinitions) await guide.setup.indexingDeclared;
    else if (needs === 'names' && guide?.setup.indexingDeclared)
      await Promise.race([guide.setup.indexingDeclared, delay(INDEX_PATIENCE_MS)]);
  }
}
