// Bundles what runs in a browser, and what starts a process or a thread. The library stays as tsc wrote it.
import { copyFileSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./run.mjs";

const [SOURCE, DIST] = [join(ROOT, "src"), join(ROOT, "dist")];
const common = { absWorkingDir: ROOT, outdir: DIST, bundle: true, legalComments: "eof", logLevel: "warning" };

await build({
  ...common,
  entryPoints: {
    "calculators/browser.bundle": "src/calculators/browser/main.ts",
    "workbench/client.bundle": "src/workbench/client/main.tsx",
    "workbench/frame.bundle": "src/workbench/frame/main.ts",
  },
  minify: true,
  format: "iife",
  target: "es2022",
});

/** A module finds files from its own place. In a chunk, that stays the place where tsc put it. */
const ownPlaces = {
  name: "own-places",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const own = JSON.stringify(relative(SOURCE, path).replaceAll("\\", "/").replace(/ts$/, "js"));
      const place = `new URL(${own}, import.meta.resolve("vitalbook")).href`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", place), loader: "ts" };
    });
  },
};

/** Every command loads these, and each has dozens of modules. */
const INCLUDED = ["yaml", "zod"];
const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

// Node takes longer to find and link hundreds of modules than to build a small report.
rmSync(join(DIST, "chunks"), { recursive: true, force: true });
await build({
  ...common,
  entryPoints: ["src/cli/main.ts", "src/input/cache/worker.ts", "src/workbench/server/worker.ts"],
  outbase: SOURCE,
  chunkNames: "chunks/[hash]",
  splitting: true,
  external: Object.keys(dependencies).filter((name) => !INCLUDED.includes(name)),
  // yaml requires Node's own modules.
  banner: { js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);' },
  platform: "node",
  format: "esm",
  target: "node20",
  plugins: [ownPlaces],
});
for (const name of INCLUDED) copyFileSync(join(ROOT, "node_modules", name, "LICENSE"), join(DIST, "chunks", `${name}.LICENSE`));
