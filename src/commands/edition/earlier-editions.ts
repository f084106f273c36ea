import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { storedCause } from "../../config/causes.js";
import { AUDIT_FOLDER, type Config, DEFAULT_DISCLOSURE } from "../../config/config.js";
import { localPath } from "../../config/load.js";
import type { EarlierEdition } from "../../disclosure/figures/earlier-edition.js";
import type { PublicEdition } from "../../disclosure/index.js";
import { isFile } from "../../io/files.js";
import { writeFolder } from "../../io/folder/write.js";
import { decodeText } from "../../io/text.js";
import { filterLabels } from "../../model/filter.js";
import { keyedBy } from "../../report/area/keys.js";
import type { Report } from "../../report/model.js";
import { RESULTS } from "../../store/format.js";
import type { Manifest } from "../../store/manifest.js";
import { type PublishedEdition, rememberEdition } from "../../store/published.js";
import { listReleases } from "../../store/release-store.js";
import { snapshotOfRelease } from "../../store/snapshot.js";
import { schemaIn } from "../../store/stored-schema.js";

/** In the audit's folder: the alternatives of the last edition that was remembered, which serve all those before it too. */
export const PUBLISHED_ALTERNATIVES = "published-alternatives.csv";

/** The public editions that a reader may already hold. */
export function earlierEditions(config: Config, published: readonly PublishedEdition[]): EarlierEdition[] {
  const releases = published.length > 0 ? listReleases(config.folder) : [];
  return published.map(({ name, release: number, manifest, cells, hiddenShares }) => {
    const { regions = {}, causes = {} } = manifest.settings as {
      regions?: EarlierEdition["regions"];
      causes?: Record<string, string>;
    };
    const release = releases.find((each) => each.number === number && each.year === manifest.year);
    const internal = release && snapshotOfRelease(release, config.schema);
    const workings = internal?.workings();
    return {
      name,
      year: manifest.year,
      area: manifest.area,
      rule: manifest.disclosure ?? DEFAULT_DISCLOSURE,
      methods: manifest.methods,
      regions,
      causes: Object.entries(causes).map(([id, codes]) => storedCause(id, codes)),
      schema: schemaIn(manifest),
      codings: (internal?.manifest ?? manifest).settings.dimensions as EarlierEdition["codings"],
      cells: manifest.area === undefined ? cells : underAreaKeys(manifest, cells, published),
      hiddenShares,
      results: internal?.manifest.files[RESULTS],
      countThen: workings && (({ subject, filter }) => workings.counts.find({ subject, ...filterLabels(filter) })?.value),
    };
  });
}

/** An area's figures under the jurisdiction's keys, with those of the jurisdiction that its marks were tested against. */
function underAreaKeys(
  { area, year }: Manifest,
  cells: Report["cells"],
  published: readonly PublishedEdition[],
): Report["cells"] {
  const wholes = published.filter(({ manifest }) => manifest.area === undefined && manifest.year === year).toReversed();
  const compared = [...cells.values()].flatMap(({ id, lower }) => {
    const others = lower === undefined ? [] : wholes.map((whole) => whole.cells.get(id));
    return others.find((other) => other?.lower !== undefined) ?? [];
  });
  const own = [...cells.values()].map((cell) => keyedBy(area!, cell));
  return new Map([...own, ...compared].map((cell) => [cell.id, cell]));
}

/** The alternatives that protected those editions, from this project's audit and from any beside the folders that it lists. */
export function earlierAlternatives({ folder, published }: Config): string[] {
  const projects = new Set([folder, ...published.map((typed) => dirname(localPath(folder, typed)))]);
  const paths = [...projects].map((project) => join(project, AUDIT_FOLDER, PUBLISHED_ALTERNATIVES));
  return paths.filter(isFile).map((path) => decodeText(readFileSync(path)));
}

/** The folders that hold an edition's audit and, unless it is a draft, its remembered copy. */
export interface Kept {
  readonly audit: string;
  readonly remembered?: string;
}

/** A public edition, which must be kept before it is written: none may be published and yet be unknown to the next. */
export interface Publishable extends PublicEdition {
  keep(stored: ReadonlyMap<string, string>): Promise<Kept>;
}

export async function keepAlternatives({ folder }: Config, alternatives: string): Promise<void> {
  await writeFolder(join(folder, AUDIT_FOLDER), new Map([[PUBLISHED_ALTERNATIVES, alternatives]]), { owner: "published" });
}

/** Writes the audit of the jurisdiction's edition, and remembers the edition if it is of a release. */
export async function keepEdition(config: Config, edition: PublicEdition, stored: ReadonlyMap<string, string>): Promise<Kept> {
  const audit = join(config.folder, AUDIT_FOLDER);
  await writeFolder(audit, edition.audit, { owner: "audit" });
  const release = edition.report.approval.release?.number;
  if (!release) return { audit };
  const remembered = join(config.folder, rememberEdition(config.folder, release, stored));
  await keepAlternatives(config, edition.alternatives);
  return { audit, remembered };
}
