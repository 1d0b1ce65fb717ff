/** Brings the bundle up to date, and returns its path. */
export function buildLevelWorker(): string;
