import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { type PdfDict, type PdfValue, serialize } from "./syntax.js";

const OBJECTS_PER_STREAM = 500;

/** Writes a PDF object by object, holding only compressed bytes. Small objects are packed into object streams. */
export class PdfWriter {
  readonly #chunks: Buffer[] = [];
  #length = 0;
  /** By object number: a byte offset, or the stream that holds it. */
  readonly #places: number[] = [0];
  /** By object number: its index in that stream, or -1. */
  readonly #indexes: number[] = [-1];
  #waiting: [number: number, text: string][] = [];

  constructor() {
    this.#append("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n");
  }

  /** A number for an object that is yet to be written. */
  reserve(): number {
    this.#indexes.push(-1);
    return this.#places.push(0) - 1;
  }

  put(value: PdfValue, number: number = this.reserve()): number {
    if (this.#waiting.push([number, serialize(value)]) === OBJECTS_PER_STREAM) this.#pack();
    return number;
  }

  /** `bytes` are stored as they are. */
  putStream(dictionary: PdfDict, bytes: Buffer, number: number = this.reserve()): number {
    this.#places[number] = this.#length;
    this.#append(`${number} 0 obj\n${serialize({ ...dictionary, Length: String(bytes.length) })}\nstream\n`);
    // A copy, or the whole print that the bytes were cut from would stay in memory.
    this.#append(Buffer.from(bytes));
    this.#append("\nendstream\nendobj\n");
    return number;
  }

  putCompressed(dictionary: PdfDict, text: string | Buffer, number: number = this.reserve()): number {
    const bytes = typeof text === "string" ? Buffer.from(text, "latin1") : text;
    return this.putStream({ ...dictionary, Filter: "/FlateDecode" }, deflateSync(bytes, { level: 4 }), number);
  }

  /** The file. Its id is a hash of its contents, so the same report gets the same one. */
  finish(root: number, info: number): Buffer {
    this.#pack();
    const [number, start] = [this.reserve(), this.#length];
    this.#places[number] = start;
    const table = Buffer.alloc(7 * this.#places.length);
    this.#places.forEach((place, at) => {
      const index = this.#indexes[at]!;
      table.writeUInt8(index >= 0 ? 2 : place > 0 ? 1 : 0, 7 * at);
      table.writeUInt32BE(place, 7 * at + 1);
      table.writeUInt16BE(at === 0 ? 0xffff : Math.max(0, index), 7 * at + 5);
    });
    const hash = this.#chunks.reduce((sum, chunk) => sum.update(chunk), createHash("sha256"));
    const id = `<${hash.digest("hex").slice(0, 32)}>`;
    const size = String(this.#places.length);
    this.putCompressed({ Type: "/XRef", Size: size, W: ["1", "4", "2"], Root: root, Info: info, ID: [id, id] }, table, number);
    this.#append(`startxref\n${start}\n%%EOF\n`);
    return Buffer.concat(this.#chunks);
  }

  #append(data: string | Buffer): void {
    const bytes = typeof data === "string" ? Buffer.from(data, "latin1") : data;
    this.#chunks.push(bytes);
    this.#length += bytes.length;
  }

  #pack(): void {
    if (this.#waiting.length === 0) return;
    const stream = this.reserve();
    let [head, body] = ["", ""];
    this.#waiting.forEach(([number, text], index) => {
      [this.#places[number], this.#indexes[number]] = [stream, index];
      head += `${number} ${body.length} `;
      body += `${text}\n`;
    });
    this.putCompressed({ Type: "/ObjStm", N: String(this.#waiting.length), First: String(head.length) }, head + body, stream);
    this.#waiting = [];
  }
}
