/** Postal abbreviations, by FIPS code. The atlas has the names. */
export const POSTAL: ReadonlyMap<string, string> = new Map(
  `01AL 02AK 04AZ 05AR 06CA 08CO 09CT 10DE 11DC 12FL 13GA 15HI 16ID 17IL 18IN 19IA 20KS 21KY 22LA 23ME 24MD 25MA 26MI 27MN 28MS 29MO
   30MT 31NE 32NV 33NH 34NJ 35NM 36NY 37NC 38ND 39OH 40OK 41OR 42PA 44RI 45SC 46SD 47TN 48TX 49UT 50VT 51VA 53WA 54WV 55WI 56WY
   60AS 66GU 69MP 72PR 78VI`
    .split(/\s+/)
    .map((entry) => [entry.slice(0, 2), entry.slice(2)]),
);

/** Counties that older files know by another name and code, by their present code. */
export const RENAMED: Readonly<Record<string, { readonly name: string; readonly code: string }>> = {
  "12086": { name: "Dade", code: "12025" },
  "46102": { name: "Shannon", code: "46113" },
  "02158": { name: "Wade Hampton", code: "02270" },
};
