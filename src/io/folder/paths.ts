import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** The one absolute name of a place, through any links, whether or not it exists yet. */
export function truePath(path: string): string {
  const full = resolve(path);
  try {
    return realpathSync(full);
  } catch {
    return dirname(full) === full ? full : join(truePath(dirname(full)), basename(full));
  }
}

/** Whether `path` is `folder`, or lies under it. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(truePath(folder), truePath(path));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Every file under a folder, with forward slashes. Links are listed and not followed. */
export function* filesUnder(folder: string, prefix: string = ""): Generator<string> {
  if (!existsSync(folder)) return;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) yield* filesUnder(join(folder, entry.name), `${prefix}${entry.name}/`);
    else yield `${prefix}${entry.name}`;
  }
}
