// Completion of package ids and versions under `dependencies`.
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CompletionItemKind, type CompletionList } from 'vscode-languageserver-types';
import { stringify } from 'yaml';
import { releaseOfVersion } from '../../guide/config/fhir-version';
import type { DownloadHost } from '../packages/download';
import { isValidRequest } from '../packages/cache';
import { BUILT_IN_PACKAGES, type PackageRequest } from '../packages/catalog';
import { compareVersions } from '../packages/versions';
import type { Span } from '../../guide/config/configuration';
import { packageIdOf } from '../../guide/config/dependencies';
import { WELL_KNOWN_PACKAGES } from './well-known';
import { parseYaml, type YamlValue } from '../../guide/config/yaml';

const WORD_CHARACTER = /[\w.@/$+-]/;
/** Stands for the word at the cursor, so that even an empty one has a node in the tree. */
const MARK = 'CURSOR__';
const MIN_SEARCH_LENGTH = 3;
const REGISTRY_WAIT_MS = 2000;

export interface CompletionOptions {
  readonly host: DownloadHost;
  readonly online: boolean;
}

interface IdPlace {
  readonly kind: 'id';
  readonly declared: readonly string[];
  /** Absent where the configuration names no FHIR version that is known. */
  readonly release?: string;
}

type Place = IdPlace | { readonly kind: 'version'; readonly id: string };

/** Labels with their details, the best first. */
type Candidates = Map<string, string>;

export async function completeDependencies(
  text: string,
  offset: number,
  options: CompletionOptions,
): Promise<CompletionList> {
  const word = wordAt(text, offset);
  const [before, after] = [text.slice(0, word.start), text.slice(word.end)];
  // A key that is still being typed has no colon yet.
  const asWritten = placeOfMark(before + MARK + after);
  const place = asWritten ?? placeOfMark(`${before}${MARK}: ${after}`);
  if (!place) return { isIncomplete: false, items: [] };

  const isId = place.kind === 'id';
  const candidates = isId
    ? await packageIds(text.slice(word.start, offset), place, options)
    : await versions(place.id, options);
  const isQuoted = /["']$/.test(before);
  const written = (label: string): string => {
    const scalar = isQuoted ? label : stringify(label).trimEnd();
    return isId && !isQuoted && !/^[ \t]*:/.test(after) ? `${scalar}: ` : scalar;
  };
  const document = TextDocument.create('', 'yaml', 0, text);
  const range = { start: document.positionAt(word.start), end: document.positionAt(word.end) };
  return {
    // A registry's answer depends on what has been typed.
    isIncomplete: isId && options.online,
    items: [...candidates].map(([label, detail], rank) => ({
      label,
      detail,
      kind: isId ? CompletionItemKind.Module : CompletionItemKind.Value,
      sortText: String(rank).padStart(5, '0'),
      textEdit: { range, newText: written(label) },
    })),
  };
}

function wordAt(text: string, offset: number): Span {
  let [start, end] = [offset, offset];
  while (start > 0 && WORD_CHARACTER.test(text[start - 1])) start--;
  while (end < text.length && WORD_CHARACTER.test(text[end])) end++;
  return { start, end };
}

function placeOfMark(text: string): Place | undefined {
  const isMark = (value: YamlValue): boolean => value.text === MARK;
  const { root } = parseYaml(text);
  const members = root.get('dependencies').members();
  const fhirVersion = root.get('fhirVersion');
  const release = [fhirVersion, ...fhirVersion.items()]
    .map((one) => releaseOfVersion(one.text ?? ''))
    .find(Boolean);
  for (const { key, value } of members) {
    if (isMark(key))
      return { kind: 'id', release, declared: members.map((member) => packageIdOf(member.key.text ?? '')) };
    // A word on a line of its own below the id is the start of a key of the long form.
    const isShortForm = isMark(value) && !text.slice(key.span.end, value.span.start).includes('\n');
    if (key.text && (isShortForm || isMark(value.get('version'))))
      return { kind: 'version', id: packageIdOf(key.text) };
  }
  return undefined;
}

/** The first detail given for a label stays. */
function gather(entries: (readonly [string, string])[]): Candidates {
  const candidates: Candidates = new Map();
  for (const [label, detail] of entries) if (!candidates.has(label)) candidates.set(label, detail);
  return candidates;
}

function localPackages({ packages }: DownloadHost): (PackageRequest & { detail: string })[] {
  return [
    ...BUILT_IN_PACKAGES.map((each) => ({ ...each, detail: 'built in' })),
    ...packages.cache.list().map((each) => ({ ...each, detail: 'in the package cache' })),
  ];
}

/** An id such as `hl7.terminology.r5` or `hl7.fhir.r4.examples` names its release. R4B guides also use R4's packages. */
function isForRelease(id: string, release: string | undefined): boolean {
  const named = /\.(r\d+b?)(?:\.(?:examples|expansions|elements|search|corexml))?$/.exec(id)?.[1];
  if (named === undefined || release === undefined || named === release) return true;
  return release === 'r4b' && named === 'r4' && !id.includes('.xver-');
}

async function packageIds(
  typed: string,
  { declared, release }: IdPlace,
  options: CompletionOptions,
): Promise<Candidates> {
  const published =
    typed.length < MIN_SEARCH_LENGTH ? [] : await askRegistry('searchPackages', typed, options);
  const entries = [
    ...localPackages(options.host).map(
      ({ id, detail }) => [id, WELL_KNOWN_PACKAGES.get(id) ?? detail] as const,
    ),
    ...WELL_KNOWN_PACKAGES,
    ...published.map((id) => [id.toLowerCase(), 'in the registry'] as const),
  ];
  // The core package comes from `fhirVersion`.
  const isOffered = (id: string): boolean => !declared.includes(id) && !/^hl7\.fhir\.r\d+b?\.core$/.test(id);
  return gather(
    entries.filter(
      ([id]) => isOffered(id) && isForRelease(id, release) && isValidRequest({ id, version: 'latest' }),
    ),
  );
}

async function versions(id: string, options: CompletionOptions): Promise<Candidates> {
  const published = isValidRequest({ id, version: 'latest' })
    ? await askRegistry('publishedVersions', id, options)
    : [];
  const known = [
    ...localPackages(options.host).flatMap((each) =>
      each.id === id ? [[each.version, each.detail] as const] : [],
    ),
    ...published
      .filter((version) => isValidRequest({ id, version }))
      .map((version) => [version, 'in the registry'] as const),
  ];
  return gather([
    ...known.sort(([a], [b]) => compareVersions(b, a)),
    ['latest', 'the newest release'],
    ['current', 'the newest continuous build'],
    ['dev', 'your own local build'],
  ]);
}

async function askRegistry(
  question: 'searchPackages' | 'publishedVersions',
  about: string,
  { online, host }: CompletionOptions,
): Promise<string[]> {
  if (!online) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and of no use offline
  const registries = require('../packages/registries') as typeof import('../packages/registries');
  return registries[question](about, host, { signal: AbortSignal.timeout(REGISTRY_WAIT_MS) });
}
