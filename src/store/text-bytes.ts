/** Short enough that the pieces are garbage before the collector has moved them. */
const CHARACTERS_AT_ONCE = 16_384;

/** A long text, kept as UTF-8 as it grows. As strings, the lines of a report of many areas would take more memory than its figures. */
export class TextBytes {
  private readonly blocks: Buffer[] = [];
  private pending = "";

  add(text: string): void {
    this.pending += text;
    if (this.pending.length >= CHARACTERS_AT_ONCE) this.flush();
  }

  /** All of the text. Nothing can be added afterwards. */
  finish(): Buffer {
    this.flush();
    return Buffer.concat(this.blocks.splice(0));
  }

  private flush(): void {
    this.blocks.push(Buffer.from(this.pending));
    this.pending = "";
  }
}
