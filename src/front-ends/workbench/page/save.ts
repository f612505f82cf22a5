import type { UserFile } from '../study.js';

/** The browser has begun to save by then. */
const KEEP_BLOB_MS = 60_000;

export function save({ name, bytes }: UserFile): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}
