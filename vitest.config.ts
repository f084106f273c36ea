import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { OPTIMIZE_LATE } from "./test/support/node-flags.js";

/** These replace a module with vi.mock, so they load the source through Vite, each in a process of its own. */
const MOCKING = ["test/model/new-dimension.test.ts", "test/input/layouts/new-layout.test.ts"];

const DIST = fileURLToPath(new URL("dist/", import.meta.url)).replaceAll("\\", "/");

/** A fresh clone has no record of how long each file takes. These must not be left to run alone at the end. */
const SLOW = /test\/(workbench\/|golden\/|cli\/faults|disclosure\/(reader|areas)|commands\/preview)/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => SLOW.test(b.moduleId) - SLOW.test(a.moduleId));
  }
}

export default defineConfig(({ mode }) => {
  const common = {
    env: {
      // West of Greenwich, with daylight saving: date faults that UTC would hide show up here.
      TZ: "America/New_York",
      // No test needs certificates, and reading them doubles the time that Node takes to start.
      NODE_EXTRA_CA_CERTS: "",
    },
    provide: { updateGoldens: mode === "update-goldens" },
    // Working out figures makes many short-lived objects, and with more room for them far fewer are copied.
    execArgv: ["--min-semi-space-size=32", "--max-semi-space-size=64", ...OPTIMIZE_LATE],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  };
  return {
    test: {
      globalSetup: "test/support/global-setup.ts",
      // Many tests start a browser, which is too heavy to run on every core of a large machine.
      maxWorkers: Math.min(4, availableParallelism()),
      sequence: { sequencer: SlowFirst },
      projects: [
        {
          // Node loads the compiled modules itself, once for each process. Through Vite, and cold for each file, they are far slower.
          resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: DIST }] },
          test: {
            ...common,
            name: "compiled",
            include: ["test/**/*.test.ts"],
            exclude: MOCKING,
            isolate: false,
            server: { deps: { external: [/\/dist\//] } },
          },
        },
        { test: { ...common, name: "mocking", include: MOCKING } },
      ],
    },
  };
});
