export interface Registry {
  readonly url: string;
  /** FHIR's registries and npm's differ in the addresses of archives and of the search. */
  readonly protocol: 'fhir' | 'npm';
  readonly token?: string;
  /** A folder with each archive as `ID-VERSION.tgz`, to be used in place of the usual address. */
  readonly archives?: string;
}

/** Where packages are downloaded from. */
export interface PackageServers {
  /** In the order in which they are tried. */
  readonly registries: readonly Registry[];
  /** The server of continuous builds. */
  readonly builds: string;
}

export const PUBLIC_SERVERS: PackageServers = {
  registries: [
    { url: 'https://packages.fhir.org', protocol: 'fhir' },
    { url: 'https://packages2.fhir.org/packages', protocol: 'fhir' },
  ],
  builds: 'https://build.fhir.org',
};
