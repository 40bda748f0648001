import { BatchRunner } from "./batch";
import { Book, cellName, HostError, placeOf } from "./book";
import * as edits from "./edits";
import { Engine, type Invoke, type Outcome } from "./engine";
import { workbookObject } from "./objects";

export interface HostOptions {
  /** What a blank cell arrives as in a function. */
  blank?: null | 0;
  /** Reports the platform as Excel on the web. The transport stays that of Windows. */
  web?: boolean;
  /** Office reports a dark theme. Otherwise it reports none. */
  dark?: boolean;
  /** Calls functions past the client, which would take half a second for each round. */
  direct?: { metadata: any; invoke: Invoke };
}

const EXECUTE_BATCH = 93;
const MESSAGE_EVENT = 33;
const MESSAGE = { invoke: 1000, cancel: 1001 };
const FLAG = { cancelable: 1, errorsAsInput: 4 };
const STATUS = {
  unsupported: 5000,
  internalError: 5001,
  editMode: 5004,
  requestTooLarge: 5103,
  responseTooLarge: 5104,
};
const PAYLOAD = 5_000_000;
/** The lowest that the manifest allows. CustomFunctions is the client's own name for its transport. */
const REQUIREMENT_SETS = {
  ExcelApi: "1.12",
  SharedRuntime: "1.1",
  CustomFunctions: "1.9",
  CustomFunctionsRuntime: "1.3",
};

/** The client expects arrays as COM hands them over. */
const comArray = (entries: any[]) => ({ toArray: () => entries });

function appContext(dark: boolean) {
  const constants = {
    GetAppType: 1,
    GetSolutionRef: "qf",
    GetAppVersionMajor: 16,
    GetAppVersionMinor: 1,
    GetAppUILocale: "en-US",
    GetAppDataLocale: "en-US",
    GetDocUrl: "",
    GetAppCapabilities: 0,
    GetActivationMode: 0,
    GetControlIntegrationLevel: 0,
    GetSolutionToken: "",
    GetHostFullVersion: "16.0.15601.20148",
    GetSupportedMatrix: JSON.stringify(REQUIREMENT_SETS),
    ...(dark && { GetOfficeThemeInfo: JSON.stringify({ bodyBackgroundColor: 0x262626 }) }),
    GetSettings: { Read() {}, Write() {} },
  };
  return Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, () => value]));
}

