import type { Diagnostic } from 'vscode-languageserver-types';
import type { Files } from './files';
import { readSource, type Source, sourceOfText } from './source-file';

/** A file as it is on disk and, while it is open, as the editor has it. */
export class TrackedFile {
  private stamp?: string;
  private onDisk?: Source;
  private inEditor?: Source;

  constructor(
    private readonly files: Files,
    readonly uri: string,
  ) {
    this.refresh();
  }

  /** Reads the file again if it changed on disk, and says whether it did. */
  refresh(): boolean {
    const stamp = this.files.stat(this.uri)?.stamp;
    if (stamp !== undefined && stamp === this.stamp) return false;
    const existed = this.onDisk !== undefined;
    this.stamp = stamp;
    this.onDisk = readSource(this.files, this.uri);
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
