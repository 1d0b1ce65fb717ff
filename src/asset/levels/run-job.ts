import type { BuiltLevel, LevelJob } from './level-job.js';

/** Milliseconds. The worker outlasts its last job for a while, since models tend to come one after another. */
const IDLE_TIME = 2000;

let worker: Worker | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;
/** There are no workers here, or a Content Security Policy forbids this one. */
let isRefused = false;
let lastJob: Promise<unknown> = Promise.resolve();

/** From a blob, so that no bundler needs to know of it. */
async function startWorker(): Promise<Worker> {
  const { WORKER_SOURCE } = await import('./worker.generated.js');
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
  return new Worker(url);
}

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
}

/** Resolves to the levels, or to why this model has none. Rejects if the worker does not run. */
async function runInWorker(job: LevelJob): Promise<BuiltLevel[] | string> {
  clearTimeout(idleTimer);
  const running = (worker ??= await startWorker());
  try {
    return await new Promise((resolve, reject) => {
      running.onmessage = ({ data }: MessageEvent<BuiltLevel[] | string>) => resolve(data);
      running.onerror = running.onmessageerror = reject;
      running.postMessage(job);
    });
  } finally {
    idleTimer = setTimeout(stopWorker, IDLE_TIME);
  }
}

async function runInSteps(job: LevelJob): Promise<BuiltLevel[]> {
  const [{ MeshoptSimplifier }, { buildLevels }] = await Promise.all([
    import('meshoptimizer/simplifier'),
    import('./build-levels.js'),
  ]);
  await MeshoptSimplifier.ready;
  const steps = buildLevels(MeshoptSimplifier, job);
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve));
    const step = steps.next();
    if (step.done) return step.value;
  }
}

async function run(createJob: () => LevelJob): Promise<BuiltLevel[]> {
  const job = createJob();
  const answer = isRefused || !('Worker' in globalThis) ? undefined : await runInWorker(job).catch(() => undefined);
  if (typeof answer === 'string') throw new Error(answer);
  isRefused = answer === undefined;
  return answer ?? runInSteps(job);
}

/** Builds levels in a worker, or failing that on this thread, a part at a time. One job runs after another. */
export function runLevelJob(createJob: () => LevelJob): Promise<BuiltLevel[]> {
  const result = lastJob.then(() => run(createJob));
  lastJob = result.catch(() => undefined);
  return result;
}
