import type { Random } from "../stats/random.js";
import type { Certificate } from "./events.js";
import { chance, cityOf, deprivationOf, type Details, educationAt, elapsedAt, mostly } from "./resident.js";

/** The columns that `birthDetails` fills, in the order of the files. */
export const BIRTH_TOPICS = [
  "city",
  "prenatal_care",
  "delivery_method",
  "presentation",
  "birth_order",
  "birth_place",
  "attendant",
  "payer",
  "mother_education",
  "smoking",
  "father_age",
];

/** What the babies of one delivery share, given the first one's certificate. */
export function birthDetails(birth: Certificate, random: Random): Details {
  const age = Number(birth.mother_age ?? 29);
  const elapsed = elapsedAt(birth);
  const unmarried = birth.marital_status === "unmarried";
  const minority = birth.race === "Black" || birth.ethnicity === "Hispanic";
  // One hidden scale of advantage ties education, payer, care and smoking together.
  const standing =
    random.normal(0.25, 0.75) +
    0.085 * (Math.min(age, 33) - 28) -
    0.25 * deprivationOf(birth) -
    (unmarried ? 0.45 : 0) -
    (minority ? 0.2 : 0);
  const schooling = Math.min(standing + 0.015 * elapsed, age < 18 ? -2 : age < 22 ? 0.4 : Infinity);
  const onMedicaid = random.happens(chance(-0.4 - 1.5 * standing - 0.025 * elapsed));
  const payer = onMedicaid ? "Medicaid" : random.weighted(["Private insurance", "Self-pay", "Other"], [87, 7, 6]);
  const early = random.happens(chance(1.4 + 0.6 * standing - 0.015 * elapsed - (payer === "Self-pay" ? 0.7 : 0)));
  const care = early ? "First trimester" : random.weighted(["Second trimester", "Third trimester", "No care"], [71, 20, 9]);
  const small = Number(birth.birth_weight) < 2500;
  const smoked = random.happens(chance(-2.9 - 1.1 * standing - 0.1 * elapsed + (small ? 0.6 : 0) - (minority ? 0.6 : 0)));
  const order = 1 + random.poisson(Math.max(0.03, Math.min(1.7, 0.095 * (age - 16.5))) * Math.exp(-0.2 * standing));
  const father = Math.max(16, Math.round(age + 1 + random.normal(0, 2.6) - 1.8 * Math.log(random.uniform())));
  return {
    city: cityOf(birth, 0.1, random),
    prenatal_care: mostly(care, 0.02, random),
    ...labor(birth, age, order, random),
    birth_order: mostly(order, 0.003, random),
    payer: mostly(payer, 0.007, random),
    mother_education: mostly(educationAt(schooling), 0.012, random),
    smoking: mostly(smoked ? "Yes" : "No", 0.005, random),
    father_age: mostly(father, unmarried ? 0.1 : 0.004, random),
  };
}

function labor(birth: Certificate, age: number, order: number, random: Random): Details {
  const multiple = birth.plurality !== 1;
  const preterm = Number(birth.gestation) < 37;
  const headFirst = !random.happens(multiple ? 0.27 : preterm ? 0.11 : 0.035);
  const odds = -1.05 + 0.05 * (age - 29) + (multiple ? 1.5 : 0) + (preterm ? 0.45 : 0) + (order === 1 ? 0.1 : 0);
  const cesarean = random.happens(headFirst ? chance(odds) : 0.92);
  const away = !cesarean && !multiple && random.happens(preterm ? 0.008 : 0.024 * 1.04 ** elapsedAt(birth));
  const attendant = cesarean ? "Physician" : random.weighted(["Physician", "Midwife", "Other"], away ? [4, 76, 20] : [85, 14, 1]);
  return {
    delivery_method: mostly(cesarean ? "Cesarean" : "Vaginal", 0.001, random),
    presentation: mostly(headFirst ? "Cephalic" : random.happens(0.8) ? "Breech" : "Other", 0.006, random),
    birth_place: away ? random.weighted(["Home", "Birth center", "Other"], [58, 30, 12]) : "Hospital",
    attendant: mostly(attendant, 0.001, random),
  };
}
