// SUSHI asks a registry what `latest` means, even for a cached package. This one answers from the cache and serves no files.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { nodeHost } from '../../server/src/hosts/node/host';
import { compareVersions } from '../../server/src/workspace/packages/versions';

export async function startRegistryStub(home: string): Promise<{ url: string; close(): void }> {
  const cached = nodeHost({ home }).packages.cache.list();
  const server = http.createServer((request, response) => {
    const versions = cached
      .filter(({ id, version }) => request.url === `/${id}` && /^\d/.test(version))
      .map(({ version }) => version)
      .sort(compareVersions);
    // A kept-alive socket would time out while SUSHI indexes a package, and the next request would fail.
    response.writeHead(versions.length > 0 ? 200 : 404, {
      'content-type': 'application/json',
      connection: 'close',
    });
    response.end(
      JSON.stringify({
        'dist-tags': { latest: versions.at(-1) },
        versions: Object.fromEntries(versions.map((version) => [version, {}])),
      }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}
