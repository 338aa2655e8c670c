// Changes to a file's bytes that may nest, and that move nothing to another line.
import type { Span } from "./points.ts";

interface Edit {
  at: number;
  /** Of two at one offset, the lower comes first. */
  rank: [number, number];
  text: string;
  removes: number;
}

export class Edits {
  private readonly edits: Edit[] = [];
  private readonly source: Buffer;

  constructor(source: Buffer) {
    this.source = source;
  }

  text([start, end]: Span): string {
    return this.source.subarray(start, end).toString();
  }

  /** Of two wraps of one span, the earlier is the outer. */
  wrap([start, end]: Span, before: string, after: string): void {
    const order = this.edits.length;
    this.edits.push(
      { at: start, rank: [this.source.length - end + 1, order], text: before, removes: 0 },
      { at: end, rank: [-start - 1, -order], text: after, removes: 0 },
    );
  }

  /** It comes after all that ends here, and before all that starts here. */
  insert(at: number, text: string): void {
    this.edits.push({ at, rank: [0, this.edits.length], text, removes: 0 });
  }

  /** No other edit may lie inside. The span's line breaks follow the text, which must allow them. */
  replace(span: Span, text: string): void {
    const breaks = this.text(span).replace(/[^\n]/g, "");
    const rank: Edit["rank"] = [Number.MAX_SAFE_INTEGER, this.edits.length];
    this.edits.push({ at: span[0], rank, text: text + breaks, removes: span[1] - span[0] });
  }

  apply(): Buffer {
    const pieces: Buffer[] = [];
    let done = 0;
    for (const edit of this.edits.toSorted((a, b) => a.at - b.at || a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1])) {
      pieces.push(this.source.subarray(done, Math.max(done, edit.at)), Buffer.from(edit.text));
      done = Math.max(done, edit.at + edit.removes);
    }
    return Buffer.concat([...pieces, this.source.subarray(done)]);
  }
}
