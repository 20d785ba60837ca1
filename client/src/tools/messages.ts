// A problem matcher reads a fixed number of lines. SUSHI's messages have any number, and some name no line or no file.
import { stripVTControlCharacters } from 'node:util';

const LEVEL = /^(error|warn|info|debug)\s/;
const FILE = /^ {2}File: /;
const LINE = /^ {2}Line: \d/;

/** Passes SUSHI's output on, with each error and warning as just three lines: its text, its file and its line. */
export class MessageShaper {
  private pending?: { text: string; file?: string };

  /** A message that names no file is put at the top of `fallbackFile`. */
  constructor(
    private readonly fallbackFile: string,
    private readonly print: (line: string) => void,
  ) {}

  take(coloured: string): void {
    const line = stripVTControlCharacters(coloured);
    const level = LEVEL.exec(line)?.[1];
    if (level) this.flush();
    if (level === 'error' || level === 'warn') this.pending = { text: coloured };
    else if (!this.pending) this.print(coloured);
    else if (LINE.test(line)) this.flush(line);
    else if (FILE.test(line)) this.pending.file = line;
    else if (this.pending.file) {
      this.flush();
      this.print(coloured);
    } else if (line.trim()) this.pending.text += ` ${line.trim()}`;
  }

  flush(line = '  Line: 1'): void {
    if (!this.pending) return;
    const { text, file = `  File: ${this.fallbackFile}` } = this.pending;
    this.pending = undefined;
    for (const each of [text, file, line]) this.print(each);
  }
}
