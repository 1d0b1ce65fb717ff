import { CLIP } from '../../check/rules.js';
import { listOf } from '../../check/schema.js';
import { findClips, removeClip, type ClipName } from './clips.js';
import type { Pass } from './pass.js';

/**
 * Removes clips, by name or index.
 *
 * @example dropClips(['T-Pose'])
 */
export function dropClips(clips: readonly ClipName[]): Pass {
  listOf(CLIP)(clips, 'dropClips');
  return (document) => new Set(clips.flatMap((clip) => findClips(document, clip))).forEach(removeClip);
}
