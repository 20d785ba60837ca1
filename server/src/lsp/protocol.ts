// What the server and its VS Code client say to each other beyond LSP. The client imports this file,
// so it holds only types and names.
import type { Position, Range } from 'vscode-languageserver-types';
import type { BuiltJson, ItemKey } from '../features/common/built-json-types';
import type { ElementNode, ElementTree } from '../features/element-node';
import type { NewExample } from '../features/new-example/types';
import type { Continuation } from '../features/rule-continuation';

export type { Preview, PreviewParams, PreviewSourceParams } from '../features/common/preview-types';

export const SETTINGS_SECTION = 'fshLanguageServer';
/** The scheme of the read-only documents that show a package's definitions. */
export const DEFINITION_SCHEME = 'fsh-definition';

/** The client's command behind a lens. Its argument is a list of `ShownExample`. */
export const SHOW_EXAMPLES = `${SETTINGS_SECTION}.showExamples`;
/** The client's command behind a code action. Its argument is `PositionParams`. */
export const CREATE_EXAMPLE = `${SETTINGS_SECTION}.createExample`;

export const Method = {
  /** Client to server, with no parameters: the user now trusts the workspace. */
  trustGranted: 'fsh/trustGranted',
  /** Server to client: `StatusParams`. */
  status: 'fsh/status',
  /** `DownloadParams` → `DownloadResult`. */
  downloadDependencies: 'fsh/downloadDependencies',
  /** `PositionParams` → `ExpandedFsh | null`. */
  expandedFsh: 'fsh/expandedFsh',
  /** `ElementTreeParams` → `ElementTree | null`. */
  elementTree: 'fsh/elementTree',
  /** `PositionParams` → `string | null`. */
  documentationUrl: 'fsh/documentationUrl',
  /** `DefinitionTextParams` → `string | null`. */
  definitionText: 'fsh/definitionText',
  /** `PositionParams` → `ItemAt | null`. */
  itemAt: 'fsh/itemAt',
  /** `NewGuideParams` → `NewGuideResult`. */
  newGuide: 'fsh/newGuide',
  /** `PositionParams` → `NewExample | null`. */
  newExample: 'fsh/newExample',
  /** `BuiltJsonParams` → `BuiltJson | null`. */
  builtJson: 'fsh/builtJson',
  /** `PreviewParams` → `Preview | null`. */
  preview: 'fsh/preview',
  /** `PreviewSourceParams` → `Location | null`. */
  previewSource: 'fsh/previewSource',
  /** `RulesBehindParams` → `Location[] | null`. */
  rulesBehind: 'fsh/rulesBehind',
  /** Server to client, with no parameters → the `terminologyServer` of the user's own settings, or null. */
  usersTerminologyServer: 'fsh/usersTerminologyServer',
  /** Server to client: `PositionParams`. Completion there would now give what a search has found. */
  codesFound: 'fsh/codesFound',
  /** Client to server: `CursorParams`. Only with the option `reportsCursor`. */
  cursorMoved: 'fsh/cursorMoved',
  /** Server to client: `PositionParams`. The cursor has come to a snippet's gap that completion can fill. */
  gapReached: 'fsh/gapReached',
  /** Client to server: `{ uri }`. The document may stay open, but the client no longer pulls its diagnostics. */
  tabClosed: 'fsh/tabClosed',
  /** Server to VS Code, with no parameters: the guides are checked after a change, so views may be out of date. */
  checked: 'fsh/checked',
  /** `ContinueRuleParams` → `Continuation | null`. */
  continueRule: 'fsh/continueRule',
  /** `{ id }` → what is wrong with it as the id of a new guide, or null. */
  checkGuideId: 'fsh/checkGuideId',
  /** `ConvertToFshParams` → `FshConversion`. */
  convertToFsh: 'fsh/convertToFsh',
  /** `PasteAsFshParams` → `FshConversion | null`. */
  pasteAsFsh: 'fsh/pasteAsFsh',
} as const;

export interface InitializationOptions {
  /** Nothing is downloaded in an untrusted workspace. The default is true. */
  readonly trusted?: boolean;
  /** The client shows `DEFINITION_SCHEME` documents, by asking `fsh/definitionText`. */
  readonly definitionScheme?: boolean;
  /** The client has VS Code's commands that open a list, and its snippet transforms. */
  readonly vsCode?: boolean;
  /** The client sends `fsh/cursorMoved`, and wants its pulls without the diagnostics of an unfinished line. */
  readonly reportsCursor?: boolean;
}

