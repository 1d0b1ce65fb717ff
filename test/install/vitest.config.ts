import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because it needs a built package and the npm registry.
export default defineConfig({
  test: { include: ['test/install/*.test.ts'], testTimeout: 180_000, hookTimeout: 300_000 },
});
