import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { packagePath } from "../base/package.js";
import type { Band } from "./band.js";
import { type CodeSet, parseCodes } from "./icd10.js";

/** A cause of death, or a group of them. */
export interface Cause {
  readonly id: string;
  readonly title: string;
  readonly codes: CodeSet;
  readonly parent?: string;
  /** It competes for a place among the leading causes. */
  readonly rankable?: boolean;
  /** The leaves of a list divide all deaths among them. */
  readonly leaf?: boolean;
}

export interface Standard {
  readonly id: string;
  readonly name: string;
  readonly groups: readonly (Band & { readonly population: number })[];
}

const tables = new Map<string, Record<string, string>[]>();

function referenceTable(name: string): Record<string, string>[] {
  if (!tables.has(name)) {
    const text = readFileSync(packagePath(`data/reference/${name}.csv`), "utf8");
    tables.set(name, Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data);
  }
  return tables.get(name)!;
}

type CauseList = "113" | "130-infant" | "special";
const causeLists = new Map<CauseList, readonly Cause[]>();

export function causeList(list: CauseList): readonly Cause[] {
  if (!causeLists.has(list)) {
    const causes = referenceTable(`causes-${list}`).map((row) => ({
      id: row.id!,
      title: row.title!,
      codes: parseCodes(row.icd10!)!,
      parent: row.parent || undefined,
      rankable: row.rankable === "true",
      leaf: row.leaf === "true",
    }));
    causeLists.set(list, causes);
  }
  return causeLists.get(list)!;
}

export const MATERNAL: Cause = causeList("special").find(({ id }) => id === "maternal")!;
export const ILL_DEFINED: Cause = { id: "ill-defined", title: "Ill-defined causes", codes: parseCodes("R00-R94 R96-R99")! };

/** Short names that `standard:` takes, besides the ids in standard-populations.csv. */
const STANDARD_FAMILIES = [
  { names: ["us2000", "us2000million"], id: "us2000-million-11", prefix: "us2000-million", name: "2000 US standard million" },
  { names: ["us2000census"], id: "us2000-census-11", prefix: "us2000-census", name: "2000 US standard population" },
  { names: ["us1940"], id: "us1940-million-11", prefix: "us1940", name: "1940 US standard million" },
  {
    names: ["who", "who2000", "who20002025"],
    id: "who2000-2025-million-19",
    prefix: "who",
    name: "WHO world standard (2000-2025)",
  },
  {
    names: ["european2013", "european", "esp2013", "esp"],
    id: "esp2013-19",
    prefix: "esp",
    name: "2013 European standard population",
  },
  { names: ["segi", "segi1960"], id: "segi1960-19", prefix: "segi", name: "Segi world standard (1960)" },
];

export const STANDARD_NAMES = ["us2000", "us1940", "who", "european2013", "segi"] as const;

/** A built-in standard population, by id or short name. */
export function findStandard(name: string): Standard | undefined {
  const plain = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const id = STANDARD_FAMILIES.find((family) => family.names.includes(plain))?.id ?? name.toLowerCase();
  const rows = referenceTable("standard-populations").filter((row) => row.standard === id);
  if (rows.length === 0) return undefined;
  return {
    id,
    name: STANDARD_FAMILIES.find((family) => id.startsWith(family.prefix))!.name,
    groups: rows.map((row) => ({
      from: Number(row.age_from),
      to: row.age_to ? Number(row.age_to) + 1 : Infinity,
      population: Number(row.population),
    })),
  };
}
