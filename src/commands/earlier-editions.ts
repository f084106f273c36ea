import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { storedCause } from "../config/causes.js";
import { AUDIT_FOLDER, type Config, DEFAULT_DISCLOSURE } from "../config/config.js";
import { localPath } from "../config/load.js";
import type { EarlierEdition } from "../disclosure/figures/earlier-edition.js";
import { isFile } from "../io/files.js";
import { decodeText } from "../io/text.js";
import { filterLabels } from "../model/filter.js";
import { readPublished } from "../store/published.js";
import { listReleases } from "../store/release-store.js";
import { snapshotOfRelease } from "../store/snapshot.js";
import { schemaIn } from "../store/stored-schema.js";

/** In the audit's folder: the alternatives of the last edition that was remembered, which serve all those before it too. */
export const PUBLISHED_ALTERNATIVES = "published-alternatives.csv";

/** The public editions that a reader may already hold. */
export function earlierEditions(config: Config): EarlierEdition[] {
  const published = readPublished(config);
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
      rule: manifest.disclosure ?? DEFAULT_DISCLOSURE,
      methods: manifest.methods,
      regions,
      causes: Object.entries(causes).map(([id, codes]) => storedCause(id, codes)),
      schema: schemaIn(manifest),
      codings: (internal?.manifest ?? manifest).settings.dimensions as EarlierEdition["codings"],
      cells,
      hiddenShares,
      countThen:
        workings && (({ subject, filter }) => workings.count(workings.keyOf({ subject, ...filterLabels(filter) }))?.value),
    };
  });
}

/** The alternatives that protected those editions, from this project's audit and from any beside the folders that it lists. */
export function earlierAlternatives({ folder, published }: Config): string[] {
  const projects = new Set([folder, ...published.map((typed) => dirname(localPath(folder, typed)))]);
  const paths = [...projects].map((project) => join(project, AUDIT_FOLDER, PUBLISHED_ALTERNATIVES));
  return paths.filter(isFile).map((path) => decodeText(readFileSync(path)));
}
