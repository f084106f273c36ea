// What the browser loads: the workbench, the pages in its frames, and downloads.
import { readFileSync } from "node:fs";
import { type Context, Hono } from "hono";
import { VitalbookError } from "../../base/finding.js";
import { packagePath } from "../../base/package.js";
import { type Download, editionFile, type EditionName, INTERNAL, releaseFile } from "../../commands/editions.js";
import type { TriedTable } from "../../commands/preview/index.js";
import { DEFAULT_COLOR } from "../../config/config.js";
import { baseStyle, colorStyle } from "../../render/html/style.js";
import { FRAME_POLICY } from "./guard.js";
import type { OpenProject } from "./project.js";

/** The tables that were last tried, by a number that each gets. */
export type Tried = Map<number, NonNullable<TriedTable["table"]>>;

const STYLES = ["shell", "frames", "controls", "files", "screens"];

function shipped(path: string): string {
  return readFileSync(packagePath(path), "utf8");
}

function found<T>(value: T | undefined): T {
  if (value === undefined) throw new VitalbookError("This is no longer there. Go back to the workbench, and choose it again.");
  return value;
}

function sent(context: Context, { name, content }: Download): Response {
  const headers = { "Content-Type": "application/octet-stream", "Content-Disposition": `attachment; filename="${name}"` };
  return context.body(content as string | Uint8Array<ArrayBuffer>, 200, headers);
}

export function releaseAsked(context: Context): number | undefined {
  return Number(context.req.param("release") ?? context.req.query("release")) || undefined;
}

export function pages(project: OpenProject, tried: Tried): Hono {
  const script = `<script>${shipped("dist/workbench/frame.bundle.js")}</script>`;
  const style = `<style>${shipped("templates/workbench/frame.css")}</style>`;
  // The style must come before the tables, or they are all laid out as they arrive. A browser puts what follows </html> in the body.
  const framed = (context: Context, html: string | undefined): Response =>
    context.html(found(html).replace(/<\/head>|$/i, (end) => style + end) + script, 200, {
      "Content-Security-Policy": FRAME_POLICY,
    });
  const table = (context: Context): NonNullable<TriedTable["table"]> => found(tried.get(Number(context.req.param("number"))));
  const css = { "Content-Type": "text/css; charset=utf-8" };
  const app = new Hono();
  app.get("/workbench.js", (context) =>
    context.body(shipped("dist/workbench/client.bundle.js"), 200, { "Content-Type": "text/javascript; charset=utf-8" }),
  );
  app.get("/workbench.css", (context) => {
    const own = STYLES.map((name) => shipped(`templates/workbench/${name}.css`));
    return context.body([baseStyle(DEFAULT_COLOR, "Łł"), ...own].join("\n"), 200, css);
  });
  app.get("/colors.css", (context) => context.body(colorStyle(project.state.report?.color ?? DEFAULT_COLOR), 200, css));
  app.get("/frame/report/:hash", (context) => framed(context, project.pages.get(context.req.param("hash"))));
  app.get("/frame/table/:number", (context) => framed(context, table(context).html));
  app.get("/frame/review/:release/:version", async (context) =>
    framed(context, (await project.changes(releaseAsked(context)))?.html),
  );

  const edition = (context: Context): EditionName => (context.req.param("edition") === "public" ? "public" : "internal");
  app.get("/download/:edition{internal|public}/:name", (context) =>
    sent(context, editionFile(project.folder, edition(context), context.req.param("name"))),
  );
  app.get("/download/release/:number/:edition/:name", (context) =>
    sent(context, releaseFile(project.folder, Number(context.req.param("number")), edition(context), context.req.param("name"))),
  );
  app.get("/download/table/:number/table.csv", (context) =>
    sent(context, { name: `${INTERNAL}-table.csv`, content: table(context).csv }),
  );
  app.get("/download/table/:number/chart.svg", (context) =>
    sent(context, { name: `${INTERNAL}-chart.svg`, content: found(table(context).svg) }),
  );
  for (const [name, part] of [
    ["review.html", "html"],
    ["changes.csv", "csv"],
  ] as const) {
    app.get(`/download/review/${name}`, async (context) =>
      sent(context, { name: `${INTERNAL}-${name}`, content: found(await project.changes(releaseAsked(context)))[part] }),
    );
  }
  return app;
}

export function workbenchPage(): string {
  return shipped("templates/workbench/index.html");
}
