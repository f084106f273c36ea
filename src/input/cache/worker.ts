import { parentPort } from "node:worker_threads";
import { perform, type Task } from "./task.js";

const port = parentPort!;
port.on("message", async (task: Task) => port.postMessage(await perform(task)));
