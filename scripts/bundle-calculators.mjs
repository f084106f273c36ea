// Bundles the calculators for a browser, from the source that the commands use. `vitalbook calc page` embeds the result.
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./run.mjs";

await build({
  absWorkingDir: ROOT,
  entryPoints: ["src/calculators/browser/main.ts"],
  outfile: join(ROOT, "dist/calculators/browser.bundle.js"),
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "eof",
  logLevel: "warning",
});
