import * as L from '../layout';
import { canSample } from './sample';
import { word } from './simd';

/** The first track of the jobs that cannot be sampled yet, or 0. */
export function findUnready(job: usize, end: usize): usize {
  while (job < end) {
    const jobEnd = word(job, L.JOB_END);
    for (let track = job + L.RECORD_BYTES; track < jobEnd; track += L.RECORD_BYTES) {
      if (!inline.always(canSample(track))) return track;
    }
    job = jobEnd;
  }
  return 0;
}
