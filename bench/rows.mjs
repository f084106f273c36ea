// The benchmark's rows. Each returns its lines: what was measured, the goal, and whether the goal was met.
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { CLI, ROOT } from "../scripts/run.mjs";
import { agreement } from "./agreement.mjs";
import { measure, sideBySide } from "./measure.mjs";
import { workbenchLines } from "./workbench.mjs";

const script = (name) => join(ROOT, "bench", name);
const seconds = (run) => `${run.seconds.toFixed(run.seconds < 1 ? 3 : 2)} s`;
const discard = (path) => rmSync(path, { recursive: true, force: true });

function ratio(what, ours, theirs, most) {
  const times = ours.seconds / theirs.seconds;
  return {
    what,
    measured: `${seconds(ours)} / ${seconds(theirs)} = ${times.toFixed(2)}`,
    goal: `at most ${most}`,
    met: times <= most,
  };
}

function memory(what, { megabytes }, most) {
  if (Number.isNaN(megabytes)) return { what, measured: "not measured: it needs Linux", goal: `at most ${most} MB`, met: false };
  return { what, measured: `${Math.round(megabytes)} MB`, goal: `at most ${most} MB`, met: megabytes <= most };
}

/** `folder` is for inputs and outputs, and `records` is the number in each yearly file. */
export function rowsFor({ folder, records, runs, counties }) {
  const out = join(folder, "out");
  const peerRates = join(folder, "peer.csv");

  async function input(perFile = records, areas = Math.min(67, counties), topics = false) {
    const project = join(folder, `${areas}-counties-${perFile}-records${topics ? "-topics" : ""}`);
    if (!existsSync(project)) {
      await measure([
        process.execPath,
        script("make-records.mjs"),
        `${project}.part`,
        `${perFile}`,
        "10",
        `${areas}`,
        topics ? "1" : "0",
      ]);
      renameSync(`${project}.part`, project);
    }
    return project;
  }

  /** Many areas, most of them with few events. A quick trial has fewer of both. */
  async function sparseInput(areas, perYear) {
    const scale = Math.min(1, records / 220_000);
    const size = [Math.max(3, Math.round(areas * scale)), Math.max(100, Math.round(perYear * scale))].map(String);
    const project = join(folder, `sparse-${size.join("-")}`);
    if (!existsSync(project)) {
      await measure([process.execPath, script("make-sparse.mjs"), `${project}.part`, ...size]);
      renameSync(`${project}.part`, project);
    }
    return { project, areas: Number(size[0]).toLocaleString("en-US") };
  }

  const build = (project, flags, gauge = "process") =>
    measure([process.execPath, CLI, "build", project, "--out", out, ...flags], gauge);
  const peer = (project) => measure(["Rscript", script("peer.R"), project, peerRates], "process");

  function firstBuild(project, ...flags) {
    discard(out);
    return build(project, ["--format", "csv", "--no-cache", ...flags]);
  }

  function sameRates() {
    const { compared, misses } = agreement(join(out, "results.csv"), peerRates);
    for (const miss of misses.slice(0, 5)) console.error(`  ${miss}`);
    const measured = `${compared} compared, ${misses.length} differences`;
    return {
      what: "age-adjusted rates and limits, against the peer's",
      measured,
      goal: "equal",
      met: compared > 0 && misses.length === 0,
      mustHold: true,
    };
  }

  return {
    async help() {
      const [ours, bare] = await sideBySide(
        runs * 5,
        () => measure([process.execPath, CLI, "--help"]),
        () => measure([process.execPath, "-e", "0"]),
      );
      return [ratio("vitalbook --help / node -e 0", ours, bare, 3)];
    },

    async cold() {
      const project = await input();
      const [ours, theirs] = await sideBySide(
        runs,
        () => firstBuild(project),
        () => peer(project),
      );
      const what = `peak memory (the peer's: ${Math.round(theirs.megabytes)} MB)`;
      return [ratio("build --format csv --no-cache / the peer", ours, theirs, 2), memory(what, ours, 600), sameRates()];
    },

    async cached() {
      const project = await input();
      const file = join(project, "deaths-2019.csv");
      const { size } = statSync(file);
      const late = readFileSync(file, "utf8").split("\n", 2)[1];
      discard(join(project, ".vitalbook"));
      await build(project, ["--format", "csv"]);
      try {
        const rebuild = () => {
          appendFileSync(file, `${late}\n`);
          return build(project, ["--format", "csv"]);
        };
        const [ours, theirs] = await sideBySide(runs, rebuild, () => peer(project));
        return [ratio("rebuild after one file changes / the peer", ours, theirs, 0.8), sameRates()];
      } finally {
        truncateSync(file, size);
      }
    },

    async topics() {
      const [plain, wide] = [await input(), await input(records, undefined, true)];
      const [ours, base] = await sideBySide(
        runs,
        () => firstBuild(wide),
        () => firstBuild(plain),
      );
      return [ratio("twenty more columns and every topic / the cold build", ours, base, 2), memory("peak memory", ours, 1000)];
    },

    async tenfold() {
      const [small, large] = [await input(), await input(records * 10)];
      const [ours, usual] = await sideBySide(
        Math.min(runs, 3),
        () => firstBuild(large),
        () => firstBuild(small),
      );
      return [ratio("ten times the records / the usual input", ours, usual, 11), memory("peak memory", ours, 1500)];
    },

    async public() {
      const project = await input();
      const [ours, internal] = await sideBySide(
        Math.min(runs, 3),
        () => firstBuild(project, "--public"),
        () => firstBuild(project),
      );
      const added = ours.seconds - internal.seconds;
      const measured = `${seconds(ours)} - ${seconds(internal)} = ${added.toFixed(1)} s`;
      return [{ what: "what --public adds", measured, goal: "at most 30 s", met: added <= 30 }];
    },

    async sparse() {
      const [usual, { project, areas }] = [await input(), await sparseInput(3143, 5000)];
      const [ours, theirs] = await sideBySide(
        Math.min(runs, 3),
        () => firstBuild(project),
        () => peer(usual),
      );
      const [before, review] = [join(folder, "before"), join(folder, "review")];
      const file = join(project, "deaths.csv");
      const { size } = statSync(file);
      try {
        renameSync(out, before);
        const deaths = readFileSync(file, "utf8").trimEnd().split("\n");
        appendFileSync(file, `${deaths.filter((_, row) => row % 100 === 1).join("\n")}\n`);
        await firstBuild(project);
        // diff ends with status 1 when it finds changes.
        const compared = await measure([process.execPath, CLI, "diff", before, out, "--out", review], "process", 1);
        return [
          ratio(`${areas} sparse areas to CSV / the peer on the usual input`, ours, theirs, 10),
          memory("peak memory", ours, 1200),
          memory(`diff after 1% more deaths, in ${seconds(compared)}: peak memory`, compared, 1200),
        ];
      } finally {
        truncateSync(file, size);
        [before, review].forEach(discard);
      }
    },

    async "sparse-public"() {
      const [usual, { project, areas }] = [await input(), await sparseInput(254, 3000)];
      const [ours, theirs] = await sideBySide(
        Math.min(runs, 3),
        () => firstBuild(project, "--public"),
        () => peer(usual),
      );
      const what = `--public on ${areas} sparse counties, in ${Math.round(ours.megabytes)} MB / the peer on the usual input`;
      return [ratio(what, ours, theirs, 50)];
    },

    async pdf() {
      const project = await input();
      const pages = join(folder, "pages.html");
      const lengths = new Set();
      async function print(...words) {
        const run = JSON.parse((await measure([process.execPath, script("print.mjs"), ...words])).stdout);
        if (lengths.add(run.pages).size > 1) throw new Error(`The two sides printed ${[...lengths].join(" and ")} pages.`);
        return run;
      }
      await print("pages", project, pages);
      const [ours, bare] = await sideBySide(
        Math.min(runs, 3),
        () => print("ours", project),
        () => print("bare", pages),
      );
      return [ratio(`the PDF step / one bare tagged print, ${[...lengths]} pages`, ours, bare, 1.4)];
    },

    async counties() {
      const project = await input(records, counties);
      discard(out);
      const ours = await build(project, ["--format", "pdf"], "family");
      const verdict = await measure(["verapdf", "--flavour", "ua1", "--format", "text", join(out, "report.pdf")]).then(
        ({ stdout }) => stdout,
        (error) => error.message,
      );
      const met = /^PASS /m.test(verdict);
      if (!met) console.error(verdict);
      return [
        memory(`${counties} counties to PDF in ${seconds(ours)}: all processes' peak memory`, ours, 4000),
        { what: "PDF/UA-1, by veraPDF", measured: met ? "passes" : "does not pass", goal: "passes", met, mustHold: true },
      ];
    },

    async tests() {
      const ours = await measure(["npm", "--prefix", ROOT, "test"]);
      return [{ what: "npm test", measured: seconds(ours), goal: "under 180 s", met: ours.seconds < 180 }];
    },

    workbench: () => workbenchLines(folder, runs),
  };
}
