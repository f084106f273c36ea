import { isAbsolute, join, relative } from "node:path";
import type { Command } from "commander";
import { VitalbookError } from "../base/finding.js";
import type { BuildResult, Format } from "../commands/build.js";
import { print, printFindings, withProgress } from "./terminal.js";

interface Flags {
  readonly year?: string;
  readonly area?: string;
  readonly out?: string;
  readonly format?: string;
  readonly public?: boolean;
  readonly internal?: boolean;
  readonly cache: boolean;
}

const EXAMPLE = `
Examples:
  vitalbook build annual-report
  vitalbook build annual-report --year 2023 --format html,csv
  vitalbook build annual-report --public
  vitalbook build annual-report --area "Alder County"`;

export function register(program: Command): void {
  program
    .command("build")
    .description("make the report, its tables and results.csv from a folder of data files")
    .argument("[folder]", "the project folder", ".")
    .option("--year <year>", "the report year (default: the latest whole year)")
    .option("--area <name>", 'make one area\'s own report, in "output-areas" or "public-areas", with the jurisdiction beside it')
    .option("--out <dir>", 'where to write (default: "output", or with --public "public", in the project folder)')
    .option("--format <list>", "any of html, pdf, csv, xlsx and docx (Word), with commas between (default: all but docx)")
    .option("--public", "hide small counts, and whatever would give them away")
    .option("--internal", 'show every count, even if report.yaml has "disclosure"')
    .option("--no-cache", "read every file afresh")
    .addHelpText("after", EXAMPLE)
    .action(run);
}

async function run(folder: string, flags: Flags): Promise<void> {
  if (flags.public && flags.internal) throw new VitalbookError("A build is either --public or --internal. Leave one out.");
  if (flags.year !== undefined && !/^\d{4}$/.test(flags.year))
    throw new VitalbookError(`--year cannot be "${flags.year}". Give a year, such as 2019.`);
  if (flags.out?.trim() === "") throw new VitalbookError("--out is empty. Give it a folder.");
  if (flags.area?.trim() === "") throw new VitalbookError("--area is empty. Give it an area's name.");
  const { build, MissingBrowser } = await import("../commands/build.js");
  const options = {
    year: flags.year === undefined ? undefined : Number(flags.year),
    area: flags.area,
    out: flags.out,
    // PowerShell turns html,pdf into "html pdf" on its way through npx.
    formats: flags.format
      ?.toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean) as Format[] | undefined,
    public: flags.internal ? false : flags.public,
    cache: flags.cache,
  };
  try {
    await summarize(await withProgress((progress) => build(folder, { ...options, progress })));
  } catch (error) {
    if (error instanceof MissingBrowser) await summarize(error.result);
    throw error;
  }
}

/** As short as the user would type it. */
function shown(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith("..") || isAbsolute(short) ? path : short || ".";
}

async function summarize(result: BuildResult): Promise<void> {
  const { plural, withCommas } = await import("../base/words.js");
  const { FOR_READERS } = await import("../store/format.js");
  const { out, files, changed, disclosure, smallCountFigures: small } = result;
  printFindings(result.findings);
  const edition = [
    result.release ? `release ${result.release}` : "draft",
    disclosure && "public edition",
    result.fictional && "fictional data",
  ];
  print(`${result.title}, ${result.year} (${edition.filter(Boolean).join(", ")}): ${plural(result.figures, "figure")}.`);
  for (const name of files.filter((file) => FOR_READERS.test(file))) print(`  ${shown(join(out, name))}`);
  const tables = files.filter((file) => file.startsWith("tables/")).length;
  if (tables > 0) print(`  ${shown(join(out, "tables"))} (${plural(tables, "CSV file")})`);
  if (changed !== undefined) print(`${changed === 0 ? "No figures" : plural(changed, "figure")} changed since the last build.`);
  if (result.sameFiguresAs)
    print(`It is a draft because your own words differ from release ${result.sameFiguresAs}. Run "vitalbook review" to see how.`);

  const counts = result.threshold === 2 ? "1" : `1 to ${result.threshold - 1}`;
  if (disclosure) {
    const rounded = disclosure.roundedFigures > 0 ? ` and ${withCommas(disclosure.roundedFigures)} rounded` : "";
    print(`${plural(disclosure.hiddenFigures, "figure is", "figures are")} hidden${rounded}, to protect counts of ${counts}.`);
    print(`The audit is in ${shown(disclosure.audit)}. It holds the hidden counts: do not publish it.`);
    print(
      disclosure.remembered
        ? `This edition is remembered in ${shown(disclosure.remembered)}. Keep that folder: later editions take account of it.`
        : result.area === undefined
          ? "A draft is not remembered for later editions. Before you publish, approve it and build again."
          : "A draft is not remembered for later editions. Before you publish, build and approve the jurisdiction's report, and build this again.",
    );
  } else if (small > 0) {
    print(
      `${plural(small, "figure rests", "figures rest")} on small counts (${counts}). To hide them for publication, build with --public.`,
    );
  } else print(`No figures rest on small counts (${counts}), which --public would hide.`);
}
