import type { Measure } from "../measure.js";
import { divorces, marriages, population, rate } from "./declare.js";

export const NUPTIALITY: readonly Measure[] = [
  rate(marriages, population, 1000, {
    id: "marriage-rate",
    name: "Marriage rate",
    definition: "Marriages recorded in a place, in relation to its population.",
    needs: "a marriages file",
  }),
  rate(divorces, population, 1000, {
    id: "divorce-rate",
    name: "Divorce rate",
    definition: "Divorces recorded in a place, in relation to its population.",
    needs: "a divorces file",
  }),
];
