/** `worker.ts` with all that it imports, as one script. `scripts/build-level-worker.js` writes it. */
export const WORKER_SOURCE: string;
