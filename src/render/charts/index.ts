import type { ChapterId } from "../../config/table.js";
import type { Chapter, Report, Table } from "../../report/model.js";
import { chartedOf } from "../document/charted.js";
import { AREA_MEASURES, firstAreaRates } from "../document/lookup.js";
import { mapFigure } from "../maps/choropleth.js";
import { birthRatesByAge, deathRatesByAge } from "./age.js";
import { barChart } from "./bars.js";
import { causesChart } from "./causes.js";
import type { Figure } from "./figure.js";
import { pyramid } from "./pyramid.js";
import { rankingChart } from "./ranking.js";
import { WIDTH } from "./svg.js";
import { tableTrendCharts, trendCharts, type TrendSpec } from "./trend.js";

export { profileFigure } from "./profile.js";

/** Draws its figures, or nothing where the chapter's tables do not hold its cells. */
type Chart = (report: Report, chapter: Chapter, width: number) => Figure | Figure[] | undefined;

/** `instead` is drawn if the data cannot give the first chart. */
function trend(declaration: TrendSpec, instead?: TrendSpec): Chart {
  return (report, chapter, width) => {
    const figures = trendCharts(report, chapter, declaration, width);
    return figures.length === 0 && instead ? trendCharts(report, chapter, instead, width) : figures;
  };
}

const birthsAndDeaths = trend({
  id: "births-and-deaths",
  lines: { births: "Births", deaths: "Deaths" },
  title: "Births and deaths",
  units: "Number of events among residents",
  span: 1,
});

const CHARTS: Readonly<Record<ChapterId, readonly Chart[]>> = {
  population: [pyramid, birthsAndDeaths],
  births: [
    trend(
      { id: "fertility-rate", lines: { "fertility-rate": "Fertility rate" } },
      { id: "birth-rate", lines: { "crude-birth-rate": "Birth rate" } },
    ),
    birthRatesByAge,
    trend({
      id: "birth-outcomes",
      lines: { "percent-low-birth-weight": "Low birth weight", "percent-preterm": "Preterm" },
      title: "Low birth weight and preterm births",
    }),
    trend({
      id: "normal-births",
      lines: { "percent-normal-birth": "Normal births" },
      title: "Normal births",
      units: "Percent of all deliveries",
    }),
  ],
  deaths: [
    trend(
      { id: "age-adjusted-death-rate", lines: { "age-adjusted-death-rate": "Age-adjusted rate" } },
      { id: "death-rate", lines: { "crude-death-rate": "Crude rate" } },
    ),
    deathRatesByAge,
    (report, chapter, width) => causesChart(report, chapter, "deaths", width),
    trend({
      id: "life-expectancy",
      lines: { "life-expectancy": "Life expectancy" },
      title: "Life expectancy at birth",
      units: "Years",
      span: 0.06,
    }),
  ],
  infant: [
    trend({
      id: "infant-mortality",
      lines: {
        "infant-mortality-rate": "Infant",
        "neonatal-mortality-rate": "Neonatal",
        "postneonatal-mortality-rate": "Postneonatal",
      },
      title: "Infant, neonatal and postneonatal mortality rates",
      parts: true,
    }),
    (report, chapter, width) => causesChart(report, chapter, "infant-deaths", width),
  ],
  marriages: [
    trend({
      id: "marriages-and-divorces",
      lines: { "marriage-rate": "Marriages", "divorce-rate": "Divorces" },
      title: "Marriage and divorce rates",
    }),
  ],
};

/** The chart of a table that asks for one. */
export function tableChart(report: Report, table: Table, width: number): ReturnType<Chart> {
  const charted = chartedOf(report, table);
  return charted && (table.axis === "year" ? tableTrendCharts : barChart)(report, charted, width);
}

/** A chapter's charts and its map. Each takes its numbers from one of the chapter's tables. */
export function chapterFigures(report: Report, chapter: Chapter, width: number = WIDTH): Figure[] {
  const rates = firstAreaRates(report, chapter.tables, AREA_MEASURES[chapter.id]);
  const figures = [
    ...CHARTS[chapter.id].map((chart) => chart(report, chapter, width)),
    rates && mapFigure(report, rates, width),
    rates && rankingChart(report, rates, width),
    ...chapter.tables.map((table) => tableChart(report, table, width)),
  ];
  return figures.flat().filter((figure) => figure !== undefined);
}
