import { beforeAll, expect, test } from "vitest";
import { withBrowser } from "../../../src/render/browser/launch.js";
import { fontFaces } from "../../../src/render/theme/fonts.js";
import { textWidth } from "../../../src/render/theme/text-width.js";

const TEXTS = [
  "Îles",
  "I\u0302les",
  "Miami-Dade",
  "Doña Ana",
  "Łódź",
  "Thừa Thiên Huế",
  "Αττική",
  "Київ",
  "WWW",
  "Chronic lower respiratory diseases (J40–J47)",
  "1,234,567.8",
  "−2.3 to −0.3",
  "12.5*†↑",
];

/** Runs in the page: each text's width in ems, in the given style. */
async function measure(texts, style) {
  const spans = texts.map((text) => Object.assign(document.createElement("span"), { textContent: text }));
  document.body.style.cssText = `font: 1000px "Source Sans 3"; white-space: pre; font-variant-ligatures: none; ${style}`;
  for (const span of spans) document.body.appendChild(document.createElement("div")).append(span);
  await Promise.all([...document.fonts].map((font) => font.load()));
  return spans.map((span) => span.getBoundingClientRect().width / 1000);
}

let unkerned, semibold, regular;
beforeAll(() =>
  withBrowser(async (browser) => {
    const page = await browser.newPage();
    await page.setContent(`<!doctype html><style>${fontFaces(TEXTS.join())}</style><body>`);
    unkerned = await page.evaluate(measure, TEXTS, "font-weight: 600; font-kerning: none");
    semibold = await page.evaluate(measure, TEXTS, "font-weight: 600");
    regular = await page.evaluate(measure, TEXTS, "font-weight: 400");
  }),
);

test.each(TEXTS.map((text, at) => [text, at]))("%s is as wide as Chromium sets it, and has room in either weight", (text, at) => {
  expect(textWidth(text)).toBeCloseTo(unkerned[at], 2);
  expect(Math.abs(textWidth(text) / semibold[at] - 1)).toBeLessThan(0.04);
  expect(textWidth(text)).toBeGreaterThan(regular[at]);
});

test("characters that the font lacks are given room, a full em for Chinese", () => {
  expect(textWidth("北京")).toBeGreaterThanOrEqual(2);
  expect(textWidth("עיר")).toBeGreaterThan(1.5);
});
