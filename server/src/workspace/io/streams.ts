/** Safari cannot iterate a stream itself. A stream that is not read to its end is cancelled. */
export function chunksOf<Chunk>(stream: ReadableStream<Chunk> | null): AsyncGenerator<Chunk> {
  // Locked at once: undici cancels a body that is not, when its response is garbage collected.
  return chunksFrom(stream?.getReader());
}

async function* chunksFrom<Chunk>(
  reader: ReadableStreamDefaultReader<Chunk> | undefined,
): AsyncGenerator<Chunk> {
  if (!reader) return;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

export function streamOf<Chunk>(chunks: AsyncGenerator<Chunk>): ReadableStream<Chunk> {
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: () => void chunks.return(undefined).catch(() => undefined),
  });
}

export function concatenated(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

export async function bytesIn(chunks: AsyncIterable<Uint8Array>, mostBytes = Infinity): Promise<Uint8Array> {
  const all: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > mostBytes) throw new Error('its answer is too long');
    all.push(chunk);
  }
  return concatenated(all);
}

/** A server's answer, read as UTF-8. */
export async function textIn(chunks: AsyncIterable<Uint8Array>, mostBytes: number): Promise<string> {
  return new TextDecoder().decode(await bytesIn(chunks, mostBytes));
}

/** Undefined where the text is not JSON. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
