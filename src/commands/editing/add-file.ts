// Takes a file into the project, whole or not at all.
import { randomUUID } from "node:crypto";
import { createWriteStream, readdirSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { pipeline } from "node:stream/promises";
import { VitalbookError } from "../../base/finding.js";
import { SETTINGS_NAME, STATE_FOLDER } from "../../config/config.js";
import { OTHER_DATA, READABLE } from "../../config/find-files.js";
import { isFile, isFolder, makeFolder, move, remove } from "../../io/files.js";
import { Conflict, insideProject, ownPath, setAside } from "./own-files.js";

export const MOST_GIGABYTES = 4;
const MOST_BYTES = MOST_GIGABYTES * 1e9;

/** Shapes for the maps, pictures and paragraphs. */
const BESIDE_DATA = /\.(geojson|topojson|json|png|jpe?g|gif|webp|svg|md|markdown)$/i;
const DAY_MS = 86_400_000;

/** Where a file of this name would go, and whether it would replace one. */
export interface Placing {
  readonly file: string;
  readonly exists: boolean;
}

function checkFile(file: string, size: number): void {
  const name = posix.basename(file);
  if (size > MOST_BYTES)
    throw new VitalbookError(`This file is over the limit of ${MOST_GIGABYTES} GB. Copy it into the project folder instead.`, {
      file,
    });
  if (READABLE.test(name) || BESIDE_DATA.test(name) || SETTINGS_NAME.test(file)) return;
  const remedy = OTHER_DATA.test(name)
    ? "Unpack it, or save it as CSV or .xlsx."
    : "Data can be CSV, other text, .xlsx or Parquet.";
  throw new VitalbookError(`Files of this type cannot be read. ${remedy}`, { file });
}

/** A corrected file goes where its namesake among the `present` files is, whatever the folder and the letter case. Beside it, both would count. */
export function placeFile(project: string, name: string, size: number, present: readonly string[]): Placing {
  checkFile(name, size);
  const key = (file: string): string => file.normalize().toLowerCase();
  const namesakes = [...new Set(present)].filter(
    (file) => `/${key(file)}`.endsWith(`/${key(name)}`) && isFile(join(project, file)),
  );
  const file = namesakes.find((one) => key(one) === key(name)) ?? (namesakes.length === 1 ? namesakes[0]! : name);
  return { file, exists: isFile(ownPath(project, file)) };
}

/** A part that arrived before the program was killed holds records, and is of no use. */
function removeOldParts(folder: string): void {
  for (const name of readdirSync(folder))
    if (Date.now() - statSync(join(folder, name)).mtimeMs > DAY_MS) remove(join(folder, name));
}

/** Returns where the file that it replaced is kept, if there was one. */
export async function addFile(
  project: string,
  { file, size, replace }: { readonly file: string; readonly size: number; readonly replace: boolean },
  bytes: AsyncIterable<Uint8Array>,
): Promise<string | undefined> {
  checkFile(file, size);
  const path = ownPath(project, file);
  const assertFree = (): void => {
    if (isFolder(path)) throw new VitalbookError("The project has a folder of this name. Rename the file.", { file });
    if (isFile(path) && !replace) throw new Conflict("The project has a file of this name already, and it was kept.", { file });
  };
  assertFree();
  const part = insideProject(project, join(project, STATE_FOLDER, "arriving", randomUUID()));
  makeFolder(dirname(part));
  removeOldParts(dirname(part));
  async function* counted(): AsyncGenerator<Uint8Array> {
    let received = 0;
    for await (const block of bytes) {
      if ((received += block.length) > size) break;
      yield block;
    }
    // Half a file of records would be read as a year with few events.
    if (received !== size) throw new VitalbookError("This file did not arrive whole, and was not added. Try again.", { file });
  }
  try {
    await pipeline(counted(), createWriteStream(part, { flush: true }));
    assertFree();
    const kept = isFile(path) ? setAside(project, file) : undefined;
    makeFolder(dirname(path));
    move(part, path);
    return kept;
  } finally {
    remove(part);
  }
}
