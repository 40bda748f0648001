import { createContext, useContext } from "react";
import type { Runtime } from "../src/runtime/runtime";
import type { Workbook } from "../src/workbook/workbook";

/** What the pane runs in. */
export interface Host {
  workbook: Workbook;
  runtime: Runtime;
  /** Undefined follows the system. */
  dark?: boolean;
}

export const HostContext = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  const host = useContext(HostContext);
  if (!host) throw new Error("The pane has no host.");
  return host;
}
