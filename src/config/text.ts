// The one place that turns a user's file into text.
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError } from "../errors.ts";

const maxFileBytes = 4 * 1024 * 1024;
export const maxFormulae = 10_000;

/** Reads `path`, which errors call `label`. */
export async function readText(path: string, label: string): Promise<string> {
  return decodeText(await readBytes(path, label), label);
}

/** The start of a file that may be anything, as ASCII whatever its encoding; empty if it cannot be read. */
export async function peek(path: string): Promise<string> {
  try {
    if (!(await stat(path)).isFile()) return "";
    const bytes = await buffer(createReadStream(path, { end: maxFileBytes }));
    return bytes.toString("latin1").replaceAll("\0", "");
  } catch {
    return "";
  }
}

async function readBytes(path: string, label: string): Promise<Buffer> {
  try {
    const status = await stat(path);
    if (!status.isFile()) throw new InputError(`${label}: this is not a regular file.`);
    if (status.size > maxFileBytes) throw new InputError(`${label}: the file is larger than the limit of 4 MiB.`);
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`${label}: ${code === "ENOENT" ? "there is no such file" : `it cannot be read (${code})`}.`);
  }
}

/** Decodes UTF-8 or UTF-16, drops the byte-order mark and makes every line end in "\n". */
export function decodeText(bytes: Uint8Array, label: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  // A legacy code page cannot be told from its bytes, and a guess could change a name or a string.
  const bad = text.search(/[\uFFFD\0]/);
  if (bad >= 0) {
    const lines = text.slice(0, bad).split("\n");
    const place = `${label}:${lines.length}:${(lines.at(-1) ?? "").length + 1}`;
    throw new InputError(`${place}: this is not ${encoding.toUpperCase()} text. Save the file as UTF-8.`);
  }
  return text;
}

function encodingOf([first, second]: Uint8Array): string {
  // Without a mark, UTF-16 shows in the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
