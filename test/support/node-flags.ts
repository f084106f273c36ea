/**
 * Tests keep every core busy with short and varied work, so optimizing code early costs more than it saves: about a fifth of
 * their time. The flag is that of Node 20's V8.
 */
export const OPTIMIZE_LATE = process.versions.node.startsWith("20.") ? ["--interrupt-budget=1500000"] : [];
