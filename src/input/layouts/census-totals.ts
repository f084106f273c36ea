import { coded, type Layout } from "./layout.js";

/** The county totals, co-est. County 0 is the state. */
export const censusTotals: Layout = {
  name: "Census Bureau county totals (co-est)",
  kinds: ["population"],
  matches: (headers) => headers.includes("ctyname") && headers.some((header) => /^popestimate\d{4}$/.test(header)),
  columns: { state: ["stname"], state_code: ["state"], area: ["ctyname"], area_code: ["county"] },
  figures: (header) => (/^popestimate\d{4}$/.test(header) ? { year: header.slice(-4) } : undefined),
  values: { area_code: coded({ 0: "total" }) },
};
