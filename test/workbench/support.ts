import { writeFileSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { expect } from "vitest";
import { times } from "../support/project.js";

const YEARS = [2022, 2023, 2024];

/** In the file of deaths, and never to be seen in the page. */
export const SURNAME = "Quillfeather";

/**
 * A registry's own extract, whose name, county column and sex codes need settling. Each year Alder has 60 deaths of men and
 * 40 of women, and Birch has 27 and 3. `late` adds that many of Alder's men to 2024.
 */
export function extract(late = 0) {
  const deaths = (year, county, sex, count) =>
    Array.from({ length: count }, (_, at) => {
      const date = `${year}-${String((at % 12) + 1).padStart(2, "0")}-${13 + (at % 15)}`;
      return `${SURNAME}${at},${date},${county},${sex},${at % 4 ? "Natural" : "Accident"}`;
    });
  const rows = YEARS.flatMap((year) => [
    deaths(year, "Alder", 1, 60 + (year === 2024 ? late : 0)),
    deaths(year, "Alder", 2, 40),
    deaths(year, "Birch", 1, 27),
    deaths(year, "Birch", 2, 3),
  ]);
  return ["Surname,Date of Death,RCO,Gender,Manner of Death", rows];
}

/** 10,000 people in Alder and 4,000 in Birch. */
export const POPULATION = [
  "year,county,sex,population",
  YEARS.map((year) => ["male", "female"].map((sex) => [`${year},Alder,${sex},5000`, `${year},Birch,${sex},2000`])),
];

/** A project that needs no settling: 100 deaths a year in Alder and 30 in Birch. */
export const TOWN = {
  "population.csv": POPULATION,
  "deaths.csv": [
    "surname,year,county,sex",
    YEARS.map((year) => [
      times(60, `${SURNAME},${year},Alder,male`),
      times(40, `${SURNAME},${year},Alder,female`),
      times(27, `${SURNAME},${year},Birch,male`),
      times(3, `${SURNAME},${year},Birch,female`),
    ]),
  ],
  "report.yaml": "# Ours\njurisdiction: Testland # the state\n",
};

/** Runs axe-core on the page and in its frame, on a desktop and on a phone. With SCREENSHOTS set to a folder, it keeps pictures there. */
export async function expectAccessible({ page, idle }, name) {
  await idle();
  for (const width of [390, 1366]) {
    await page.setViewport({ width, height: 850 });
    const found = [];
    for (const frame of page.frames()) {
      if (!(await frame.evaluate(() => "axe" in window))) await frame.evaluate(axe.source);
      if (frame.parentFrame()) await frame.addStyleTag({ content: "* { content-visibility: visible !important }" });
      // The report's script takes two frames to see what fits. A frame that is out of sight draws none.
      await frame.evaluate(
        () =>
          new Promise((done) => {
            const after = (frames) => (frames ? requestAnimationFrame(() => after(frames - 1)) : done());
            after(3);
            setTimeout(done, 200);
          }),
      );
      // A frame has another origin, so it is checked apart. It is a part of the page, and needs no heading of its own.
      const options = { iframes: false, rules: frame.parentFrame() ? { "page-has-heading-one": { enabled: false } } : {} };
      const { violations } = await frame.evaluate((own) => window.axe.run({ ...own, resultTypes: ["violations"] }), options);
      found.push(...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`));
    }
    expect(found, `${name} at ${width} pixels`).toEqual([]);
    expect(await page.evaluate(() => document.querySelector("main").scrollWidth), `${name} fits`).toBeLessThanOrEqual(width);
    if (process.env.SCREENSHOTS)
      writeFileSync(join(process.env.SCREENSHOTS, `${name}-${width}.png`), await page.screenshot({ fullPage: true }));
  }
}
