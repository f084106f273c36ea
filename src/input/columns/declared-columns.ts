// The columns of the dimensions that report.yaml and the topics declare. Declaring one takes no column from a built-in dimension.
import { AGE_PARTS } from "../../model/built-in-dimensions.js";
import { type Field, MULTIPLE_CAUSES } from "../../model/dimension.js";
import { parseMentions } from "../values/cause.js";
import { columnNamed, type PartialMapping } from "./mapping.js";
import { headerKey, type Role } from "./roles.js";
import { knownCells } from "./time-columns.js";

/** Among the `allowed` columns, the first with one of some headers. One that is filled in comes before one that is blank. */
function columnUnder(table: PartialMapping, names: readonly string[], allowed: readonly number[]): number | undefined {
  const { headers } = table;
  const keys = headers.map(headerKey);
  const found = names
    .flatMap((name) => [
      columnNamed(headers, name) ?? -1,
      ...allowed.filter((column) => keys[column] && keys[column] === headerKey(name)),
    ])
    .filter((column) => allowed.includes(column));
  return found.find((column) => knownCells(table, column).length > 0) ?? found[0];
}

/** The column of each declared dimension that the source's own `columns` and `fixed` leave open. */
export function declaredColumns(table: PartialMapping, allowed: readonly number[]): Map<Role, number> {
  const { roles, job, chosen } = table;
  const found = new Map<Role, number>();
  for (const { id, writtenHeaders = [], since = [], ofMonth } of roles.schema.dimensionsOf(job.kind)) {
    if (chosen.has(id) || ofMonth || job.source.fixed?.[id] !== undefined) continue;
    const own = columnUnder(table, writtenHeaders, allowed);
    const start = own === undefined && !chosen.has(`${id}_since`) ? columnUnder(table, since, allowed) : undefined;
    if (own !== undefined) found.set(id, own);
    if (start !== undefined) found.set(`${id}_since`, start);
  }
  return found;
}

/** Whether a declaration keeps its column from being guessed at as something else. A city is not the area that it lies within. */
export function isReserved({ roles }: PartialMapping, declared: ReadonlyMap<Role, number>, column: number, role: Role): boolean {
  const owners = [...declared].filter(([, own]) => own === column).map(([id]) => id);
  return owners.some((id) => role === "count" || (/^area(_code)?$/.test(role) && roles.schema.parentsOf(id).includes("area")));
}

/** Gives each column one role. A declared dimension that shares its column, or names another role's, is derived from that role. */
export function withSharedColumns(
  { roles, job }: PartialMapping,
  all: ReadonlyMap<Role, number>,
  across: readonly Role[],
): { labels: Map<Role, number>; derived: Map<Field, Role> } {
  const [labels, derived] = [new Map(all), new Map<Field, Role>()];
  const given = new Set([...across, ...Object.keys(job.source.fixed ?? {}).map((name) => roles.named(name))]);
  const has = (role: Role): boolean => labels.has(role) || given.has(role);
  const isAge = (role: Role): boolean => role === "age" && ["birth_date", "birth_year", ...AGE_PARTS].some(has);
  const declared = roles.schema.dimensionsOf(job.kind).filter(({ id }) => roles.schema.dimension(id).declared);
  for (const { id, kind, ofMonth, writtenHeaders = [] } of declared.toReversed()) {
    const isOwn = id !== "month" && has(id);
    const sharing = [...labels].filter(([role, column]) => role !== id && column === labels.get(id)).map(([role]) => role);
    const named = ofMonth
      ? ["month", "date"]
      : id === "month"
        ? [id]
        : roles.all.filter((role) => writtenHeaders.includes(roles.name(role)));
    const source = isOwn
      ? (sharing.find((role) => !roles.dimension(role)?.declared) ?? sharing[0])
      : named.find((role) => has(role) || (kind === "bands" && isAge(role)));
    if (source === undefined) continue;
    if (isOwn) labels.delete(id);
    for (const [other, role] of derived) if (role === id && id !== "month") derived.set(other, source);
    derived.set(id, source);
  }
  return { labels, derived };
}

const SERIES =
  /^(record(axis)?(cond(ition)?|code)?|rac|(multiple|contributing|contributory|other)?(causes?(death)?|cod)(code)?|mcod|mcd)$/;
const ONE_COLUMN = /^((multiple|contributing|contributory)causes?(death)?|mcod|recordaxis(conditions?)?)(icd(10)?)?(codes?)?$/;

/** One column of codes, or a numbered series such as record_1 to record_20. Naming one of a series names them all. */
export function multipleCauseColumns(table: PartialMapping, allowed: readonly number[]): number[] {
  const { roles, headers, chosen } = table;
  if (!roles.all.includes(MULTIPLE_CAUSES)) return [];
  const stemOf = (column: number): string | undefined => /^(.*?\D)\d{1,2}$/.exec(headerKey(headers[column]!))?.[1];
  const free = allowed.filter((column) => column !== chosen.get("cause") && !/icd.?10$/i.test(headers[column]!));
  const named = chosen.get(MULTIPLE_CAUSES);
  if (named !== undefined)
    return [...new Set([named, ...free.filter((column) => stemOf(named) && stemOf(column) === stemOf(named))])];
  // A certificate's lines may be headed the same way, and hold words.
  const isCoded = (columns: readonly number[]): boolean => {
    const cells = columns.flatMap((column) => knownCells(table, column));
    return cells.filter((cell) => parseMentions(cell)).length * 2 >= cells.length;
  };
  const series = free.filter((column) => SERIES.test(stemOf(column) ?? ""));
  const groups = [...new Set(series.map(stemOf))].map((stem) => series.filter((column) => stemOf(column) === stem));
  const single = allowed.filter((column) => column !== chosen.get("cause") && ONE_COLUMN.test(headerKey(headers[column]!)));
  const hasOurName = ([column]: readonly number[]): boolean => headerKey(headers[column!]!) === headerKey(MULTIPLE_CAUSES);
  return [...groups, ...single.map((column) => [column])].filter((columns) => isCoded(columns) || hasOurName(columns)).flat();
}
