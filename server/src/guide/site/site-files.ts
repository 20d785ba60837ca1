// How the site map sees a guide's folder. Paths are relative to it, with forward slashes.
// Each read is tracked, so a Memo that reads here is computed anew when what it read changes.
import type { Outline } from '../pages/outline';

export interface SiteFiles {
  /** The name of the configuration file. */
  readonly configurationPath: string;
  /** The files at any depth below a folder, relative to it and sorted. None for a folder outside the guide. */
  filesIn(folder: string): readonly string[];
  exists(path: string): boolean;
  /** Undefined where the file is missing, cannot be read, or lies outside the guide. */
  textOf(path: string): string | undefined;
  /** Undefined where there is no text, or the file holds data and no markup. */
  outlineOf(path: string): Outline | undefined;
}

/** A path as a parameter or ig.ini gives it, in the form that `SiteFiles` takes. */
export function plainPath(written: string): string {
  return written
    .split(/[/\\]/)
    .filter((part) => part !== '' && part !== '.')
    .join('/');
}

export const withoutEnding = (name: string): string => name.replace(/\.[^./]*$/, '');
export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
