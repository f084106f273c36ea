import { vitalbook } from "../cli/in-process.js";
import { project } from "../support/project.js";

export const RATES = "age,rate\n15-19,50\n20-24,150\n25-29,160\n30-34,130\n35-39,80\n40-44,30\n45-49,5";
export const BIRTHS = "age,births,women,standard\n15-19,120,10000,8000\n20-24,260,9000,7000\n25-29,80,8500,6000";
export const AREAS = `area,age,deaths,population
Alder,0-44,20,30000\nAlder,45-64,50,10000\nAlder,65+,150,3000
Birch,65+,400,10000\nBirch,45-64,40,10000\nBirch,0-44,5,10000`;
export const SHARES = "year,spontaneous_onset,induced,spontaneous_delivery,spontaneous_onset_and_delivery";
export const COUNTS = "year,deliveries,spontaneous_onset,induced,spontaneous_delivery,spontaneous_onset_and_delivery";
/** The recorded year has p = 7000 × 1376 / (2000 × 5600) = 0.86. */
export const DELIVERIES = `${COUNTS}\n2018,10000,7400,1800,7890,\n2019,10000,7000,2000,6976,5600`;

/** Plain CSV as the calculators take it. */
export function grid(text) {
  const [header, ...rows] = text.split("\n").map((line) => line.split(","));
  return { file: "in.csv", header, headerLine: 1, rows: rows.map((cells, at) => ({ line: at + 2, cells })), decimal: "." };
}

/** Runs `vitalbook calc` in a folder of files. */
export async function calc(args, files = {}) {
  const folder = project(files);
  return { folder, ...(await vitalbook(["calc", ...args.split(" ")], { cwd: folder })) };
}
