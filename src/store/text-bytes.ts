/** Short enough that the pieces are garbage before the collector has moved them. */
const CHARACTERS_AT_ONCE = 16_384;

/** A stored file's text. The long ones are kept as blocks of UTF-8. */
export type FileText = string | readonly Buffer[];

export function asString(text: FileText): string {
  return typeof text === "string" ? text : Buffer.concat(text).toString();
}

/** A long text, kept as UTF-8 as it grows. As strings, the lines of a report of many areas would take more memory than its figures. */
export class TextBytes {
  private readonly blocks: Buffer[] = [];
  private pending = "";

  add(text: string): void {
    this.pending += text;
    if (this.pending.length >= CHARACTERS_AT_ONCE) this.flush();
  }

  /** All of the text. Joining them would hold it twice. */
  finish(): readonly Buffer[] {
    this.flush();
    return this.blocks;
  }

  private flush(): void {
    this.blocks.push(Buffer.from(this.pending));
    this.pending = "";
  }
}
