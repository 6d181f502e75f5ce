import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const libs = fileURLToPath(new URL('libs', import.meta.url));

export default defineConfig({
  // Tests run the source, where package.json's `imports` would lead them to dist.
  resolve: { alias: [{ find: /^#(\w+)\/(.*)\.js$/, replacement: `${libs}/$1/src/$2.ts` }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/chromium.ts', 'test/support/s3.ts'],
    // Vitest would leave one of two cores idle, and tests of a cluster mostly wait.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
