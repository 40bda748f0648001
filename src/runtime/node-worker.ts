import { parentPort } from "node:worker_threads";
import { serve } from "./serve";
import type { Task } from "./task";

parentPort?.on(
  "message",
  (task: Task) => void serve(task, (reply) => parentPort?.postMessage(reply)),
);
