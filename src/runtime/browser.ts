import { clamp } from "../numerics/elementary";
import { Pool, type Spawn } from "./pool";
import { Runtime } from "./runtime";
import type { Reply } from "./task";

const spawn: Spawn = (onReply, onDeath) => {
  const worker = new Worker(
    /* webpackChunkName: "worker" */ new URL("./browser-worker.ts", import.meta.url),
  );
  worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
  worker.onmessageerror = () => onDeath("its result could not be received");
  worker.onerror = (event) => {
    // The cell shows it, so it is no error of the page.
    event.preventDefault();
    onDeath(event.message || "its worker did not load");
  };
  return {
    post: (tasks, moved) => worker.postMessage(tasks, moved),
    terminate: () => worker.terminate(),
  };
};

/** The page's one runtime, which formulas and the pane share. Office warns at full use of the CPU. */
export const runtime = new Runtime(
  new Pool(spawn, clamp((navigator.hardwareConcurrency || 2) - 1, 2, 4)),
);
