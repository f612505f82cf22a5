// Keeps a tab's study in the browser, so that it outlives a reload.
import type { Study } from '../study.js';

/** The studies of so many tabs are kept. The files are stored apart, so that moving a slider does not write them again. */
const KEPT_TABS = 5;
const STORES = ['settings', 'files'];

let database: Promise<IDBDatabase> | undefined;
let storedFiles: Study['source']['files'] | undefined;

const settled = <Result>(request: IDBRequest<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function openStores(mode: IDBTransactionMode): Promise<IDBObjectStore[]> {
  if (!database) {
    const request = indexedDB.open('aquifold-workbench');
    request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
    database = settled(request);
  }
  const transaction = (await database).transaction(STORES, mode);
  return STORES.map((name) => transaction.objectStore(name));
}

/** When this tab was first used, so that the oldest sort first. */
const tabKey = (): number => Number((sessionStorage['aquifold-tab'] ??= Date.now()));

export async function recall(): Promise<Study | undefined> {
  try {
    const stores = await openStores('readonly');
    const [study, files] = await Promise.all(stores.map((store) => settled(store.get(tabKey()))));
    storedFiles = files;
    return study && files && { ...study, source: { ...study.source, files } };
  } catch {
    return undefined;
  }
}

/** False if the browser refuses, as when it is full or stores nothing for this site. */
export async function remember(study: Study): Promise<boolean> {
  try {
    const [settings, files] = await openStores('readwrite');
    const key = tabKey();
    settings.put({ ...study, source: { ...study.source, files: [] } }, key);
    const keys = await settled(files.getAllKeys());
    if (storedFiles !== study.source.files || !keys.includes(key)) files.put((storedFiles = study.source.files), key);
    for (const old of keys.filter((other) => other !== key).slice(0, 1 - KEPT_TABS))
      for (const store of [settings, files]) store.delete(old);
    await new Promise((oncomplete, onabort) => Object.assign(files.transaction, { oncomplete, onabort }));
    return true;
  } catch {
    storedFiles = undefined;
    return false;
  }
}
