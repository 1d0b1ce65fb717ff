/** A frame that becomes due waits for at most one slice, and its last step. */
const SLICE_MILLISECONDS = 1;

/** Each takes one step, and returns whether it is finished. */
const jobs: (() => boolean)[] = [];

/** Unlike a timer, a message is not delayed, not even in a hidden tab. */
function nextTask(channel: MessageChannel): Promise<unknown> {
  return new Promise((resolve) => {
    channel.port1.onmessage = resolve;
    channel.port2.postMessage(undefined);
  });
}

async function runJobs(): Promise<void> {
  const channel = new MessageChannel();
  while (jobs.length > 0) {
    await nextTask(channel);
    const end = performance.now() + SLICE_MILLISECONDS;
    do {
      if (jobs[0]()) jobs.shift();
    } while (jobs.length > 0 && performance.now() < end);
  }
  channel.port1.close();
}

/** Runs a generator to its end between frames, a millisecond at a time, after those that were given before. */
export function runInSlices<Result>(steps: Generator<void, Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const step = (): boolean => {
      try {
        const next = steps.next();
        if (next.done) resolve(next.value);
        return next.done === true;
      } catch (error) {
        reject(error);
        return true;
      }
    };
    if (jobs.push(step) === 1) void runJobs();
  });
}
