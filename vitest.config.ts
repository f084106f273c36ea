import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // West of Greenwich, with daylight saving: date faults that UTC would hide show up here.
    env: { TZ: "America/New_York" },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
