// Bundles what runs in a browser: the calculators, which `vitalbook calc page` embeds, and the workbench.
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./run.mjs";

await build({
  absWorkingDir: ROOT,
  entryPoints: {
    "calculators/browser.bundle": "src/calculators/browser/main.ts",
    "workbench/client.bundle": "src/workbench/client/main.tsx",
    "workbench/frame.bundle": "src/workbench/frame/main.ts",
  },
  outdir: join(ROOT, "dist"),
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "eof",
  logLevel: "warning",
});
