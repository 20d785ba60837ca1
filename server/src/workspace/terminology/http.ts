// One request to a terminology server, through the same proxy and authorities as the package downloads.
import http from 'node:http';
import https from 'node:https';
import type { Route } from '../packages/route';
import type { Request } from './requests';

const MOST_REPLY_BYTES = 8 * 1024 * 1024;

export interface Reply {
  readonly status: number;
  /** Undefined where it is no JSON. */
  readonly json: unknown;
  readonly retryAfter?: string;
}

async function proxyAgent(): Promise<https.Agent | undefined> {
  const proxy = process.env.HTTPS_PROXY ?? process.env.https_proxy;
  return proxy ? (new (await import('https-proxy-agent')).HttpsProxyAgent(proxy) as https.Agent) : undefined;
}

async function jsonOf(response: http.IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MOST_REPLY_BYTES) throw new Error('its answer is too long');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
  } catch {
    return undefined;
  }
}

/** It follows no redirect, since the user has agreed to this address alone. */
export async function post(
  address: string,
  request: Request,
  route: Route,
  signal: AbortSignal,
): Promise<Reply> {
  const url = `${address}/${request.operation}`;
  const isSecure = url.startsWith('https:');
  const agent = isSecure ? route.agentFor(url, await proxyAgent()) : undefined;
  const headers = {
    accept: 'application/fhir+json',
    'content-type': 'application/fhir+json; charset=utf-8',
    'user-agent': 'fsh-language-server',
  };
  try {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      (isSecure ? https : http)
        .request(url, { method: 'POST', headers, agent, signal }, resolve)
        .on('error', reject)
        .end(JSON.stringify(request.body));
    });
    return {
      status: response.statusCode ?? 0,
      json: await jsonOf(response),
      retryAfter: response.headers['retry-after'],
    };
  } catch (error) {
    if (await route.learnFrom(error)) return post(address, request, route, signal);
    throw error;
  }
}
