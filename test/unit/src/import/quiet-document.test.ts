import { expect, it } from 'vitest';
import { createQuietly } from '../../../../src/import/quiet-document.js';

it('gives a document that lists what was made, and tells of later changes', () => {
  const document = createQuietly((made) => made.createNode().setName('Hips'));
  const changes: unknown[] = [];
  document.getGraph().addEventListener('node:change', ({ attribute }) => changes.push(attribute));
  const [node] = document.getRoot().listNodes();
  expect(node.getName()).toBe('Hips');
  node.setScale([2, 2, 2]);
  expect(changes).toEqual(['scale']);
});
