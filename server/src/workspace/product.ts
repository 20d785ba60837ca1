/** The bundler fills this in from package.json. */
declare const PRODUCT_VERSION: string | undefined;

export const PRODUCT = {
  name: 'fsh-language-server',
  version: typeof PRODUCT_VERSION === 'string' ? PRODUCT_VERSION : 'unbundled',
};
