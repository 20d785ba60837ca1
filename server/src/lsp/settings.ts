import type { Settings } from './protocol';

const field = (value: unknown, name: string): unknown =>
  typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[name] : undefined;

/** The settings in a section as the client sent it. What is absent or of the wrong type takes its default. */
export function readSettings(section: unknown): Settings {
  const disabled = field(section, 'disabledWarnings');
  const hints = field(section, 'inlayHints');
  const server = field(section, 'terminologyServer');
  const release = field(section, 'compareWith');
  return {
    disabledWarnings: Array.isArray(disabled) ? disabled.filter((code) => typeof code === 'string') : [],
    validate: field(section, 'validate') !== false,
    downloadPackages: field(section, 'downloadPackages') !== false,
    ...(typeof server === 'string' && server.trim() !== '' && { terminologyServer: server }),
    ...(typeof release === 'string' && release.trim() !== '' && { compareWith: release.trim() }),
    inlayHints: {
      softIndexes: field(hints, 'softIndexes') !== false,
      argumentNames: field(hints, 'argumentNames') !== false,
    },
  };
}
