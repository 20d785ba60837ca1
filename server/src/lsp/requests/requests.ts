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
import type { Project } from '../../project/project';
import type { Guide } from '../../workspace/guide';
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

export interface Target {
  readonly guide: Guide;
  readonly project: Project;
  readonly uri: string;
}

interface AboutFile {
  readonly textDocument: TextDocumentIdentifier;
}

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
      message,
    });
  }

  async applyEdit(edit: WorkspaceEdit): Promise<void> {
    await this.connection.workspace.applyEdit({ edit });
  }

  /** A request about a .fsh file. For any other document, the answer is null. */
  onFsh<P extends AboutFile>(
    method: string,
    needs: Needs,
    answer: (target: Target, params: P) => unknown,
  ): void {
    this.on<P>(method, (params, token) =>
      this.inFsh(params.textDocument.uri, needs, token, (target) => answer(target, params)),
    );
  }

  inFsh<R>(
    clientUri: string,
    needs: Needs,
    token: CancellationToken,
    answer: (target: Target) => R,
  ): Promise<R | null> {
    return this.inGuide(clientUri, needs, token, (target) =>
      target.project.file(target.uri) ? answer(target) : null,
    );
  }

  /** Answers for any file of a guide, its configuration included. */
  async inGuide<R>(
    clientUri: string,
    needs: Needs,
    token: CancellationToken,
    answer: (target: Target) => R,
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
    return guide ? answer({ guide, project: guide.project, uri }) : null;
  }

  private async prepare(uri: string, needs: Needs, token: CancellationToken): Promise<void> {
    const guide = this.session.workspace.guideOf(uri);
    if (needs === 'file') await this.session.check(uri, token);
    else if (needs === 'findings') await this.session.validate(uri, token);
    else if (needs === 'guide' && guide) await this.session.checkAll(guide, token);
    else if (needs === 'names' && guide?.indexing)
      await Promise.race([guide.indexing, delay(INDEX_PATIENCE_MS)]);
  }
}
