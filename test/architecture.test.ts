import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.js";

const page = readFileSync(packagePath("docs/architecture.md"), "utf8");
const pathsIn = (root) =>
  readdirSync(packagePath(root), { recursive: true }).map((name) => `/${root}/${name.replaceAll("\\", "/")}`);

test("every file and folder that the architecture page names exists", () => {
  const paths = [...pathsIn("src"), ...pathsIn("test"), ...pathsIn("data"), "/src"];
  const named = [...page.matchAll(/`([\w/.-]+(?:\.ts|\/))`/g)].map(([, name]) => name.replace(/\/$/, ""));
  expect(named.length).toBeGreaterThan(50);
  expect(named.filter((name) => !paths.some((path) => path.endsWith(`/${name}`)))).toEqual([]);
});

test("the page lists every folder of the source", () => {
  const listed = [...page.matchAll(/^\| `(\w+)\/` \|/gm)].map(([, name]) => name);
  expect([...listed, "index.ts"].sort()).toEqual(readdirSync(packagePath("src")).sort());
});
