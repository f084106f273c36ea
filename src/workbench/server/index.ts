import { randomBytes } from "node:crypto";
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import { Hono } from "hono";
import { VitalbookError } from "../../base/finding.js";
import { Conflict } from "../../commands/editing/own-files.js";
import { findingsOf } from "../../commands/failure.js";
import { canonicalPath, errorCode, isFile, makeFolder } from "../../io/files.js";
import { api } from "./api.js";
import { guard, HOST } from "./guard.js";
import { pages, type Tried, workbenchPage } from "./pages.js";
import { OpenProject } from "./project.js";

export interface Workbench {
  /** With the secret in it. */
  readonly address: string;
  readonly folder: string;
  /** The folder did not exist. */
  readonly isNew: boolean;
  close(): Promise<void>;
}

/** Serves the workbench for one project folder. Port 0 takes any that is free. */
export async function openWorkbench(named: string, port: number = 0): Promise<Workbench> {
  if (isFile(named)) throw new VitalbookError(`"${named}" is a file. Name the folder that holds your data files.`);
  const project = new OpenProject(canonicalPath(named));
  const secret = randomBytes(24).toString("base64url");
  const tried: Tried = new Map();
  const app = new Hono();
  const server = createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }) as Server;
  const portTaken = (): number => (server.address() as AddressInfo).port;
  app.use(guard(secret, portTaken));
  app.get(`/${secret}`, (context) => context.redirect(`/${secret}/`));
  app.get(`/${secret}/`, (context) => context.html(workbenchPage()));
  app.route(`/${secret}/api`, api(project, tried));
  app.route(`/${secret}`, pages(project, tried));
  app.onError((error, context) => {
    const status = error instanceof Conflict ? 409 : error instanceof VitalbookError ? 400 : 500;
    return context.json({ findings: findingsOf(error) }, status);
  });

  // A large file from a slow drive may take longer to arrive than Node allows.
  server.requestTimeout = 0;
  await once(server.listen(port, HOST), "listening").catch((error: unknown) => {
    const why = errorCode(error) === "EADDRINUSE" ? "Another program is using it" : `The system said ${errorCode(error)}`;
    throw new VitalbookError(`The workbench cannot listen on port ${port}. ${why}. Leave out --port, or give another.`);
  });
  const close = async (): Promise<void> => {
    server.close();
    server.closeAllConnections();
    await project.close();
  };
  try {
    const isNew = makeFolder(project.folder);
    await project.open();
    return { address: `http://${HOST}:${portTaken()}/${secret}/`, folder: project.folder, isNew, close };
  } catch (error) {
    await close();
    throw error;
  }
}
