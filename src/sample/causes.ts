/** A cause of death in the fictional state. */
interface CauseRates {
  /** A code that is listed twice is drawn twice as often. */
  readonly codes: readonly string[];
  /** Deaths per 100,000 in the first year, at each of AGES. */
  readonly rates: readonly number[];
  /** The share of those deaths that would be men's, were the sexes equal in number. */
  readonly male: number;
  readonly yearlyChange: number;
  /** How strongly it follows a county's deprivation. */
  readonly deprivation: number;
}

const AGES = [3, 10, 20, 30, 40, 50, 60, 70, 80, 90];

function causeRates(
  codes: string,
  rates: readonly number[],
  male: number,
  yearlyChange: number = 0,
  deprivation: number = 0.15,
): CauseRates {
  return { codes: codes.split(" "), rates, male, yearlyChange, deprivation };
}

const PANDEMIC = causeRates("U07.1", [0.2, 0.2, 2, 7, 20, 50, 110, 240, 560, 1400], 0.6, 0, 0.25);
const PANDEMIC_YEARS: Readonly<Record<number, number>> = { 2020: 0.7, 2021: 0.9, 2022: 0.45, 2023: 0.14, 2024: 0.08 };

export const CAUSES: readonly CauseRates[] = [
  causeRates(
    "I25.1 I25.1 I25.1 I21.9 I21.9 I25.0 I50.0 I50.9 I11.9 I48.9 I42.0 I35.0",
    [0.9, 0.5, 2, 8, 26, 80, 185, 390, 1050, 3700],
    0.62,
    -0.013,
    0.2,
  ),
  causeRates("C34.9 C34.9 C34.1", [0, 0, 0.1, 0.3, 2.5, 20, 78, 185, 305, 310], 0.59, -0.038, 0.22),
  causeRates("C18.9 C18.9 C20", [0, 0, 0.1, 1, 4, 13, 27, 50, 98, 190], 0.58, -0.015),
  causeRates("C50.9", [0, 0, 0, 1, 6, 14, 27, 45, 76, 130], 0, -0.012, 0.05),
  causeRates("C53.9 C54.1 C56 C56", [0, 0, 0.1, 0.8, 2.5, 7, 16, 30, 44, 56], 0, 0, 0.05),
  causeRates("C61", [0, 0, 0, 0, 0, 1, 9, 35, 105, 290], 1, -0.005, 0.05),
  causeRates(
    "C25.9 C25.9 C22.0 C15.9 C16.9 C64 C67.9 C43.9 C90.0 C85.9 C10.9 C80.9",
    [0.6, 0.5, 1.5, 3.5, 9, 38, 115, 230, 430, 620],
    0.63,
    -0.008,
    0.08,
  ),
  causeRates("C71.9 C71.9 C92.0 C91.0", [1.5, 1.5, 1.4, 2, 3.5, 7, 16, 36, 72, 105], 0.6, -0.01, 0),
  causeRates("I64 I64 I63.9 I61.9 I60.9 I69.4", [0.3, 0.2, 0.4, 1.3, 4.4, 12, 30, 76, 270, 960], 0.51),
  causeRates("J44.9 J44.9 J44.9 J44.1 J43.9", [0, 0, 0, 0.1, 0.7, 9, 42, 135, 355, 690], 0.54, -0.018, 0.3),
  causeRates("J45.9", [0.2, 0.3, 0.4, 0.6, 0.8, 1.2, 1.5, 1.7, 3, 9], 0.45),
  causeRates("G30.9 G30.9 G30.1", [0, 0, 0, 0, 0, 0.2, 2.5, 22, 205, 1150], 0.43, 0.01, 0),
  causeRates("G20", [0, 0, 0, 0, 0, 0.2, 1.5, 14, 80, 180], 0.69, 0.02, 0),
  causeRates("E14.9 E11.9 E11.9 E11.2 E10.1", [0, 0.1, 0.4, 1.8, 5, 14, 35, 70, 145, 270], 0.6, 0.012, 0.3),
  causeRates("J18.9 J18.9 J18.1 J10.1 J11.1", [0.6, 0.2, 0.4, 0.9, 1.7, 4.7, 11, 30, 100, 410], 0.56, -0.035),
  causeRates("N18.5 N18.9 N17.9 N19", [0, 0, 0.1, 0.6, 1.7, 5, 13, 35, 100, 280], 0.59, 0, 0.22),
  causeRates("A41.9", [0.3, 0.2, 0.3, 0.7, 2, 5.5, 14, 33, 78, 180], 0.55, -0.01),
  causeRates("I10 I12.0", [0, 0, 0, 0.3, 1.1, 3.5, 9, 19, 50, 210], 0.52, 0.02),
  causeRates("I71.3 I71.0 I70.9 J69.0 J69.0", [0, 0, 0.1, 0.4, 1, 2.6, 6.5, 19, 66, 240], 0.62, -0.015),
  causeRates("K70.3 K70.3 K70.9 K74.6 K74.6 F10.2", [0, 0, 0.2, 3, 9, 25, 37, 32, 31, 22], 0.68, 0.03, 0.25),
  causeRates("B20.8 B24 B18.2", [0, 0, 0.2, 1.2, 2.7, 7, 11, 6, 3, 2], 0.72, -0.07, 0.3),
  causeRates("Q24.9 Q90.9 Q04.9", [2.7, 0.9, 0.9, 1, 1.2, 1.7, 2.6, 2.3, 3, 6], 0.53),
  causeRates("X42 X42 X42 X44 X44 X41 Y12", [0.2, 0.1, 9, 24, 25, 26, 18, 6, 3, 3], 0.68, 0.075, 0.35),
  causeRates("V89.2 V43.5 V47.5 V03.1 V29.9", [2.6, 2.1, 16, 14, 12, 12.5, 13, 12.5, 17, 21], 0.72, 0.005, 0.3),
  causeRates("W19 W18 W10", [0.2, 0.1, 0.5, 0.7, 1.1, 2.7, 6, 15, 62, 250], 0.58, 0.03, 0),
  causeRates("W69 W67 X00 W80 X59.9 X45 W34", [4.8, 1.4, 3, 3.6, 4.2, 6, 8, 11, 27, 85], 0.68),
  causeRates("X74 X72 X73 X74 X70 X70 X64 X80", [0, 0.6, 12.5, 15.5, 17, 20, 19, 15, 18, 19], 0.79, 0.012, 0.12),
  causeRates("X95 X95 X95 X93 X99 Y09", [1.2, 0.6, 11, 11, 7.5, 4.6, 3, 2, 2, 2], 0.8, 0.015, 0.45),
  causeRates("F03 F03 F01.9 G31.1", [0, 0, 0, 0, 0, 0.3, 3, 23, 190, 1250], 0.46, 0, 0),
  causeRates(
    "E66.8 E78.5 E46 G12.2 G40.9 K56.6 K92.2 K55.0 N39.0 J84.1 D46.9 K80.2",
    [3.5, 1.8, 4, 9, 19, 45, 95, 190, 480, 1350],
    0.53,
    0.004,
  ),
  causeRates("R99", [1, 0.2, 1.2, 2.4, 3.2, 5, 8, 14, 36, 190], 0.56),
  PANDEMIC,
];

