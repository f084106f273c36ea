import { parentPort, workerData } from "node:worker_threads";
import { drain } from "./pool.js";

const port = parentPort!;
await drain(workerData, (task, outcome) => port.postMessage({ task, outcome }));
// There is no more to come.
port.postMessage(undefined);
