import { expect, test } from "vitest";
import { renderHtml } from "../../../src/render/html/index.js";
import { sharedBrowser } from "../../support/browser.js";
import { compiled } from "../../support/project.js";
import { madeUp, names } from "../made-up.js";
import { areasNamed } from "../projects.js";

const [PHONE, DESKTOP] = [
  { width: 390, height: 660 },
  { width: 1280, height: 720 },
];
const COUNTIES = ["Barnstable", "Berkshire", "Bristol", "Essex", "Franklin", "Hampden", "Hampshire", "Middlesex", "Worcester"];
const settings = "jurisdiction: Massachusetts\nagency: Department of Public Health\nforeword: A word first.";
const { report: state } = await compiled(areasNamed(COUNTIES, settings));

const newPage = sharedBrowser();

async function opened(report, screen, scripts = true) {
  const page = await newPage();
  await page.setJavaScriptEnabled(scripts);
  await page.setViewport(screen);
  await page.setContent(await renderHtml(report));
  await page.evaluate("document.fonts.ready.then(() => {})");
  return page;
}

/** The text of each element that is wholly on the screen. */
const onScreen = (page, selector) =>
  page.$$eval(selector, (elements) =>
    elements.flatMap((element) => {
      const { left, right, top, bottom, width } = element.getBoundingClientRect();
      return width > 0 && left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight ? element.textContent : [];
    }),
  );

/** Runs in the page: the words that are set on more than one line. */
function brokenWords() {
  const broken = [];
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    for (const { 0: word, index } of texts.currentNode.data.matchAll(/[\p{L}_]{4,}/gu)) {
      const range = new Range();
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + word.length);
      if (new Set(Array.from(range.getClientRects(), ({ top }) => top)).size > 1) broken.push(word);
    }
  }
  return broken;
}

test("the page opens on its key figures, and leads to every table and county, even without JavaScript", async () => {
  for (const screen of [PHONE, DESKTOP]) {
    const page = await opened(state, screen, false);
    // Nine counties of 1,200 - 3n births and 500 + 50n deaths.
    expect(await onScreen(page, ".key-value")).toEqual(expect.arrayContaining(["10,692", "6,300"]));
    expect(await onScreen(page, "h2")).toEqual(["Highlights"]);

    const targets = (selector) => page.$$eval(selector, (links) => links.map((link) => link.hash.slice(1)));
    const tables = state.chapters.flatMap((chapter) => chapter.tables.map(({ id }) => id));
    expect(await targets(".in-chapter a")).toEqual(expect.arrayContaining(tables));
    expect(await targets(".contents a")).toEqual(expect.arrayContaining(tables));
    expect(await targets(".navigation li a")).toEqual(await page.$$eval(".part", (parts) => parts.map(({ id }) => id)));

    await page.click('.navigation [href="#part_profiles"]');
    expect(await onScreen(page, ".profiles li a")).toEqual(COUNTIES);
    await page.click('.profiles [href="#profile_essex"]');
    expect((await onScreen(page, ".profile-name"))[0]).toBe("Essex");
  }
});

