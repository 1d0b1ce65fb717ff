// The entry of the worker that builds levels. It answers each job in turn, with the levels or with what went wrong.
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { buildLevels } from './build-levels.js';
import type { BuiltLevel, LevelJob } from './level-job.js';

async function build(job: LevelJob): Promise<BuiltLevel[]> {
  await MeshoptSimplifier.ready;
  const steps = buildLevels(MeshoptSimplifier, job);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function listBuffers(levels: readonly BuiltLevel[]): Transferable[] {
  const meshes = levels.flatMap((level) => level.meshes);
  const fields: unknown[] = meshes.flatMap((mesh) => [mesh, ...mesh.morphs].flatMap(Object.values));
  return fields.filter((field) => ArrayBuffer.isView(field)).map(({ buffer }) => buffer as ArrayBuffer);
}

onmessage = ({ data }: MessageEvent<LevelJob>) => {
  build(data).then(
    (levels) => postMessage(levels, { transfer: listBuffers(levels) }),
    (error: unknown) => postMessage(String(error)),
  );
};
