import { VitalbookError } from "../../base/finding.js";
import type { Pass } from "../job.js";
import type { Scope } from "../layouts/layout.js";
import { type DateOrder, decideOrder, orderOfFormat } from "../values/date.js";
import type { Column } from "./column.js";
import type { Role } from "./roles.js";

function onlyYear(text: string): string | undefined {
  const years = new Set(text.match(/(?<!\d)(19|20)\d\d(?=(?:[01]\d){0,1}(?!\d))/g));
  // "2014-16" is several years, but "2019-03" is a month.
  const span = /(?<!\d)(?:19|20)(\d\d)[-–_](\d\d)(?![\d-])/.exec(text);
  return years.size === 1 && !(span && span[2]! > span[1]! && span[2]! > "12") ? [...years][0] : undefined;
}

/** The one year that a title names, apart from the day on which it was printed. */
export function titleYear(title: string): string | undefined {
  const printed = /generat|export|print|creat|updat|as of|run|\d[-/.]\d\d?[-/.]\d|\d:\d\d/i;
  const lines = title.split("\n").filter((line) => !printed.test(line));
  return onlyYear(lines.join("\n"));
}

/** The year of rows that give none, from the settings, the file's own notes, its name or its title. */
export function yearColumn(pass: Pass, scope?: Scope, roles: readonly Role[] = [...pass.plan.labels.keys()]): Column | undefined {
  const { job, plan } = pass;
  const fail = (message: string): never => {
    throw new VitalbookError(message, { line: plan.line });
  };
  if (roles.includes("year") || roles.includes("date")) {
    if (job.source.year)
      fail(
        `This file gives its own years, so "year" cannot apply. To keep one year, write "where: { year: ${job.source.year} }" in report.yaml.`,
      );
    return undefined;
  }
  if (scope?.pooled && !job.source.year) {
    fail(`This table is pooled over ${scope.pooled}, so it has no yearly figures. Export it again, grouped by year.`);
  }
  const names = job.file.split("/").toReversed();
  const origins: [string, string | undefined][] = [
    ["report.yaml", job.source.year?.toString()],
    ["the file's notes", scope?.limits.year],
    ["the sheet's name", onlyYear(plan.sheet.name ?? "")],
    ["the file's name", onlyYear(names.find((name) => /(19|20)\d\d/.test(name)) ?? "")],
    ["the file's title", titleYear(plan.above)],
  ];
  const remedy =
    'Add one, put the year in the file\'s name, or under "sources" in report.yaml give "year: 2019" or "columns: { date: ITS HEADER }". ' +
    "If years run across the top, keep only the columns that count residents, under one row of headings.";
  const [origin, year] =
    origins.find(([, found]) => found) ?? fail(`There is no year or date column, and no one year in the file's name. ${remedy}`);
  pass.given.year = `${year}, from ${origin}`;
  return { header: "year", role: "year", texts: [year!] };
}

/** Whether days or months come first, by the settings or else by every date in the file. */
export function dateOrder({ job }: Pass, dates: Iterable<string>): { order: DateOrder; open?: string } {
  return job.source.date_format ? { order: orderOfFormat(job.source.date_format) } : decideOrder(dates);
}

export function isDated({ role }: Column): boolean {
  return role === "date" || role === "birth_date";
}
