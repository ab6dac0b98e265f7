import {defineConfig} from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{plugin,runtime,scripts}/**/*.test.ts'],
    // The default leaves one core free, which on two is half of them.
    maxWorkers: '100%',
    testTimeout: 30_000,
    hookTimeout: 30_000,
  },
});
