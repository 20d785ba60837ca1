// How the service reaches servers. A browser's `fetch` is enough to implement it.

export interface HttpRequest {
  readonly method?: 'GET' | 'POST';
  readonly headers: Record<string, string>;
  readonly body?: string;
  readonly redirect: 'follow' | 'manual';
  readonly signal: AbortSignal;
}

export interface HttpResponse {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  /** With any `Content-Encoding` undone. */
  readonly body: ReadableStream<Uint8Array> | null;
}

/** Where no answer comes, it rejects with an error that names the cause, and may have a `code` such as ENOTFOUND. */
export type Fetch = (url: string, request: HttpRequest) => Promise<HttpResponse>;

export interface ConnectOptions {
  /** Ends every connection that the requests have opened. */
  readonly closed: AbortSignal;
  /** Plain HTTP does not go through a proxy. */
  readonly isHttpDirect?: boolean;
}

export interface Network {
  connect(options: ConnectOptions): Fetch;
}
