import { isAscii } from "node:buffer";
import { createRequire } from "node:module";
import { VitalbookError } from "../base/finding.js";

/** The two libraries take 0.2 seconds to start, so they are loaded only when some text needs them. */
const require = createRequire(import.meta.url);

/** What Excel, Notepad and PowerShell save. Allowing more would make the guess on a short name unreliable. */
const ENCODINGS = ["utf-8", "windows-1252", "utf-16", "utf-16-le", "utf-16-be"];

/**
 * Turns bytes into text, without any byte-order mark. The encoding is detected unless it is given, by any of its names in the
 * WHATWG Encoding Standard.
 */
export function decodeText(bytes: Buffer, encoding?: string): string {
  const name = encoding ?? detectEncoding(bytes);
  if (name === null) throw new VitalbookError("This is not text in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.");
  if (!encoding && name === "ascii") return bytes.toString("ascii");
  const decoder = decoderFor(name);
  return decoder.write(bytes) + (decoder.end() ?? "");
}

/** The encoding's name in lower case, or null if the bytes are not text. */
export function detectEncoding(bytes: Buffer): string | null {
  // Zero bytes are in the ASCII range, but UTF-16 is full of them.
  const hasZeros = bytes.includes(0);
  if (!hasZeros && isAscii(bytes)) return "ascii";
  // Leading ASCII is no evidence, and the library would take "BMI" for the start of a bitmap. The spaces tell it that a
  // last letter such as "à" is whole, and not half of a UTF-8 sequence.
  const sample = Buffer.concat([bytes.subarray(hasZeros ? 0 : bytes.findIndex((byte) => byte > 0x7f)), Buffer.from("  ")]);
  const { detect } = require("jschardet") as typeof import("jschardet");
  return detect(sample, { detectEncodings: ENCODINGS }).encoding?.toLowerCase() ?? null;
}

/** Converts a file to UTF-8 block by block. */
export async function* toUtf8(blocks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = decoderFor(encoding);
  for await (const block of blocks) yield Buffer.from(decoder.write(block));
}

/** iconv-lite decodes what can be detected. A user may name others that only Node knows, such as "x-mac-cyrillic". */
function decoderFor(encoding: string): { write(bytes: Buffer): string; end(): string | undefined } {
  if (ENCODINGS.includes(encoding)) return (require("iconv-lite") as typeof import("iconv-lite")).getDecoder(encoding as "utf-8");
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}
