import type { Diagnostic } from 'vscode-languageserver-types';
import { statOf } from './layout';
import { readSource, type Source, sourceOfText } from './source-file';
import { pathOf } from './uris';

/** A file as it is on disk and, while it is open, as the editor has it. */
export class TrackedFile {
  private readonly path: string | undefined;
  private stamp?: string;
  private onDisk?: Source;
  private inEditor?: Source;

  constructor(readonly uri: string) {
    this.path = pathOf(uri);
    this.refresh();
  }

  /** Reads the file again if it changed on disk, and says whether it did. */
  refresh(): boolean {
    if (this.path === undefined) return false;
    const stats = statOf(this.path);
    const stamp = stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : undefined;
    if (stamp !== undefined && stamp === this.stamp) return false;
    const existed = this.onDisk !== undefined;
    this.stamp = stamp;
    this.onDisk = readSource(this.path);
    return existed || this.onDisk !== undefined;
  }

  /** Takes the file for deleted, though its path may still lead somewhere. */
  forgetDisk(): void {
    this.stamp = this.onDisk = undefined;
  }

  /** No text means that the editor closed the file. */
  setOpenText(text: string | undefined): void {
    this.inEditor = text === undefined ? undefined : sourceOfText(text);
  }

  get exists(): boolean {
    return (this.inEditor ?? this.onDisk) !== undefined;
  }

  get isSaved(): boolean {
    const lines = (text?: string): string | undefined => text?.replaceAll('\r\n', '\n').trimEnd();
    return lines(this.text) === lines(this.onDisk?.text);
  }

  /** Undefined where the file is gone, too large or unreadable. */
  get text(): string | undefined {
    return (this.inEditor ?? this.onDisk)?.text;
  }

  get problems(): Diagnostic[] {
    // The editor's text has no encoding, but SUSHI will read the bytes on disk.
    const encoding = this.onDisk?.problem?.code === 'file-encoding' ? this.onDisk.problem : undefined;
    const problem = (this.inEditor ?? this.onDisk)?.problem ?? encoding;
    return problem ? [problem] : [];
  }
}
