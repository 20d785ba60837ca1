// Runs SUSHI on a guide, in a process of its own, and writes nothing into the guide.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import { isOffline } from '../../server/src/hosts/node/offline';
import { findSushi } from './install';
import { startRegistryStub } from './registry-stub';

/** `file` is relative to the guide, with forward slashes. Lines count from 1. */
export interface Lines {
  readonly file: string;
  readonly line: number;
  readonly endLine: number;
}

export interface SushiMessage {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly phase: keyof SushiRun['ms'];
  /** Where it stands, then the `insert` that brought that rule in. SUSHI gives some messages no place. */
  readonly places: readonly Lines[];
}

export interface SushiRun {
  readonly version: string;
  readonly messages: readonly SushiMessage[];
  /** Without the time that SUSHI takes to start, to write files and to assemble the guide's pages. */
  readonly ms: Readonly<Record<'parse' | 'packages' | 'export', number>>;
}

/** `sushi` is the path of a SUSHI to use in place of the pinned one. */
export async function runSushi(guide: string, { sushi }: { sushi?: string } = {}): Promise<SushiRun> {
  const folder = findSushi(sushi);
  const stub = isOffline() ? await startRegistryStub(os.homedir()) : undefined;
  const offline = stub && {
    FPL_REGISTRY: stub.url,
    FPL_REGISTRY_TOKEN: undefined,
    HTTPS_PROXY: undefined,
    NO_PROXY: '*',
    no_proxy: '*',
    npm_config_no_proxy: '*',
  };
  try {
    const worker = fork(
      path.join(__dirname, 'worker.cjs'),
      [folder, path.resolve(guide), stub ? 'offline' : 'online'],
      {
        env: { ...process.env, ...offline },
        // A TypeScript loader would slow down SUSHI's own imports.
        execArgv: [],
        stdio: ['ignore', 2, 2, 'ipc'],
      },
    );
    let answer: SushiRun | { failure: string } | undefined;
    worker.on('message', (message) => (answer = message as typeof answer));
    const [status, signal] = await once(worker, 'close');
    if (!answer) throw new Error(`SUSHI ended with ${signal ?? `status ${status}`} before it was done.`);
    if ('failure' in answer) throw new Error(`SUSHI could not build ${guide}: ${answer.failure}`);
    return answer;
  } finally {
    stub?.close();
  }
}
