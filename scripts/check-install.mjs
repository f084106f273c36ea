// Installs vitalbook as a user would, from a tarball and from a git URL, and has each copy print a report and show it in the workbench.
// Run "npm run build" first. The git URL gives the last commit, not the working tree.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { extractText } from "unpdf";
import { remove } from "../dist/io/files.js";
import { drive } from "./drive-workbench.mjs";
import { node, npm, ROOT, run } from "./run.mjs";

const scratch = mkdtempSync(join(tmpdir(), "vitalbook-install-"));
process.on("exit", () => remove(scratch));

// Under `npm run`, npm's own variables would point the new install back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name)),
);

async function check(label, source) {
  console.log(`\nInstalling from ${label}`);
  const cwd = join(scratch, `Santé publique (${label})`);
  mkdirSync(cwd);
  npm(["install", "--prefix", cwd, "--no-audit", "--no-fund", source], { cwd, env });
  for (const command of ["init", "build"]) npm(["exec", "--no", "--", "vitalbook", command], { cwd, env });

  const { text } = await extractText(new Uint8Array(readFileSync(join(cwd, "output", "report.pdf"))));
  assert.match(text[0], /fictional/i, "the cover should say that the starter data is fictional");
  assert.match(text.join("\n"), /Elm County/, "the report should hold the starter data's counties");
  npm(["exec", "--no", "--", "vitalbook", "calc", "page", "--out", "calculators.html"], { cwd, env });

  const script =
    'import { build } from "vitalbook"; process.exitCode = (await build(".", { formats: ["csv"] })).changed === 0 ? 0 : 1;';
  writeFileSync(join(cwd, "library.mjs"), script);
  node(["library.mjs"], { cwd, env });

  const installed = join(cwd, "node_modules", "vitalbook");
  await drive(
    cwd,
    async (user) => {
      await user.go("Report");
      await user.readsInFrame("Elm County");
    },
    join(installed, "dist", "cli", "main.js"),
  );

  const needed = ["LICENSE", "README.md", "data", "dist", "docs", "node_modules", "package.json", "templates"];
  assert.deepEqual(
    readdirSync(installed).filter((name) => !needed.includes(name)),
    [],
  );
  assert.deepEqual(readdirSync(join(installed, "data")), ["reference", "topics"]);
}

npm(["pack", "--silent", "--pack-destination", scratch], { env });
await check("a tarball", join(scratch, readdirSync(scratch)[0]));

// A checkout may be on no branch, and then has no URL of its own that npm can resolve.
const repository = join(scratch, "vitalbook.git");
run("git", ["init", "--quiet", "--bare", "--initial-branch=main", repository]);
run("git", ["-C", repository, "fetch", "--quiet", "--update-shallow", ROOT, "HEAD:refs/heads/main"]);
await check("a git URL", `git+${pathToFileURL(repository)}`);
console.log("\nBoth installs print a report, and show it in the workbench.");
