import { defineConfig } from 'vitest/config';

/** These need the npm registry, so they run apart: `npm run test:install`. */
const INSTALL_TESTS = 'test/install/*.test.ts';

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === 'install'
      ? { include: [INSTALL_TESTS] }
      : { include: ['test/**/*.test.ts'], exclude: [INSTALL_TESTS] }),
    // Generous limits: they catch a hang, and say nothing about speed.
    testTimeout: 240_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
}));
