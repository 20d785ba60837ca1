import type { Network } from '../../workspace/io/network';
import { PUBLIC_SERVERS, type PackageServers } from '../../workspace/packages/servers';

/** A browser tells a page neither which of the two it was, nor anything else. */
const REFUSED = 'it is down, or refuses web pages (CORS)';

export const WEB_NETWORK: Network = {
  connect:
    ({ closed }) =>
    async (url, request) => {
      const signal = AbortSignal.any([closed, request.signal]);
      const response = await fetch(url, { ...request, signal, credentials: 'omit' }).catch(
        (error: unknown) => {
          throw signal.aborted ? error : new Error(REFUSED, { cause: error });
        },
      );
      if (response.type === 'opaqueredirect')
        throw new Error('it redirects, and the browser does not say where to');
      return response;
    },
};

/** A private registry has no fallback. */
export function packageServersOf(registry: string | undefined): PackageServers {
  if (registry) return { ...PUBLIC_SERVERS, registries: [{ url: registry, protocol: 'npm' }] };
  const [first, second] = PUBLIC_SERVERS.registries;
  // At its usual address, packages2.fhir.org sends the CORS header twice, which browsers reject.
  return {
    ...PUBLIC_SERVERS,
    registries: [first, { ...second, archives: new URL('/web', second.url).href }],
  };
}
