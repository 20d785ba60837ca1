import type { Network } from '../../workspace/io/network';

export const NODE_NETWORK: Network = {
  connect(options) {
    let connections: import('./connections').Connections | undefined;
    return async (url, request) => {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs need no HTTP, and it is slow to load
      const { Connections } = require('./connections') as typeof import('./connections');
      return (connections ??= new Connections(options)).fetch(url, request);
    };
  },
};
