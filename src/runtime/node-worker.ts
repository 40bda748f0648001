import { parentPort } from "node:worker_threads";
import { serve } from "./serve";
import type { Task } from "./task";

parentPort?.on(
  "message",
  (tasks: Task[]) => void serve(tasks, (reply, moved) => parentPort?.postMessage(reply, moved)),
);
