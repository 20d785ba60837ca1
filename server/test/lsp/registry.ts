import { once } from 'node:events';
import http from 'node:http';
import { create } from 'tar';
import { folder, packageFiles } from './fixture';

/** A registry on this machine with one package, example.base 1.0.0, which defines the profile `Core`. */
export async function startRegistry() {
  const archive = create({ cwd: folder(packageFiles('example.base', '1.0.0')), gzip: true, sync: true }, [
    'package',
  ]).read();
  const server = http.createServer((request, response) => {
    registry.requests.push(request.url);
    if (request.url === '/example.base') {
      const versions = { '1.0.0': { dist: { tarball: `${registry.env.FPL_REGISTRY}/base.tgz` } } };
      response.setHeader('content-type', 'application/json');
      response.end(JSON.stringify({ name: 'example.base', 'dist-tags': { latest: '1.0.0' }, versions }));
    } else if (request.url !== '/base.tgz') {
      response.writeHead(404).end();
    } else if (registry.stalls) {
      response.writeHead(200, { 'content-length': archive.length }).write(archive.subarray(0, 20));
    } else {
      response.end(archive);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const registry = {
    requests: [],
    stalls: false,
    env: { FSH_OFFLINE: undefined, FPL_REGISTRY: `http://127.0.0.1:${server.address().port}` },
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
  return registry;
}