test("on a phone a county's figures are beside the state's, words are whole, and no box hides rows", async () => {
  const { cell, row, table, grid, report } = madeUp();
  const limits = { decimals: 1, lower: 3341.6, upper: 13381.8, flags: ["higher"] };
  const own = cell({ area: "Kalmia" }, 6490.9, limits);
  const others = [6676.7, 7335.8, 6000].map((value) => cell({ of: String(value) }, value, { decimals: 1 }));
  const figures = table("figures", {
    number: "",
    axis: "measure",
    columns: [
      { label: "Figure", spanner: "Kalmia County", shows: "value" },
      { label: "95% CI", spanner: "Kalmia County", shows: "limits" },
      ...["Sylvania", "United States", "Healthy People 2030"].map((label) => ({ label, shows: "value" })),
    ],
    rows: [row("Years of potential life lost before 75", [own, own, ...others], { detail: "per 100,000 population under 75" })],
  });
  const causes = ["Pseudohypoparathyroidism and other disorders", "Nephritis, nephrotic syndrome and nephrosis"];
  const tables = [
    grid("areas", "B-1", [...names(66), "Northumberland"], 10),
    { ...grid("causes", "B-2", causes, 10), axis: "cause" },
    grid("causes-as-areas", "B-3", causes, 10),
  ];
  const omitted = [{ what: "Age-standardized rates", needs: "The file deaths_by_county_of_residence.csv" }];
  const made = report(tables, { omitted, profiles: [{ area: "Kalmia County", tables: [figures] }] });
  for (const scripts of [true, false]) {
    const page = await opened(made, PHONE, scripts);
    await page.$eval("#figures", (block) => block.scrollIntoView());
    expect(await onScreen(page, "#figures td")).toEqual(["6,490.9H", "3,341.6–13,381.8", "6,676.7", "7,335.8", "6,000.0"]);
    expect(await page.evaluate(brokenWords)).toEqual([]);
    expect(await page.$eval("html", (root) => root.scrollWidth)).toBe(390);

    // Halfway down a wide table and scrolled sideways, its header and row labels are still in view.
    await page.$eval("#areas tbody tr:nth-child(30)", (middle) => middle.scrollIntoView());
    await page.$eval("#areas .scroller", (box) => box.scrollTo(1000, 0));
    await page.screenshot();
    expect(await onScreen(page, "#areas th")).toEqual(expect.arrayContaining(["County", "Col9x", "Area036"]));
    const hidden = await page.$$eval(".scroller", (boxes) => boxes.map((box) => box.scrollHeight - box.clientHeight));
    expect(Math.max(...hidden)).toBe(0);
  }
});

test("on a phone a map and its whole legend are on the screen, and no chart is cut off or shrunk", async () => {
  const page = await opened(state, PHONE, false);
  await page.$eval("#figure_crude-death-rate-map", (block) => block.scrollIntoView());
  // The rates are 5.0, 5.5 and so on to 9.0, in four shades.
  const legend = ["5.0 to 6.0", "6.5 to 7.0", "7.5 to 8.0", "8.5 to 9.0"];
  expect(await onScreen(page, "#figure_crude-death-rate-map text")).toEqual(expect.arrayContaining(legend));
  const shown = await page.$$eval(".figure-block", (blocks) =>
    blocks.map((block) =>
      [...block.querySelectorAll("svg")]
        .filter((svg) => svg.checkVisibility())
        .map((svg) => [svg.clientWidth, svg.viewBox.baseVal.width])
        .join(),
    ),
  );
  expect(new Set(shown)).toEqual(new Set(["358,358"]));
});

test("any part of a heading sorts its column, and the CSV follows the rows", async () => {
  const { cell, row, table, report } = madeUp();
  const rates = { "=Alder": 5, 'Birch, "Old"\nTown': 9, "Doña Ana": 7 };
  const rows = Object.entries(rates).map(([area, rate]) => {
    const id = cell({ area }, rate, { lower: rate - 1, upper: rate + 1 });
    return row(area, [cell({ area, of: "deaths" }, 100 - rate), id, id]);
  });
  const columns = [
    { label: "Deaths", shows: "value" },
    { label: "Rate", spanner: "Death rate", shows: "value" },
    { label: "95% CI", spanner: "Death rate", shows: "limits" },
  ];
  const total = row("Sylvania", [cell({}, 279), undefined, undefined], { role: "total" });
  const page = await opened(report([table("rates", { columns, rows: [total, ...rows] })]), DESKTOP);
  const order = () => page.$$eval("#rates tbody th", (cells) => cells.map((one) => one.textContent.slice(0, 2)).join(" "));
  const corner = { offset: { x: 3, y: 4 } };

  await page.click("#rates .spanner");
  expect(await order()).toBe("Sy Bi Do =A");
  await page.click("#rates th.limits");
  expect(await order()).toBe("Sy =A Do Bi");
  await page.click("#rates .stub", corner);
  expect(await order()).toBe("Sy =A Bi Do");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  expect(await order()).toBe("Sy =A Do Bi");
  await page.click('#rates [data-sorts="1"]', corner);
  expect(await order()).toBe("Sy Bi Do =A");

  const download = await page.$eval("#rates a[download]", (link) => link.href);
  expect(Buffer.from(download.split(",")[1], "base64").toString().split(/,\n/)).toEqual([
    '\ufeffCounty,Deaths,Death rate,"Death rate, lower 95% limit","Death rate, upper 95% limit",Marks\nSylvania,279,,,',
    '"Birch, ""Old""\nTown",91,9,8,10',
    "Doña Ana,93,7,6,8",
    "'=Alder,95,5,4,6",
    "",
  ]);
});
