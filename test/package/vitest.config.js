import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// Apart from `npm test`, since installing needs a package registry.
export default defineConfig({
  resolve: base.resolve,
  test: { include: ['test/package/*.check.ts'], testTimeout: 120_000, hookTimeout: 900_000 },
});
