import { printable } from '../src/check/errors.js';
import type { ModelWarning } from '../src/asset/model-asset.js';
import type { ImportProgress } from '../src/import/context.js';

/** Where the command writes: `process.stdout` or `process.stderr`. */
export interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const ERASE_LINE = '\r\u001b[K';
/** Progress is logged only for work that takes longer than this. */
const LONG_WORK_MS = 1000;

const STAGES: Record<ImportProgress['stage'], string> = {
  download: 'downloading',
  read: 'reading',
  textures: 'converting textures',
  passes: 'running passes',
  compile: 'checking',
  write: 'writing',
};

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1000).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function formatWarning({ code, message }: ModelWarning): string {
  return `${message} [${code}]`;
}

/** Everything that the command prints goes through here, so that no name from a file can drive the terminal. */
export class Terminal {
  private showsStatus = false;

  constructor(
    private readonly output: Stream,
    private readonly errors: Stream,
  ) {}

  /** The command's result. */
  print(lines: readonly string[]): void {
    this.clearStatus();
    this.output.write(lines.map((line) => `${printable(line)}\n`).join(''));
  }

  /** A warning or an error. */
  report(line: string): void {
    this.clearStatus();
    this.errors.write(`${printable(line)}\n`);
  }

  /** Shows one import's progress: as a line that is rewritten on a screen, and stage by stage in a log. */
  follow(label: string): (progress: ImportProgress) => void {
    const start = Date.now();
    let logged: string | undefined;
    return ({ stage, done, total }) => {
      if (this.errors.isTTY) {
        const status = printable(`${label}: ${STAGES[stage]}${total > 1 ? ` ${done}/${total}` : ''}`);
        this.errors.write(ERASE_LINE + status.slice(1 - (this.errors.columns || 80)));
        this.showsStatus = true;
      } else if (stage !== logged && Date.now() - start >= LONG_WORK_MS) {
        logged = stage;
        this.report(`${label}: ${STAGES[stage]}`);
      }
    };
  }

  private clearStatus(): void {
    if (this.showsStatus) this.errors.write(ERASE_LINE);
    this.showsStatus = false;
  }
}
