import { ELEVEN_AGES } from "../support/project.js";

export const ONE_POPULATION = { "population.csv": ["year,population", "2019,10000"] };
export const TWO_AREAS = { "population.csv": ["year,area,population", "2019,A,10000", "2019,B,10000"] };
export const BY_AGE = { "population.csv": ["year,age,population", ELEVEN_AGES.map((age) => `2019,${age},1000`)] };

export const AGES = Array.from({ length: 18 }, (_, i) => (i < 17 ? `${5 * i} to ${5 * i + 4}` : "85+"));
const SINGLE = ["0", "1 to 4", ...AGES.slice(1)];
/** 38 rows for each area and year. */
export const grid = (areas, size = 1000, years = [2023]) =>
  years.flatMap((year) =>
    areas.flatMap((area) => ["male", "female"].flatMap((sex) => SINGLE.map((age) => `${year},${area},${sex},${age},${size}`))),
  );
export const people = (rows) => ({ "population.csv": ["year,area,sex,age,population", rows] });
export const settings = (text) => ({ "report.yaml": text });

export const [HEART, CANCER] = ["GR113-054", "GR113-019"];
export const SEXES = ["male", "female"];
/** Every combination of the lists, as lines. */
export const cross = (...lists) =>
  lists.reduce((lines, list) => lines.flatMap((line) => [list].flat().map((one) => `${line},${one}`)), ["2022"]);
export const figure = (cell) => (cell?.value === undefined ? "none" : `${cell.value} ${cell.status}`);

export const SPLIT_POPULATION = {
  "population.csv": ["year,area,sex,age,population", cross(["A", "B"], SEXES, ELEVEN_AGES, 5000)],
};
export const TOTALS = { "deaths.csv": ["year,area,count", cross(["A", "B"], 1000)] };
