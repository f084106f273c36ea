import { IN_SOURCES, inYaml } from "../../config/config.js";
import type { TextRow } from "../../io/tabular/row.js";
import type { Field } from "../../model/dimension.js";
import { plainKey } from "../../model/labels.js";
import type { Job } from "../job.js";
import type { Layout } from "../layouts/layout.js";
import { type CountColumn, rolesAcross } from "./across.js";
import { placeNamed, type TableHeader } from "./header.js";
import type { Role, Roles } from "./roles.js";

/** A table's header and first rows, with the job that it is read for. */
export interface TableHead extends TableHeader {
  readonly job: Job;
  readonly roles: Roles;
  /** One name for each column. One with cells and no header is "column 3". */
  readonly headers: readonly string[];
  /** The header's last line. */
  readonly line: number;
  readonly layout?: Layout;
  /** The first rows below the header. */
  readonly sample: readonly TextRow[];
}

/** What each column of a table is. Columns are numbered from 0. */
export interface ColumnMapping extends TableHead {
  readonly labels: ReadonlyMap<Role, number>;
  /** The columns of counts. Empty when each row is one event. */
  readonly figures: readonly CountColumn[];
  /** The declared dimensions that are read from another role's column, and that role. */
  readonly derived: ReadonlyMap<Field, Role>;
  /** The columns of a death record's multiple causes, if some cause asks about them. */
  readonly multipleCauses: readonly number[];
  /** Named columns that are neither labels nor figures. */
  readonly ignored: readonly number[];
}

/** The mapping so far, as the rules in this folder see it. Only map-columns.ts adds to it. */
export interface PartialMapping extends TableHead {
  /** The column of each role, and of `count`. */
  readonly chosen: ReadonlyMap<Role, number>;
  /** The columns that report.yaml does not name. */
  readonly free: readonly number[];
  readonly fail: (message: string) => never;
  readonly warn: (message: string, column: string) => void;
}

/** Whether a role has a column, or runs across the top. */
export function hasRole({ labels, figures }: ColumnMapping, ...roles: Role[]): boolean {
  return roles.some((role) => labels.has(role) || rolesAcross(figures).includes(role));
}

export function isUnheaded({ stacks }: TableHeader, column: number): boolean {
  return !stacks[column]?.some(Boolean);
}

export function columnNamed(headers: readonly string[], name: string): number | undefined {
  const places = [headers.indexOf(name), headers.map(plainKey).indexOf(plainKey(name)), placeNamed(name) ?? -1];
  return places.find((column) => column >= 0 && column < headers.length);
}

/** The end of a remedy for a column that may or may not be the one called `name`. */
export function nameOrIgnore(name: string, header: string): string {
  return `say "columns: { ${name}: ${inYaml(header)} }" ${IN_SOURCES}; if not, "ignore: ${inYaml(header)}".`;
}
