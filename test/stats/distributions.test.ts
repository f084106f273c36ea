import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { betaQuantile, tCritical } from "../../src/stats/beta.js";
import { gammaQuantile, normalQuantile } from "../../src/stats/gamma.js";
import { expectClose } from "./oracle.js";

const fromR = JSON.parse(readFileSync(new URL("expected.json", import.meta.url), "utf8"));

test("gamma quantiles agree with R at shapes from 0.01 to ten million", () => {
  for (const [p, shape, quantile] of fromR.gamma) expectClose(gammaQuantile(p, shape), quantile, 1e-11, `${p}, ${shape}`);
});

test("beta quantiles agree with R at totals up to ten million", () => {
  for (const [p, a, b, quantile] of fromR.beta) expectClose(betaQuantile(p, a, b), quantile, 1e-9, `${p}, ${a}, ${b}`);
});

test("Student's t and the normal agree with R", () => {
  for (const [tail, degrees, critical] of fromR.t) expectClose(tCritical(tail, degrees), critical, 1e-11, `${tail}, ${degrees}`);
  expectClose(normalQuantile(0.975), 1.959963984540054, 1e-14);
  expect(normalQuantile(0.5)).toBe(0);
});

test("quantiles take microseconds at every size", () => {
  const start = process.cpuUsage();
  for (let index = 0; index < 30_000; index++) {
    const size = 10 ** ((7 * index) / 30_000);
    gammaQuantile(0.975, size);
    betaQuantile(0.025, size, 12 * size);
  }
  expect(process.cpuUsage(start).user / 1e6).toBeLessThan(2);
});
