import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

/** A registry on this machine with one package. A browser refuses its answers unless it `allowsPages`. */
export async function startRegistry(id, version, archive) {
  const server = http.createServer((request, response) => {
    registry.requests.push(request.url);
    if (registry.allowsPages) response.setHeader('access-control-allow-origin', '*');
    const versions = { [version]: { dist: { tarball: `${registry.url}/archive.tgz` } } };
    if (request.url === `/${id}`)
      response.end(JSON.stringify({ 'dist-tags': { latest: version }, versions }));
    else if (request.url === '/archive.tgz') fs.createReadStream(archive).pipe(response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const registry = {
    url: `http://127.0.0.1:${server.address().port}`,
    requests: [],
    allowsPages: true,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
  return registry;
}
