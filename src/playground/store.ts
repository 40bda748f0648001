import type { IWorkbookData } from "@univerjs/presets";

// Keeps a tab's workbook in the browser's own storage.

export interface Stored {
  /** Format 1 holds a snapshot of Univer 1.6. */
  format: 1;
  file: string;
  /** It has changes that are in no file. */
  changed: boolean;
  active?: string;
  snapshot: Partial<IWorkbookData>;
}

export interface Store {
  read(): Promise<Stored | undefined>;
  write(stored: Stored): Promise<void>;
}

const NAME = "qf-playground";
const BOOKS = "books";
/** After a reload, the page that is going away may hold its lock for a moment longer. */
const HANDOVER_MS = 3000;

function lock(slot: number, options: LockOptions): Promise<boolean> {
  return new Promise((resolve) => {
    const hold = (granted: Lock | null): Promise<void> | undefined => {
      resolve(granted !== null);
      return granted ? new Promise(() => undefined) : undefined;
    };
    navigator.locks.request(`${NAME} ${slot}`, options, hold).catch(() => resolve(false));
  });
}

/** Each open tab has a place of its own, so that none overwrites another's work. */
async function claimSlot(): Promise<number> {
  const own = sessionStorage.getItem(NAME);
  if (own && (await lock(Number(own), { signal: AbortSignal.timeout(HANDOVER_MS) })))
    return Number(own);
  for (let slot = 0; slot < 100; slot++) {
    if (!(await lock(slot, { ifAvailable: true }))) continue;
    sessionStorage.setItem(NAME, String(slot));
    return slot;
  }
  throw new Error("The browser grants no lock.");
}

/** Rejects where the browser allows no storage. */
export async function openStore(): Promise<Store> {
  const slot = await claimSlot();
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open(NAME, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(BOOKS);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("The storage did not open."));
  });
  const transact = <T>(
    mode: IDBTransactionMode,
    act: (books: IDBObjectStore) => IDBRequest,
  ): Promise<T> =>
    new Promise((resolve, reject) => {
      const transaction = database.transaction(BOOKS, mode);
      const request = act(transaction.objectStore(BOOKS));
      transaction.oncomplete = () => resolve(request.result as T);
      transaction.onabort = () => reject(transaction.error ?? new Error("The storage is full."));
      // At once, since the page may be closing.
      transaction.commit();
    });
  return {
    read: () => transact("readonly", (books) => books.get(slot)),
    write: (stored) => transact("readwrite", (books) => books.put(stored, slot)),
  };
}
