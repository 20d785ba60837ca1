// Node trusts only its own list of authorities. A proxy that inspects TLS has its own, which the system trusts.
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import tls from 'node:tls';
import { promisify } from 'node:util';

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
const UNIX_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
/** The user's store of roots shows the machine's too. */
const LIST_WINDOWS_ROOTS = `Get-ChildItem Cert:\\CurrentUser\\Root | ForEach-Object { '-----BEGIN CERTIFICATE-----'; [Convert]::ToBase64String($_.RawData, 'InsertLineBreaks'); '-----END CERTIFICATE-----' }`;

/** Node's authorities and the system's, in PEM. A store that cannot be read adds none. */
export async function allAuthorities(env: NodeJS.ProcessEnv): Promise<string[]> {
  const files = [env.NODE_EXTRA_CA_CERTS, env.SSL_CERT_FILE].flatMap((file) => file || []);
  const texts = await Promise.allSettled([...files.map((file) => readFile(file, 'utf8')), ...systemStores()]);
  const found = texts.flatMap((text) => (text.status === 'fulfilled' && text.value.match(CERTIFICATE)) || []);
  return [...new Set([...tls.rootCertificates, ...found])];
}

/** The libraries for the stores of Windows and macOS are native add-ons, which one .vsix for all systems cannot hold. */
function systemStores(): Promise<string>[] {
  // From Node 22.15 on.
  const { getCACertificates } = tls as { getCACertificates?: (store: 'system') => string[] };
  if (getCACertificates) return [Promise.resolve().then(() => getCACertificates('system').join('\n'))];
  if (process.platform === 'win32') {
    const system = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32');
    const powerShell = path.join(system, 'WindowsPowerShell', 'v1.0', 'powershell.exe');
    return [outputOf(powerShell, '-NoProfile', '-NonInteractive', '-Command', LIST_WINDOWS_ROOTS)];
  }
  if (process.platform === 'darwin')
    return [
      outputOf('/usr/bin/security', 'find-certificate', '-a', '-p', '/Library/Keychains/System.keychain'),
    ];
  return UNIX_BUNDLES.map((file) => readFile(file, 'utf8'));
}

async function outputOf(program: string, ...args: string[]): Promise<string> {
  const options = { timeout: 20_000, maxBuffer: 32 * 1024 * 1024, windowsHide: true };
  return (await promisify(execFile)(program, args, options)).stdout;
}