/** Must run before office.js. */
export function install(
  { blank = null, web = false, dark = false, direct }: HostOptions,
  page: any = window,
) {
  const book = new Book();
  const listeners = {};
  const waiting = new Map<number, (outcome: Outcome) => void>();
  let invocations = 0;
  let functionsReady: () => void;

  const send = (type: number, message) =>
    listeners[MESSAGE_EVENT](
      MESSAGE_EVENT,
      comArray([[1, type, "", JSON.stringify(message), "", false]]),
    );
  const invoke: Invoke = (name, args) => {
    const id = ++invocations;
    const outcome = new Promise<Outcome>((resolve) => waiting.set(id, resolve));
    const { options } = engine.metadata.functions.find((signature) => signature.id === name);
    const flags =
      (options?.cancelable ? FLAG.cancelable : 0) |
      (engine.metadata.allowErrorForDataTypeAny ? FLAG.errorsAsInput : 0);
    send(MESSAGE.invoke, [id, name, args, undefined, flags]);
    return {
      outcome,
      cancel: () => void (waiting.has(id) && send(MESSAGE.cancel, { invocationId: id })),
    };
  };
  const engine = new Engine(book, direct?.invoke ?? invoke, blank);
  /** Each request is a step, and so is each change within one. */
  const step = () => {
    const { host } = page;
    const at = host.steps++;
    if (at >= host.failFrom && at < host.failFrom + host.failures)
      throw new HostError("GeneralException", "There was an internal error.");
  };
  const runner = new BatchRunner(
    workbookObject(book),
    {
      "Microsoft.InternalService.AddinInternalService": {
        members: { NotifyActionHandlerReady() {} },
      },
      "Microsoft.ExcelServices.CustomFunctions": {
        members: {
          _SetOsfControlContainerReadyForCustomFunctions: () => functionsReady(),
          _GetEnabledFeatures: () => [],
          SetInvocationArrayResults(results) {
            for (const [id, ok, value, code] of results) {
              waiting.get(id)?.({ ok, value, code });
              waiting.delete(id);
            }
          },
        },
      },
    },
    step,
  );

  function execute(request: string) {
    if (page.host.editMode) return [STATUS.editMode];
    if (request.length > PAYLOAD) return [STATUS.requestTooLarge];
    try {
      if (request.includes('"Worksheets"')) step();
    } catch {
      return [STATUS.internalError];
    }
    const response = JSON.stringify(runner.run(JSON.parse(request)));
    if (/"Name":"(Values|Formulas|Clear|Delete)"/.test(request)) engine.recalculate();
    return response.length > PAYLOAD ? [STATUS.responseTooLarge] : [0, 200, [], response];
  }

  page.external = {
    // The last field asks for a shared runtime (1) with custom functions (2).
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetLoggingAllowed: () => false,
    GetContext: () => appContext(dark),
    Execute: (id, parameters, done) =>
      setTimeout(() =>
        done(comArray(id === EXECUTE_BATCH ? execute(parameters[0][4]) : [STATUS.unsupported])),
      ),
    RegisterEvent(id, _, listener, done) {
      listeners[id] = listener;
      setTimeout(done, 0, comArray([0]));
    },
    UnregisterEvent(id, _, done) {
      delete listeners[id];
      setTimeout(done, 0, comArray([0]));
    },
  };

  const started = new Promise<void>((resolve) => (functionsReady = resolve));
  page.host = {
    book,
    invoke,
    editMode: false,
    steps: 0,
    /** So many steps fail, from this one on. */
    failFrom: Infinity,
    failures: Infinity,
    ready: started.then(async () => {
      // Makes the client refuse any member that is newer than the sets above.
      page.OfficeExtension.CommonUtility._doApiNotSupportedCheck = true;
      // The client fixes its platform, so the name that the add-in compares it with is changed instead.
      if (web) page.Office.PlatformType.OfficeOnline = page.Office.context.platform;
      engine.metadata = direct?.metadata ?? (await (await fetch("functions.json")).json());
    }),
    /** As if typed, or pasted, from that cell on. */
    enter(address: string, values: any[][]) {
      const [sheet, box] = book.locate(address);
      sheet.write(box, values);
      engine.recalculate();
    },
    /** Renames, inserts, moves or deletes, as a user does. */
    edit(name: keyof typeof edits, ...args: any[]) {
      (edits[name] as any)(book, ...args);
      engine.recalculate();
    },
    /** Every formula of the visible sheets, by its address. */
    formulas() {
      return Object.fromEntries(
        book.sheets
          .filter(({ hidden }) => !hidden)
          .flatMap(({ name, cells }) =>
            [...cells]
              .filter(([, { formula }]) => formula)
              .map(([key, { formula }]) => [`${name}!${cellName(...placeOf(key))}`, formula]),
          ),
      );
    },
    select(...addresses: string[]) {
      book.active = book.locate(addresses[0])[0];
      book.selection = addresses.map((address) => book.locate(address)[1]);
    },
    values(address: string) {
      const [sheet, box] = book.locate(address);
      return sheet.read(box, (cell) => cell?.value ?? null);
    },
    drawings(sheet: string) {
      const { charts, shapes } = book.sheet(sheet);
      return { charts, shapes };
    },
    formula(address: string) {
      const [sheet, box] = book.locate(address);
      return sheet.read(box, (cell) => cell?.formula)[0][0];
    },
  };
}
