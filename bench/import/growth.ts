import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeFbx } from './describe-fbx.js';
import { encodeBinary, encodeText } from './encode-fbx.js';
import { createSheet } from './sheet.js';
import { writeX } from './write-x.js';

/** Each writes a generated model with that many rows of vertices and frames of animation. */
export const WRITERS = {
  'binary FBX': (rows: number) => encodeBinary(describeFbx(createSheet(rows))),
  'text FBX': (rows: number) => encodeText(describeFbx(createSheet(rows))),
  'text .x': (rows: number) => writeX(createSheet(rows)),
};

const FRACTIONS = [1 / 8, 1 / 4, 1 / 2, 1];
const WARM_UP_ROWS = 100;
const PROBE_ROWS = 1000;

function measure(warmUp: string, path: string): { milliseconds: number; peakBytes: number } {
  const script = fileURLToPath(new URL('measure-one.ts', import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [...process.execArgv, script, warmUp, path], { encoding: 'utf8' }));
}

export function showGrowth(maxMegabytes: number): void {
  const folder = mkdtempSync(join(tmpdir(), 'ossature-bench-'));
  const [warmUp, path] = [join(folder, 'warm-up'), join(folder, 'model')];
  try {
    for (const [format, write] of Object.entries(WRITERS)) {
      writeFileSync(warmUp, write(WARM_UP_ROWS));
      const maxRows = (maxMegabytes * 1e6 * PROBE_ROWS) / write(PROBE_ROWS).length;
      const rows = FRACTIONS.map((fraction) => {
        const bytes = write(Math.max(Math.round(maxRows * fraction), WARM_UP_ROWS));
        writeFileSync(path, bytes);
        const { milliseconds, peakBytes } = measure(warmUp, path);
        return {
          'file MB': +(bytes.length / 1e6).toFixed(1),
          ms: Math.round(milliseconds),
          'ms per MB': +((milliseconds * 1e6) / bytes.length).toFixed(1),
          'peak MB': Math.round(peakBytes / 1e6),
          'peak per MB': +(peakBytes / bytes.length).toFixed(1),
        };
      });
      console.log(`\nGrowth with ${format}. It is linear if the figures per MB do not rise.`);
      console.table(rows);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
