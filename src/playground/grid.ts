import { UniverSheetsCorePreset, type FWorkbook } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { UniverSheetsDrawingPreset } from "@univerjs/preset-sheets-drawing";
import "@univerjs/preset-sheets-drawing/lib/index.css";
import drawingEnglish from "@univerjs/preset-sheets-drawing/locales/en-US";
import {
  createUniver,
  mergeLocales,
  IUndoRedoService,
  LifecycleStages,
  LocaleType,
  type ILanguagePack,
  type IWorkbookData,
} from "@univerjs/presets";

export type Grid = ReturnType<typeof createUniver>;

export const BOOK_ID = "book";
export const FIRST_SHEET = "Start";
/** Wide columns, since Univer shows a number that does not fit with an exponent instead of rounding it. */
export const SHEET_SIZE = { rowCount: 5000, columnCount: 60, defaultColumnWidth: 136 };

export function createGrid(container: HTMLElement): Grid {
  const darkScheme = matchMedia("(prefers-color-scheme: dark)");
  const grid = createUniver({
    locale: LocaleType.EN_US,
    locales: {
      [LocaleType.EN_US]: mergeLocales(english as ILanguagePack, drawingEnglish),
    },
    darkMode: darkScheme.matches,
    presets: [
      UniverSheetsCorePreset({ container, ribbonType: "simple" }),
      UniverSheetsDrawingPreset(),
    ],
  });
  darkScheme.addEventListener("change", ({ matches }) => grid.univerAPI.toggleDarkMode(matches));
  return grid;
}

export function blankBook(): Partial<IWorkbookData> {
  return {
    id: BOOK_ID,
    sheetOrder: ["start"],
    sheets: { start: { id: "start", name: FIRST_SHEET, ...SHEET_SIZE } },
  };
}

export function bookIn({ univerAPI }: Grid): FWorkbook {
  return univerAPI.getWorkbook(BOOK_ID) as FWorkbook;
}

/** Resolves once Univer has drawn the book and registered its own functions. */
export function openBook({ univerAPI }: Grid): Promise<void> {
  return new Promise((resolve) => {
    univerAPI.addEvent(univerAPI.Event.LifeCycleChanged, ({ stage }) => {
      if (stage === LifecycleStages.Rendered) resolve();
    });
    univerAPI.createWorkbook(blankBook());
  });
}

/** So that Undo cannot take the opening workbook apart. */
export function forgetUndo({ univer }: Grid): void {
  univer.__getInjector().get(IUndoRedoService).clearUndoRedo(BOOK_ID);
}
