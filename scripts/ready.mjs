// Brings a fresh clone to where it can print: installs missing packages, compiles, and finds or installs a browser.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, node, npm, ROOT } from "./run.mjs";

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), "utf8"));
const { dependencies, devDependencies } = readJson("package.json");
const { packages } = readJson("package-lock.json");

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  return existsSync(join(ROOT, folder, "package.json")) && readJson(folder, "package.json").version === packages[folder]?.version;
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error("Installing packages...");
  npm(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]);
}
console.error("Compiling...");
npm(["run", "--silent", "build"]);
node([CLI, "setup"]);
