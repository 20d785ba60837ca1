import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { nodeHost } from '../../../src/hosts/node/host';

/** A host whose public servers are these. The first also has the continuous builds. */
export function hostWith(home, urls, env: NodeJS.ProcessEnv = {}) {
  const host = nodeHost({ home, env });
  const registries = urls.map((url) => ({ url, protocol: 'fhir' }));
  const packageServers = {
    registries: env.FPL_REGISTRY ? host.packageServers.registries : registries,
    builds: urls[0],
  };
  return { ...host, packageServers };
}

/** A gzipped tar file. A content of `{ linkTo }` makes a symbolic link. */
export function archive(entries) {
  const blocks = Object.entries(entries).flatMap(([path, content]) => {
    const { linkTo: link } = content as { linkTo?: string };
    const body = Buffer.from(link ? '' : typeof content === 'string' ? content : JSON.stringify(content));
    const header = Buffer.alloc(512);
    new Header({
      path,
      size: body.length,
      mode: 0,
      type: link ? 'SymbolicLink' : 'File',
      linkpath: link,
    }).encode(header);
    return [header, body, Buffer.alloc((512 - (body.length % 512)) % 512)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

export function packageArchive(manifest = {}, entries = {}) {
  return archive({ 'package/package.json': { name: 'a.b', version: '1.0.0', ...manifest }, ...entries });
}

/** A server on 127.0.0.1 for each test of the enclosing suite. A route is a body, a status or a handler. */
export function localServer() {
  const state = {
    url: '',
    routes: {} as Record<string, unknown>,
    requests: [] as { url?: string; authorization?: string }[],
  };
  let server: http.Server;
  beforeEach(async () => {
    Object.assign(state, { routes: {}, requests: [] });
    server = http.createServer((request, response) => {
      state.requests.push({ url: request.url, authorization: request.headers.authorization });
      const route = state.routes[request.url ?? ''] ?? 404;
      if (typeof route === 'function') route(response);
      else if (typeof route === 'number') response.writeHead(route).end();
      else response.end(Buffer.isBuffer(route) ? route : JSON.stringify(route));
    });
    // As a proxy it notes where a client wants to go, and takes it nowhere.
    server.on('connect', (request, socket) => {
      state.requests.push({ url: `CONNECT ${request.url}` });
      socket.on('error', () => undefined).end('HTTP/1.1 502 Bad Gateway\r\n\r\n');
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    state.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  afterEach((done) => {
    server.close(done);
    server.closeAllConnections();
  });
  return state;
}

/** Sends HTTPS to a dead end, so that no fault can make a test reach a public server. */
export function deadEndProxy() {
  const proxy = localServer();
  let before: NodeJS.ProcessEnv;
  beforeEach(() => {
    before = process.env;
    process.env = { ...before, HTTPS_PROXY: proxy.url };
  });
  afterEach(() => void (process.env = before));
  return proxy;
}
