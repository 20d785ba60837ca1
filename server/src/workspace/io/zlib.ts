/** The zlib format (RFC 1950). The host supplies it, since native code is several times faster than a library. */
export interface Zlib {
  deflate(bytes: Uint8Array, level: 0 | 1): Uint8Array;
  /** Throws where the data is damaged. */
  inflate(bytes: Uint8Array, dictionary?: Uint8Array): Uint8Array;
}
