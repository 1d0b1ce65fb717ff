import { TEXT } from '../../check/rules.js';
import { recordOf } from '../../check/schema.js';
import { checkNewNames, findClips } from './clips.js';
import type { Pass } from './pass.js';

/**
 * Renames clips, all at once, so two may swap names.
 *
 * @example renameClips({ 'Take 001': 'Walk' })
 */
export function renameClips(names: Readonly<Record<string, string>>): Pass {
  recordOf(TEXT)(names, 'renameClips');
  return (document) => {
    const changes = Object.entries(names).map(([from, to]) => ({ clips: findClips(document, from), to }));
    checkNewNames(
      document,
      Object.values(names),
      changes.flatMap(({ clips }) => clips),
    );
    for (const { clips, to } of changes) for (const clip of clips) clip.setName(to);
  };
}
