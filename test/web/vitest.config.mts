import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const shared = {
  root: here('../..'),
  setupFiles: ['test/support/setup.ts'],
  testTimeout: 300_000,
  hookTimeout: 300_000,
};
const TOPICS = ['image', 'label', 'graph', 'measure', 'topology', 'masks', 'regions', 'paint'];

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: 'package', include: ['test/web/*.test.ts'] } },
      // The topics' own tests, with the WebAssembly module in the addon's place.
      {
        resolve: {
          alias: [
            { find: /^.*\/node-host(\.js)?$/, replacement: here('../../lib/web/web-host.ts') },
            { find: /^.*\/host\/load(\.js)?$/, replacement: here('addon.ts') },
          ],
        },
        test: {
          ...shared,
          name: 'topics',
          include: TOPICS.map((topic) => `test/${topic}/**/*.test.ts`),
          setupFiles: [...shared.setupFiles, 'test/web/addon.ts'],
        },
      },
    ],
  },
});
