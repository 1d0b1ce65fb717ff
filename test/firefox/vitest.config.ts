import { defineConfig } from 'vitest/config';

// Apart from the main configuration, so that `npm test` needs no Firefox.
export default defineConfig({
  test: { include: ['test/firefox/*.test.ts'], testTimeout: 180_000, hookTimeout: 300_000 },
});
