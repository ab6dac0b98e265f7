import {defineConfig} from '@playwright/test';
import {launchOptions} from '../support/launch.js';

// Benchmarks borrow the test runner for its browser and fixtures. They print and never judge.
export default defineConfig({
  testMatch: '*.bench.ts',
  outputDir: '../../test-results/bench',
  workers: 1,
  timeout: 900_000,
  reporter: 'dot',
  use: {launchOptions},
});
