// The server in a browser: dist/web/server.js, which the client starts as a web worker.
import { BrowserMessageReader, BrowserMessageWriter, createConnection } from 'vscode-languageserver/browser';
import type { DataVersion } from '../../hosts/web/data-source';
import { webHost } from '../../hosts/web/host';
import { indexedDatabase } from '../../hosts/web/storage';
import type { ElementNames } from '../../workspace/packages/built-in';
import { HostMethod, hostOptionsOf } from '../host-protocol';
import { serveOn } from './serve';

/** The bundler fills these in. */
declare const DATA_VERSION: DataVersion;
declare const ELEMENT_NAMES: ElementNames | null;
declare const MANUAL_PAGES: Record<string, string>;

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };
declare const self: EventTarget;

serveOn({
  connect: (options) =>
    createConnection(new BrowserMessageReader(self), new BrowserMessageWriter(self), options),

  async hostFor(params, connection) {
    const host = await webHost({
      database: indexedDatabase(),
      readBlob: (blob) => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob)),
      dataVersion: DATA_VERSION,
      elementNames: ELEMENT_NAMES ?? undefined,
      fetchData: (name) => connection.sendRequest(HostMethod.readData, { name }),
      manual: MANUAL_PAGES,
      packageRegistry: hostOptionsOf(params).packageRegistry,
      onTrouble: (trouble) =>
        void connection.sendNotification(HostMethod.browserTrouble, { trouble: trouble ?? null }),
    });
    connection.onRequest(HostMethod.clearStorage, () => host.files.clear());
    return host;
  },

  onUncaught(report) {
    for (const type of ['error', 'unhandledrejection'])
      self.addEventListener(type, (event: Event & { error?: unknown; reason?: unknown }) => {
        // The client would take it for a broken connection.
        event.preventDefault();
        report(event.error ?? event.reason);
      });
  },
});
