import type { Measure } from "../measure.js";
import {
  births,
  deliveries,
  fetalDeaths,
  infantDeaths,
  MATERNAL_DEATH,
  maternalDeaths,
  named,
  NEEDS,
  neonatalDeaths,
  postneonatalDeaths,
  rate,
} from "./declare.js";

export const PERINATAL: readonly Measure[] = [
  rate(infantDeaths, births, 1000, {
    id: "infant-mortality-rate",
    name: "Infant mortality rate",
    definition: "Deaths before the first birthday, in relation to the same year's live births.",
    needs: "births, and deaths with under 1 as an age of its own",
  }),
  rate(neonatalDeaths, births, 1000, {
    id: "neonatal-mortality-rate",
    name: "Neonatal mortality rate",
    definition: "Deaths in the first 28 days, in relation to the same year's live births.",
    needs: NEEDS.days,
  }),
  rate(postneonatalDeaths, births, 1000, {
    id: "postneonatal-mortality-rate",
    name: "Postneonatal mortality rate",
    definition: "Deaths in the rest of the first year, in relation to the same year's live births.",
    needs: NEEDS.days,
  }),
  rate(fetalDeaths, deliveries, 1000, {
    id: "fetal-death-rate",
    name: "Fetal death rate",
    unit: "per 1,000 live births and fetal deaths",
    definition: "Fetal deaths, in relation to all deliveries at 20 weeks or more.",
    needs: NEEDS.fetal,
  }),
  rate(named("fetal deaths + deaths under 28 days", ...fetalDeaths.of, ...neonatalDeaths.of), deliveries, 1000, {
    id: "perinatal-mortality-rate",
    name: "Perinatal mortality rate",
    unit: "per 1,000 live births and fetal deaths",
    definition: "Deaths from 20 weeks of gestation to the 28th day of life.",
    note: "Perinatal deaths are fetal deaths and deaths under 28 days.",
    needs: "births, a fetal-deaths file, and deaths with the age in days or the date of birth",
  }),
  rate(maternalDeaths, births, 100_000, {
    id: "maternal-mortality-rate",
    name: "Maternal mortality rate",
    definition: `Maternal deaths, in relation to live births. ${MATERNAL_DEATH}`,
    notBy: ["sex"],
    needs: NEEDS.maternal,
  }),
];
