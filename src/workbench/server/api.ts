// What the page can ask for. Each request is one of the commands' own functions.
import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { streamSSE } from "hono/streaming";
import { z } from "zod";
import { VitalbookError } from "../../base/finding.js";
import { addFile, placeFile } from "../../commands/editing/add-file.js";
import { putBack, setAside } from "../../commands/editing/own-files.js";
import { changeShape, settle } from "../../commands/editing/settings.js";
import { readText, saveText } from "../../commands/editing/text.js";
import { keepReleasedFiles } from "../../commands/editions.js";
import { addNote, noteShape } from "../../commands/notes.js";
import type { State } from "../state.js";
import { releaseAsked, type Tried } from "./pages.js";
import type { OpenProject } from "./project.js";

const MOST_JSON_BYTES = 5_000_000;
const MOST_TRIED = 20;

async function bodyOf<T extends z.ZodType>(context: Context, shape: T): Promise<z.output<T>> {
  const { success, data } = shape.safeParse(await context.req.json().catch(() => undefined));
  if (!success) throw new VitalbookError("The page asked for something that vitalbook does not understand. Load the page again.");
  return data;
}

function routesThatRead(app: Hono, project: OpenProject, tried: Tried): void {
  const { folder, preview } = project;
  app.get("/events", (context) =>
    streamSSE(context, async (stream) => {
      const tell = (state: State): void => void stream.writeSSE({ data: JSON.stringify(state) });
      const stop = project.listen(tell);
      tell(project.state);
      await new Promise<void>((closed) => stream.onAbort(closed));
      stop();
    }),
  );
  app.post("/refresh", (context) => (void project.refresh(), context.json({})));
  app.post("/survey", (context) => (project.surveyFiles(), context.json({})));
  app.get("/text", (context) => context.json({ text: readText(folder, context.req.query("file") ?? "") }));
  app.post("/file-choices", async (context) => {
    const { file, listed } = await bodyOf(context, z.object({ file: z.string(), listed: z.number().optional() }));
    return context.json(await preview.run("fileChoices", [file, listed]));
  });
  app.post("/working", async (context) => {
    const { name, inTrial } = await bodyOf(context, z.object({ name: z.string(), inTrial: z.boolean() }));
    return context.json(await preview.run("working", [name, inTrial]));
  });
  let trials = 0;
  app.post("/table", async (context) => {
    const { findings, table } = await preview.run("tryTable", [await bodyOf(context, z.looseObject({}))]);
    if (table) tried.set(++trials, table).delete(trials - MOST_TRIED);
    return context.json({ findings, table: table && { number: trials, title: table.title, hasChart: table.svg !== undefined } });
  });
  app.get("/changes", async (context) => {
    const changes = await project.changes(releaseAsked(context));
    return context.json(changes ? { ...changes, html: undefined, csv: undefined } : null);
  });
}

function routesThatWrite(app: Hono, project: OpenProject): void {
  const { folder } = project;
  /** The answer comes once the change is on disk. The report follows it. */
  const saved = (context: Context, answer: object = {}): Response => {
    project.update(project.inFolder());
    void project.refresh();
    return context.json(answer);
  };
  const present = (): string[] => project.state.files?.flatMap(({ path }) => path ?? []) ?? [];
  app.post("/settings", async (context) => (settle(folder, await bodyOf(context, z.array(changeShape))), saved(context)));
  app.post("/text", async (context) => {
    const { file, text, was } = await bodyOf(context, z.object({ file: z.string(), text: z.string(), was: z.string() }));
    saveText(folder, file, text, was);
    return saved(context);
  });
  app.post("/place", async (context) => {
    const { name, size } = await bodyOf(context, z.object({ name: z.string(), size: z.number() }));
    return context.json(placeFile(folder, name, size, present()));
  });
  app.put("/file", async (context) => {
    const { file = "", replace } = context.req.query();
    const size = Number(context.req.header("content-length") ?? 0);
    const bytes = (context.req.raw.body ?? []) as AsyncIterable<Uint8Array>;
    return context.json({ kept: await addFile(folder, { file, size, replace: replace === "true" }, bytes) });
  });
  app.post("/set-aside", async (context) => {
    const { file, changes } = await bodyOf(context, z.object({ file: z.string(), changes: z.array(changeShape) }));
    if (!present().includes(file)) throw new VitalbookError("This is not one of the project's data files.", { file });
    if (changes.length > 0) settle(folder, changes);
    return saved(context, { kept: setAside(folder, file) });
  });
  app.post("/put-back", async (context) => {
    const { file, kept, entry } = await bodyOf(
      context,
      z.object({ file: z.string(), kept: z.string(), entry: z.json().optional() }),
    );
    putBack(folder, file, kept);
    if (entry) settle(folder, [{ path: ["sources"], append: true, value: entry }]);
    return saved(context);
  });
  app.post("/note", async (context) => {
    addNote(folder, await bodyOf(context, noteShape));
    project.update(project.inFolder());
    return context.json({});
  });
}

function routesOfJobs(app: Hono, project: OpenProject): void {
  app.post("/build", async (context) => {
    const formats = z.array(z.enum(["html", "pdf", "csv", "xlsx", "docx"]));
    const asked = await bodyOf(context, z.object({ edition: z.enum(["internal", "public"]), formats }));
    const options = { public: asked.edition === "public", formats: asked.formats };
    project.start(asked.edition, async (jobs, onStep) => {
      // The command line may have built a release there.
      keepReleasedFiles(project.folder, asked.edition);
      await jobs.run("build", [options], onStep);
      keepReleasedFiles(project.folder, asked.edition);
    });
    return context.json({});
  });
  app.post("/audit", (context) => {
    const hash = project.state.report?.hash ?? "";
    project.start("audit", async (jobs, onStep) => project.update({ audit: { hash, ...(await jobs.run("audit", [], onStep)) } }));
    return context.json({});
  });
  app.post("/approve", async (context) => {
    const { by, note, hash } = await bodyOf(context, z.object({ by: z.string(), note: z.string(), hash: z.string() }));
    if (by.trim() === "") throw new VitalbookError("Give the name of the person who approves.");
    project.start("approve", async (jobs, onStep) => {
      await project.preview.run("noteSeen", [hash]);
      await jobs.run("approve", [by, note], onStep);
    });
    return context.json({});
  });
  app.post("/sample", async (context) => {
    const { update } = await bodyOf(context, z.object({ update: z.boolean() }));
    project.start("sample", (jobs, onStep) => jobs.run("sample", [update], onStep));
    return context.json({});
  });
  app.post("/cancel", async (context) => {
    project.cancel((await bodyOf(context, z.object({ what: z.enum(["job", "reading"]) }))).what);
    return context.json({});
  });
}

export function api(project: OpenProject, tried: Tried): Hono {
  const app = new Hono();
  const onError = (): never => {
    throw new VitalbookError(`This is too long to save: the limit is ${MOST_JSON_BYTES / 1e6} MB.`);
  };
  app.post("*", bodyLimit({ maxSize: MOST_JSON_BYTES, onError }));
  routesThatRead(app, project, tried);
  routesThatWrite(app, project);
  routesOfJobs(app, project);
  return app;
}
