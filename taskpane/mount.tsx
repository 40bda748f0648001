import { createRoot } from "react-dom/client";
import { App } from "./App";
import { loadCatalogue } from "./catalogue";
import type { Host } from "./host";

export async function mountPane(element: HTMLElement, host: Host): Promise<void> {
  try {
    const entries = await loadCatalogue();
    createRoot(element).render(<App host={host} entries={entries} />);
  } catch {
    element.textContent =
      "QF could not load its methods. Check the connection, then reload this pane.";
  }
}