export interface Settings {
  readonly disabledWarnings: readonly string[];
  readonly validate: boolean;
  readonly downloadPackages: boolean;
  /** Absent where there is none. */
  readonly terminologyServer?: string;
  /** The release whose breaking changes get hints. Absent where there is none. */
  readonly compareWith?: string;
  readonly inlayHints: { readonly softIndexes: boolean; readonly argumentNames: boolean };
}

export interface PackageStatus {
  readonly id: string;
  readonly version: string;
  readonly state: 'built-in' | 'loaded' | 'missing' | 'damaged';
}

export interface ProjectStatus {
  /** The URI of the folder that holds the guide's configuration, or of a lone file. */
  readonly root: string;
  readonly fhirVersion: string;
  readonly packages: readonly PackageStatus[];
  /** What the server is doing for this project, in words for the user. */
  readonly busy?: string;
  /** Why a package that is missing could not be downloaded. */
  readonly downloadFailure?: string;
  /** How many findings an fsh-ignore comment or the baseline leaves out. */
  readonly accepted?: number;
}

export interface TerminologyStatus {
  /** Absent where the setting is no address. */
  readonly address?: string;
  /** Why it is not in use, as a clause. */
  readonly obstacle?: string;
  /** Why its requests fail, as a clause. */
  readonly fault?: string;
}

export interface StatusParams {
  /** Absent where the settings name no terminology server. */
  readonly terminology?: TerminologyStatus;
  readonly projects: readonly ProjectStatus[];
}

export interface DownloadParams {
  /** Any file of the guide. Without it, every guide's dependencies are downloaded. */
  readonly uri?: string;
}

export interface DownloadResult {
  readonly message: string;
}

export interface PositionParams {
  readonly textDocument: { readonly uri: string };
  readonly position: Position;
}

export interface CursorParams {
  /** Absent when the cursor is in no FSH file. */
  readonly cursor?: { readonly uri: string; readonly version: number; readonly selection: Range };
}

export interface ContinueRuleParams {
  /** The end of the text before the line break. It is sent because the document may have changed since. */
  readonly before: string;
}

export interface ExpandedFsh {
  readonly name: string;
  readonly text: string;
}

export interface ElementTreeParams extends PositionParams {
  /** The ids of the nodes that lead to the one whose children are wanted. Without it, the top level. */
  readonly path?: string[];
}

export type { ElementNode, ElementTree };

export type { BuiltJson, Continuation, NewExample };

export interface BuiltJsonParams extends PositionParams {
  /** The item to stay with, where the one at the cursor gives no resource. */
  readonly shown?: ItemKey;
  /** Give a StructureDefinition its snapshot in place of its differential. */
  readonly snapshot?: boolean;
}

export interface RulesBehindParams {
  readonly item: ItemKey;
  /** In the item's JSON. */
  readonly position: Position;
  /** That JSON has the snapshot. */
  readonly snapshot?: boolean;
}

export interface ShownExample {
  readonly name: string;
  readonly uri: string;
  readonly range: Range;
  readonly outcome: 'passes' | 'fails' | 'fails on purpose';
}

export interface DefinitionTextParams {
  readonly uri: string;
}

export interface ItemAt {
  readonly name: string;
  /** The item's keyword, such as `Profile`. */
  readonly kind: string;
  readonly id: string;
  readonly resourceType?: string;
  /** The URI of the folder that holds the guide's configuration. A lone file has none. */
  readonly projectRoot?: string;
}

export interface NewGuideParams {
  /** Of the folder. */
  readonly uri: string;
  readonly id?: string;
  readonly canonical?: string;
  readonly fhirVersion?: string;
}

export interface NewGuideResult {
  /** URIs. */
  readonly written: readonly string[];
  /** The files that were there already, by their paths from the folder. */
  readonly kept: readonly string[];
}

export interface ConvertToFshParams {
  /** Resources in JSON or XML, with their texts as the editor has them. */
  readonly files: readonly { readonly uri: string; readonly text: string }[];
}

export interface PasteAsFshParams extends PositionParams {
  /** A resource in JSON or XML. */
  readonly text: string;
}

export type { FshConversion } from '../features/common/conversion-types';
