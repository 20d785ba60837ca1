/** What the analysis needs of `sushi-config.yaml`. */
export interface ProjectSettings {
  readonly canonical: string;
  readonly version?: string;
  readonly instanceOptions: {
    readonly setMetaProfile: 'always' | 'never' | 'inline-only' | 'standalone-only';
    readonly setId: 'always' | 'standalone-only';
    readonly manualSliceOrdering: boolean;
  };
}

export const DEFAULT_SETTINGS: ProjectSettings = {
  canonical: 'http://example.org',
  instanceOptions: { setMetaProfile: 'always', setId: 'always', manualSliceOrdering: false },
};