/** Deaths per person in a year, before the county and race are allowed for. */
export function deathRate(cause: CauseRates, age: number, sex: string, year: number, elapsed: number): number {
  const upper = AGES.findIndex((at, i) => i > 0 && at >= age);
  const [low, high] = [cause.rates[upper - 1]!, cause.rates[upper]!];
  const along = (age - AGES[upper - 1]!) / (AGES[upper]! - AGES[upper - 1]!);
  // Death rates grow by a steady factor with age, so the interpolation is geometric.
  const rate = low > 0 && high > 0 ? low * (high / low) ** along : along < 0.5 ? low : high;
  const trend = cause === PANDEMIC ? (PANDEMIC_YEARS[year] ?? 0) : (1 + cause.yearlyChange) ** elapsed;
  return (rate / 100_000) * trend * 2 * (sex === "male" ? cause.male : 1 - cause.male);
}

export const INFANT_CAUSES = {
  premature: "P07.2 P07.2 P07.2 P07.3 P01.1 P01.0 P02.1 P02.7 P22.0 P36.9 P52.3 P28.0 P77".split(" "),
  neonatal: "Q24.9 Q23.4 Q91.3 Q00.0 Q33.6 Q79.0 P21.9 P29.0 P02.1 P36.9 P91.6".split(" "),
  postneonatal: "R95 R95 R95 R99 W75 W75 Q24.9 Q21.2 Q91.3 J18.9 A41.9 I42.4 A09.9 Y09".split(" "),
};

/** O96 is a late maternal death, which the maternal mortality rate leaves out. */
export const MATERNAL_CAUSES = "O14.1 O72.1 O88.1 O88.2 O90.3 O99.4 O99.4 O99.8 O96.1".split(" ");
