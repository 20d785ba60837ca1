import assert from 'node:assert/strict';
import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import path from 'node:path';
import { proxyFor } from '../../../src/hosts/node/connections';
import { downloadPackages } from '../../../src/workspace/packages/download';
import { temporaryFolder } from './fixtures';
import { hostWith, packageArchive } from './registry';

/** Node reads certificates, but makes none. This is the least DER that it takes for localhost and 127.0.0.1. */
function selfSigned() {
  const hex = (digits) => Buffer.from(digits, 'hex');
  const der = (tag, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([
      Buffer.from(body.length < 128 ? [tag, body.length] : [tag, 0x81, body.length]),
      body,
    ]);
  };
  const list = (...parts) => der(0x30, ...parts);
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const ed25519 = list(hex('06032b6570'));
  const name = list(der(0x31, list(hex('0603550403'), der(0x0c, 'localhost'))));
  const validity = list(der(0x17, '200101000000Z'), der(0x17, '491231000000Z'));
  const address = der(0xa3, list(list(hex('0603551d11'), der(0x04, list(hex('87047f000001'))))));
  const key = publicKey.export({ type: 'spki', format: 'der' });
  const body = list(hex('a003020102020101'), ed25519, name, validity, name, key, address);
  const certificate = list(body, ed25519, der(0x03, [0], sign(null, body, privateKey)));
  return {
    cert: new X509Certificate(certificate).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
  };
}

describe('a download from a server whose authority only the system knows', () => {
  const home = temporaryFolder();
  let registry, proxy, tunnels, before;
  const addressOf = (server) => `127.0.0.1:${server.address().port}`;

  beforeEach(async () => {
    const identity = selfSigned();
    const bundle = path.join(home.path, 'system.pem');
    fs.writeFileSync(bundle, identity.cert);
    registry = https.createServer(identity, (_request, response) => response.end(packageArchive()));
    tunnels = 0;
    proxy = http.createServer().on('connect', (_request, socket) => {
      tunnels++;
      const onward = net.connect(registry.address().port, '127.0.0.1');
      for (const each of [socket, onward]) each.on('error', () => undefined);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    await Promise.all([registry, proxy].map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
    before = process.env;
    process.env = { SSL_CERT_FILE: bundle };
  });
  afterEach(() => {
    process.env = before;
    for (const server of [registry, proxy]) server.close().closeAllConnections();
  });

  async function faultsWith(variables) {
    Object.assign(process.env, variables);
    const host = hostWith(home.path, [`https://${addressOf(registry)}`]);
    const { failures } = await downloadPackages([{ id: 'a.b', version: '1.0.0' }], host);
    return failures.map(({ message }) => message).join();
  }

  it('succeeds', async () => {
    assert.equal(await faultsWith({}), '');
  });

  it('succeeds through a proxy', async () => {
    assert.equal(await faultsWith({ HTTPS_PROXY: `http://${addressOf(proxy)}` }), '');
    assert.ok(tunnels > 0);
  });

  for (const name of ['NO_PROXY', 'no_proxy']) {
    it(`passes the proxy by for a host in ${name}`, async () => {
      const variables = { HTTPS_PROXY: `http://${addressOf(proxy)}`, [name]: '.example.org, 127.0.0.1' };
      assert.deepEqual([await faultsWith(variables), tunnels], ['', 0]);
    });
  }

  for (const [NO_PROXY, isExempt] of [
    ['packages.example.org', true],
    ['example.org', true],
    ['.example.org', true],
    ['*.example.org', true],
    ['.packages.example.org', true],
    ['other.org *', true],
    ['ample.org', false],
    ['www.packages.example.org', false],
  ]) {
    it(`takes NO_PROXY=${NO_PROXY} to ${isExempt ? 'exempt' : 'leave'} packages.example.org`, () => {
      Object.assign(process.env, { HTTPS_PROXY: 'http://proxy:1', NO_PROXY });
      assert.equal(proxyFor(new URL('https://packages.example.org/a')), isExempt ? '' : 'http://proxy:1');
    });
  }

  it('prefers HTTPS_PROXY to https_proxy, and uses no SOCKS proxy', () => {
    const proxyWith = (env) => ((process.env = env), proxyFor(new URL('https://example.org')));
    assert.deepEqual(
      [
        { HTTPS_PROXY: 'http://a:1', https_proxy: 'http://b:1' },
        { https_proxy: 'http://b:1' },
        { ALL_PROXY: 'socks5://c:1' },
      ].map(proxyWith),
      ['http://a:1', 'http://b:1', ''],
    );
  });

  it("fails where the system's certificates are turned off", async () => {
    assert.match(await faultsWith({ FSH_SYSTEM_CERTIFICATES: '0' }), /certificate/);
  });

  it('fails where the system does not know the authority either', async () => {
    assert.match(await faultsWith({ SSL_CERT_FILE: '' }), /certificate/);
  });
});
