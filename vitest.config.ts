import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: ["test/**/*.test.ts"],
    // West of Greenwich, with daylight saving: date faults that UTC would hide show up here.
    env: { TZ: "America/New_York" },
    // Many tests start a browser, which is too heavy to run on every core of a large machine.
    maxWorkers: Math.min(4, availableParallelism()),
    provide: { updateGoldens: mode === "update-goldens" },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
