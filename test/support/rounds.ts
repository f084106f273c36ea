/** How many rounds a seeded property test runs: all of them with THOROUGH=1, and otherwise the first few. */
export const rounds = (quick, thorough) => (process.env.THOROUGH === "1" ? thorough : quick);
