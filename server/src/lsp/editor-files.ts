// The files that only the editor can reach. They are copied before the workspace hears of them.
import { fromBase64, toBase64 } from '@exodus/bytes/base64.js';
import type { Connection } from 'vscode-languageserver';
import { FileCopy, type FileSource } from '../hosts/memory/file-copy';
import { RoutedFiles } from '../hosts/memory/routed-files';
import type { Host } from '../workspace/host';
import type { SessionContext } from './context';
import { HostMethod, type SentEntry, type WriteFileParams } from './host-protocol';
import type { MessageGate } from './message-gate';

export class EditorFiles {
  private readonly copy: FileCopy;
  private session!: SessionContext;
  /** The folders and the documents that the workspace is about to be told of. */
  private coming: { folders?: readonly string[]; documents?: readonly string[] } = {};
  private updateCount = 0;

  constructor(
    private readonly connection: Connection,
    private readonly gate: MessageGate,
    private readonly schemes: readonly string[],
  ) {
    // The workspace has asked for something that was not read ahead.
    this.copy = new FileCopy(sourceOver(connection), schemes, () => {
      if (this.updateCount === 0) void this.update([]);
    });
  }

  addedTo(host: Host): Host {
    return this.schemes.length > 0 ? { ...host, files: new RoutedFiles(this.copy, host.files) } : host;
  }

  reportTo(session: SessionContext): void {
    this.session = session;
  }

  afterAdding(folders: readonly string[], work: () => void): void {
    const copied = this.copiedAmong(folders);
    if (copied.length === 0) return work();
    this.coming = { folders: copied };
    this.holdFor(this.withProgress(this.update(copied)), work);
  }

  afterOpening(uri: string, work: () => void): void {
    if (!this.copy.serves(uri) || this.copy.holds(uri)) return work();
    this.coming = { documents: [uri] };
    this.holdFor(this.update([uri]), work);
  }

  /** Not every file system reports its changes. */
  afterSaving(uri: string, work: () => void): void {
    if (this.copy.serves(uri)) this.holdFor(this.update(this.copiedAmong([uri])), work);
    else work();
  }

  /** Takes what the client's watchers report, of any scheme. */
  changed(uris: readonly string[]): void {
    const copied = this.copiedAmong(uris);
    if (copied.length > 0) void this.update(copied);
    if (copied.length < uris.length) this.session.changedOnDisk(uris.filter((uri) => !this.copy.serves(uri)));
  }

  private copiedAmong(uris: readonly string[]): string[] {
    return uris.filter((uri) => this.copy.serves(uri)).map((uri) => this.copy.normalize(uri));
  }

  private holdFor(update: Promise<void>, work: () => void): void {
    void this.gate.shutDuring(
      update.then(() => {
        this.coming = {};
        work();
      }),
    );
  }

  private async update(changed: readonly string[]): Promise<void> {
    const { session, copy } = this;
    this.updateCount++;
    await session.guard('reading files through the editor', async () => {
      const { folders = [], documents = [] } = this.coming;
      await copy.refresh(changed, [...folders, ...documents]);
      await copy.complete(
        this.copiedAmong([...session.workspace.folders, ...folders]),
        this.copiedAmong([...session.documents.uris(), ...documents]),
      );
    });
    this.updateCount--;
    const changes = copy.takeChanges();
    if (changes.length > 0) session.changedOnDisk(changes);
  }

  private async withProgress(update: Promise<void>): Promise<void> {
    const progress = await this.connection.window.createWorkDoneProgress().catch(() => undefined);
    progress?.begin('Reading the FSH guides');
    await update;
    progress?.done();
  }
}

function sourceOver(connection: Connection): FileSource {
  return {
    async read(uri) {
      const entry = await connection.sendRequest<SentEntry>(HostMethod.readEntry, { uri });
      if (entry.kind !== 'file') return entry;
      const { base64, ...rest } = entry;
      return { ...rest, content: base64 === undefined ? undefined : fromBase64(base64) };
    },
    write: (uri, content, isNew) =>
      connection.sendRequest(HostMethod.writeFile, {
        uri,
        base64: toBase64(content),
        isNew,
      } satisfies WriteFileParams),
    remove: (uri) => connection.sendRequest(HostMethod.removeFile, { uri }),
  };
}
