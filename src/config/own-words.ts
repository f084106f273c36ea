// The words in report.yaml. All its text counts, unless it is named here as something else, so a new setting is covered from the start.
import type { Settings } from "./settings.js";

/** What to count and how, which the figures vouch for. Then the looks, and the names of files. */
const NOT_WORDS = new Set([
  ..."sources area_names unmatched_areas method standard interval reliability trend regions topics disclosure".split(" "),
  ..."chapters omit order color colour paper map logo foreword".split(" "),
]);

/** The same, in the declaration of a table, a dimension, a measure, a dataset, a cause or a file of outside figures. */
const NOT_WORDS_OF_ENTRY = new Set([
  ..."id chapter measures rows columns where categories period percent_over intervals".split(" "),
  ..."of column bands unknown codes within among since numerator denominator mean ages icd10 mentions".split(" "),
  ..."file sheet area standard decimal better".split(" "),
]);

type Entry = Readonly<Record<string, unknown>>;

function textIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textIn) : [];
}

/** An entry of a list goes by its name and not its place, so that moving it changes no word. */
function nameOf({ id, name, measures, rows, columns, where, period }: Entry): string {
  if (!Array.isArray(rows)) return String(name ?? "");
  const limits = [...textIn(where), ...Object.values(typeof period === "string" ? [period] : (period ?? []))];
  return String(id ?? [`${textIn(measures).join(", ")} by ${textIn([rows, columns]).join(", ")}`, ...limits].join(", "));
}

/** Each setting that holds words, as `title` or `tables.by-shift.notes`, with its text. The foreword may be a file, and is read apart. */
export function wordsInSettings(settings: Settings): Map<string, string> {
  const words = new Map<string, string>();
  const add = (path: readonly string[], value: unknown): void => {
    const name = path.filter(Boolean).join(".");
    for (const text of textIn(value)) words.set(name, words.has(name) ? `${words.get(name)}\n\n${text}` : text);
  };
  for (const [setting, value] of Object.entries(settings).filter(([name]) => !NOT_WORDS.has(name))) {
    if (typeof value !== "object") add([setting], value);
    else
      for (const [id, entry] of Object.entries(value) as [string, Entry][]) {
        if (typeof entry !== "object") add([setting], entry);
        else
          for (const [part, inner] of Object.entries(entry))
            if (!NOT_WORDS_OF_ENTRY.has(part)) add([setting, Array.isArray(value) ? nameOf(entry) : id, part], inner);
      }
  }
  return words;
}
