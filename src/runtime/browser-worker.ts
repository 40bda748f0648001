import { serve } from "./serve";
import type { Task } from "./task";

self.onmessage = ({ data }: MessageEvent<Task[]>) =>
  void serve(data, (reply, transfer) => self.postMessage(reply, { transfer }));
