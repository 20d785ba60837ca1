import path from 'node:path';
import { uriOf } from './uris';

/** The bundler fills this in from package.json. */
declare const PRODUCT_VERSION: string | undefined;

export const PRODUCT = {
  name: 'fsh-language-server',
  version: typeof PRODUCT_VERSION === 'string' ? PRODUCT_VERSION : 'unbundled',
};

/** The page that explains each diagnostic. It ships beside the bundle's folder, so links to it work offline. */
export const DIAGNOSTICS_PAGE = uriOf(path.join(__dirname, '..', 'docs', 'diagnostics.md'));
