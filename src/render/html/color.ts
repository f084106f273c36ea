import { luminance, mix } from "../charts/palette.js";

/** WCAG asks for 4.5 to 1. The margin covers rounding, and the grey bands of a table. */
const LEAST_CONTRAST = 5;

/**
 * The agency's color as given (`brand`, for decoration), a pale `tint` of it for backgrounds, and an `accent`: the color
 * darkened until it can be read on the tint, and white can be read on it.
 */
export function palette(brand: string): { brand: string; accent: string; tint: string } {
  const tint = mix(brand, "#ffffff", 0.92);
  let accent = brand;
  for (let step = 1; (luminance(tint) + 0.05) / (luminance(accent) + 0.05) < LEAST_CONTRAST; step++)
    accent = mix(brand, "#000000", step / 50);
  return { brand, accent, tint };
}
