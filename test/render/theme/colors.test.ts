import fc from "fast-check";
import { expect, test } from "vitest";
import { palette } from "../../../src/render/theme/colors.js";

test("any color gives text that meets WCAG's contrast, and a dark one is left as it is", () => {
  const light = (hex) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => {
      const channel = parseInt(hex.substr(1 + 2 * at, 2), 16) / 255;
      return sum + weight * (channel <= 0.03928 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const property = fc.property(fc.integer({ min: 0, max: 0xffffff }), (number) => {
    const { accent, tint } = palette(`#${number.toString(16).padStart(6, "0")}`);
    for (const behind of ["#ffffff", "#f3f5f7", tint]) expect(light(behind) / light(accent)).toBeGreaterThanOrEqual(4.5);
  });
  fc.assert(property, { seed: 6, numRuns: 300, examples: [[0xffffff], [0xffff00]] });
  expect(palette("#1f4e79").accent).toBe("#1f4e79");
});
