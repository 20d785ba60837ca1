import type { Publication } from '../../fhir/resource-store';

/** What the analysis needs of `sushi-config.yaml`. */
export interface ProjectSettings {
  readonly canonical: string;
  readonly version?: string;
  /** That of each definition which sets none. */
  readonly status: 'draft' | 'active' | 'retired' | 'unknown';
  /** No Publisher follows, so each definition gets the version here. */
  readonly isFshOnly: boolean;
  /** An extension's title and description also describe its root element. */
  readonly applyExtensionMetadataToRoot: boolean;
  readonly publication: Omit<Publication, 'canonical' | 'version' | 'status' | 'isFshOnly'>;
  readonly instanceOptions: {
    readonly setMetaProfile: 'always' | 'never' | 'inline-only' | 'standalone-only';
    readonly setId: 'always' | 'standalone-only';
    readonly manualSliceOrdering: boolean;
  };
}

export const DEFAULT_SETTINGS: ProjectSettings = {
  canonical: 'http://example.org',
  status: 'draft',
  isFshOnly: false,
  applyExtensionMetadataToRoot: true,
  publication: { parameters: {}, extensions: [] },
  instanceOptions: { setMetaProfile: 'always', setId: 'always', manualSliceOrdering: false },
};
