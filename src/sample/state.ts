/** The fictional state. Every figure here is invented, though each is of a size that a US state could have. */
export const STATE = "Sylvania";
export const FIRST_YEAR = 2015;
export const LAST_YEAR = 2024;

export interface County {
  readonly name: string;
  readonly region: string;
  /** In the first year. */
  readonly people: number;
  readonly growth: number;
  /** Above 0 the county is older than the nation, and below 0 younger. */
  readonly age: number;
  /** Above 0 it is poorer, with more early deaths, teenage births and small babies. */
  readonly deprivation: number;
  readonly black: number;
  readonly other: number;
  readonly hispanic: number;
  /** The county with the nearest hospital, which records many of this one's births and deaths. */
  readonly hospital: string;
}

type CountyFacts = [string, string, number, number, number, number, number, number, number, string];

// name, region, people, growth, age, deprivation, black, other, hispanic, hospital
const ROWS: readonly CountyFacts[] = [
  ["Alder", "Coast", 236_000, 0.009, -0.22, 0.1, 0.26, 0.1, 0.19, "Alder"],
  ["Birch", "Central", 118_000, 0.016, -0.08, -0.9, 0.09, 0.12, 0.11, "Birch"],
  ["Cedar", "Coast", 74_000, 0.014, 0.5, -0.5, 0.08, 0.05, 0.12, "Cedar"],
  ["Dogwood", "Central", 52_000, 0.003, -0.04, 0.7, 0.29, 0.05, 0.1, "Dogwood"],
  ["Elm", "Central", 41_000, 0.007, -0.2, -0.4, 0.1, 0.11, 0.08, "Elm"],
  ["Fir", "Uplands", 29_000, -0.002, 0.12, 0.4, 0.07, 0.05, 0.07, "Birch"],
  ["Ginkgo", "West", 22_000, 0.005, -0.12, 0.3, 0.08, 0.06, 0.36, "Dogwood"],
  ["Hawthorn", "Coast", 16_500, 0.006, 0.3, -0.3, 0.07, 0.06, 0.08, "Alder"],
  ["Ironwood", "West", 12_000, -0.008, 0.14, 1.3, 0.17, 0.07, 0.07, "Dogwood"],
  ["Juniper", "Uplands", 8_400, -0.004, 0.2, 0.5, 0.08, 0.09, 0.08, "Elm"],
  ["Kalmia", "West", 5_600, -0.005, 0.1, 0.9, 0.1, 0.2, 0.1, "Elm"],
  ["Larch", "Uplands", 3_600, -0.007, 0.25, 0.2, 0.12, 0.13, 0.12, "Elm"],
];

export const COUNTIES: readonly County[] = ROWS.map(([name, region, people, growth, age, deprivation, ...rest]) => {
  const [black, other, hispanic, hospital] = rest;
  const names = { name: `${name} County`, hospital: `${hospital} County` };
  return { ...names, region, people, growth, age, deprivation, black, other, hispanic };
});

/** County -> the share of its people in each of its cities. The rest live in no city. Two counties have a Fairview. */
export const CITIES: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  "Alder County": { "Port Alder": 0.52, Fairview: 0.11, Saltmarsh: 0.08 },
  "Birch County": { Birchfield: 0.44, Millbrook: 0.13 },
  "Cedar County": { "Cedar Harbor": 0.38 },
  "Dogwood County": { "Dogwood Falls": 0.41 },
  "Elm County": { Fairview: 0.35 },
};

export const OUT_OF_STATE = "out of state";
