type Rgb = readonly number[];

const WHITE: Rgb = [255, 255, 255];
const BLACK: Rgb = [0, 0, 0];

/** WCAG asks for 4.5 to 1. The margin covers rounding, and the grey bands of a table. */
const LEAST_CONTRAST = 5;

function mix(color: Rgb, other: Rgb, share: number): Rgb {
  return color.map((channel, at) => Math.round(channel + (other[at]! - channel) * share));
}

function luminance(color: Rgb): number {
  const [red, green, blue] = color
    .map((channel) => channel / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red! + 0.7152 * green! + 0.0722 * blue!;
}

function hex(color: Rgb): string {
  return `#${color.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/**
 * The agency's color as given (`brand`, for decoration), a pale `tint` of it for backgrounds, and an `accent`: the color
 * darkened until it can be read on the tint, and white can be read on it.
 */
export function palette(color: string): { brand: string; accent: string; tint: string } {
  const brand = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  const tint = mix(brand, WHITE, 0.92);
  let accent: Rgb = brand;
  for (let step = 1; (luminance(tint) + 0.05) / (luminance(accent) + 0.05) < LEAST_CONTRAST; step++)
    accent = mix(brand, BLACK, step / 50);
  return { brand: hex(brand), accent: hex(accent), tint: hex(tint) };
}
