import type { Command } from "./flags";
import { run } from "./run/command";
import { serve } from "./serve";
import { sideload } from "./sideload";
import { site } from "./site";

export const COMMANDS: Record<string, Command> = { run, serve, sideload, site };

/** Programs rely on these. */
export const EXIT = { wrongInput: 1, usage: 2, noAnswer: 3, system: 4 };
