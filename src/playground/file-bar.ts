import { download } from "../../taskpane/download";
import { isWorkbook } from "../files/kind";
import { asFailure } from "../numerics/failure";
import type { Desk, Keeping } from "./desk";
import { bookIn } from "./grid";

const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
const KEEPING: Record<Keeping, string> = {
  kept: "Kept in this browser",
  waiting: "Keeping…",
  failed: "This browser cannot keep your work: save it before you leave",
};

export function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function tell(text: string | undefined, failed = false): void {
  element("notice").hidden = !text;
  element("notice").classList.toggle("failed", failed);
  element("notice-text").textContent = text ?? "";
}

async function save(desk: Desk): Promise<void> {
  const { xlsxOf } = await import("./files");
  const timer = setTimeout(() => tell("The file is saved once the formulas have finished…"), 1000);
  await desk.settled();
  clearTimeout(timer);
  const { bytes, lost } = xlsxOf(desk.grid);
  download(desk.file, bytes.slice(), XLSX);
  desk.touch(false);
  tell(lost.size ? `Saved ${desk.file} without: ${[...lost].join("; ")}.` : undefined);
}

async function mayReplace(desk: Desk): Promise<boolean> {
  if (!desk.changed) return true;
  const dialog = element<HTMLDialogElement>("unsaved");
  dialog.returnValue = "cancel";
  dialog.showModal();
  await new Promise((resolve) => (dialog.onclose = resolve));
  if (dialog.returnValue === "save") await save(desk);
  return dialog.returnValue !== "cancel";
}

async function open(desk: Desk, file: File, onReplaced: () => Promise<void>): Promise<void> {
  const [files, buffer] = await Promise.all([import("./files"), file.arrayBuffer()]);
  const bytes = new Uint8Array(buffer);
  if (!isWorkbook(bytes)) return tell(files.addCsvSheet(desk.grid, file.name, bytes));
  const { book, lost } = await files.workbookIn(desk.grid, file.name, bytes);
  if (!(await mayReplace(desk))) return;
  const name = `${file.name.replace(/\.\w+$/, "")}.xlsx`;
  await desk.replace(
    { snapshot: files.snapshotOf(book), file: name, changed: false, active: book.active },
    () => files.addPictures(desk.grid, book),
  );
  await onReplaced();
  const left =
    lost.size > 0 &&
    `The playground cannot keep, and will save without: ${[...lost].join("; ")}. ${file.name} itself is unchanged.`;
  tell(left || undefined);
  const { edits } = desk;
  void desk.settled().then(() => {
    const differing = desk.edits === edits && files.differences(desk.grid, book);
    if (differing) tell([left, differing].filter(Boolean).join(" "));
  });
}

/** `startAfresh` puts the opening workbook on the desk. */
export function connectFileBar(
  desk: Desk,
  startAfresh: () => Promise<void>,
  onReplaced: () => Promise<void>,
): void {
  const picker = element<HTMLInputElement>("file");
  const buttons = ["new", "open", "save"].map((id) => element<HTMLButtonElement>(id));
  const enable = (on: boolean): void => buttons.forEach((button) => (button.disabled = !on));
  const perform = (action: () => Promise<void>): void => {
    if (buttons[0].disabled) return;
    enable(false);
    tell(undefined);
    const book = bookIn(desk.grid);
    Promise.resolve(book.isCellEditing() && book.endEditingAsync(true))
      .then(action)
      .catch((error: unknown) => tell(asFailure(error).message, true))
      .finally(() => enable(true));
  };
  const take = (file: File | undefined): void =>
    file && perform(() => open(desk, file, onReplaced));
  element("new").onclick = () =>
    perform(async () => {
      if (await mayReplace(desk)) await startAfresh().then(onReplaced);
    });
  element("open").onclick = () => picker.click();
  element("save").onclick = () => perform(() => save(desk));
  element("dismiss").onclick = () => tell(undefined);
  picker.onchange = () => {
    take(picker.files?.[0]);
    picker.value = "";
  };
  // Left to itself, the browser would leave the page for a dropped file, and save the page on Ctrl+S.
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    perform(() => save(desk));
  };
  addEventListener("keydown", onKey, { capture: true });
  desk.onUpdate = () => {
    element("name").textContent = desk.file;
    element("kept").textContent = KEEPING[desk.keeping];
  };
  desk.onUpdate();
  enable(true);
}
