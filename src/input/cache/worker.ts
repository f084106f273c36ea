import { parentPort } from "node:worker_threads";
import { perform, type ReadTask } from "./pool.js";

const port = parentPort!;
port.on("message", async (task: ReadTask) => port.postMessage(await perform(task)));
