import type { Readable } from "node:stream";

/** Reads only when it is asked, unlike node:readline, so that the writer cannot run ahead and fill the memory. */
export async function* linesOf(stream: Readable): AsyncGenerator<string, void> {
  let parts: Buffer[] = [];
  const take = (): string => {
    const whole = Buffer.concat(parts);
    parts = [];
    return whole.toString();
  };
  for await (let chunk of stream as AsyncIterable<Buffer>) {
    for (let end = chunk.indexOf("\n"); end >= 0; end = chunk.indexOf("\n")) {
      parts.push(chunk.subarray(0, end));
      chunk = chunk.subarray(end + 1);
      yield take();
    }
    parts.push(chunk);
  }
}
