let reportedAt = 0;

/** Tells the page how far the job is. A worker has one job at a time, so the message needs no name. */
export function onProgress(done: number, total: number): void {
  if (performance.now() - reportedAt < 80) return;
  reportedAt = performance.now();
  postMessage({ progress: done / total });
}
