// The entry point of the page's script: declares the four calculators, and starts a form for each.
import type { Standard } from "../../model/reference.js";
import { fertility, FERTILITY_FORM } from "../fertility.js";
import { INFANT_FORM, infantMortality } from "../infant-mortality.js";
import { DELIVERY_FORM, normalBirth } from "../normal-birth.js";
import { standardize } from "../standardize.js";
import { strataForm } from "../strata.js";
import { CalculatorForm, type PageCalculator } from "./form.js";
import type { EditorColumn } from "./table-editor.js";

function labeled(labels: Readonly<Record<string, string | false>>): EditorColumn[] {
  return Object.entries(labels).flatMap(([name, label]) => (label ? [{ name, label }] : []));
}

/** JSON has no Infinity, so an open age group's end arrives as null. */
function builtInStandard(name: string): Standard[] {
  const json = document.getElementById("standards")!.textContent;
  return JSON.parse(json, (_, value) => value ?? Infinity)[name];
}

const FERTILITY_EXAMPLE = `age,births,women
15-19,50,10000
20-24,550,11000
25-29,1200,12000
30-34,1265,11500
35-39,770,11000
40-44,210,10500
45-49,20,10000`;

const STANDARDIZE_EXAMPLE = `age,births,women,standard,reference_rate
15-19,120,10000,8000,15
20-24,260,9000,7000,25
25-29,80,8500,6000,12`;

const NORMAL_BIRTH_EXAMPLE = `year,deliveries,spontaneous_onset,induced,spontaneous_delivery,spontaneous_onset_and_delivery
2015,10000,7400,1800,7890,
2016,10100,7390,1870,7810,
2017,10050,7280,1910,7650,6240
2018,9900,7060,1950,7420,5990
2019,9950,7010,2030,7300,5850
2020,9800,6790,2090,7090,5600`;

const CALCULATORS: readonly PageCalculator[] = [
  {
    id: "infant-mortality",
    form: () => INFANT_FORM,
    columns: () => [],
    calculate: (_, options) => infantMortality(options),
    example: () => ({ options: { deaths: "75", births: "12500" } }),
  },
  {
    id: "tfr",
    form: () => FERTILITY_FORM,
    columns: () => labeled({ age: "Age group", births: "Births", women: "Women", rate: "Rate per 1,000" }),
    calculate: fertility,
    example: () => ({ rows: FERTILITY_EXAMPLE }),
  },
  {
    id: "standardize",
    form: strataForm,
    columns: ({ events, standard, method }) =>
      labeled({
        age: "Age group",
        events: events!,
        population: events === "Births" ? "Women" : "Population",
        standard: !standard && "Standard",
        reference_rate: method === "indirect" && "Reference rate",
        area: "Area",
      }),
    calculate: (grid, options) => standardize(grid, options, options.standard ? builtInStandard(options.standard) : undefined),
    example: ({ method }) => ({ options: { method }, rows: STANDARDIZE_EXAMPLE }),
  },
  {
    id: "normal-birth",
    form: () => DELIVERY_FORM,
    columns: () =>
      labeled({
        year: "Year",
        deliveries: "All deliveries",
        spontaneous_onset: "Spontaneous onset",
        induced: "Induced",
        spontaneous_delivery: "Spontaneous delivery",
        spontaneous_onset_and_delivery: "Spontaneous onset and delivery",
      }),
    calculate: normalBirth,
    example: () => ({ rows: NORMAL_BIRTH_EXAMPLE }),
  },
];

for (const calculator of CALCULATORS) new CalculatorForm(calculator).update();
