import { defineConfig } from 'vite';

// The command is bundled over what tsc made of it, because loading a thousand small files takes most of a second, and a
// resumed mission's cancel waits for that. The library and the worker threads stay as tsc leaves them.
export default defineConfig({
  logLevel: 'warn',
  ssr: {
    noExternal: true,
    // These find files of their own at run time, or are needed by one command only.
    external: [
      'piscina',
      'ws',
      'open',
      'linkedom',
      '@observablehq/plot',
      '@foxglove/rosmsg',
      '@foxglove/rosmsg-msgs-common',
      '@foxglove/rosmsg2-serialization',
      '@foxglove/wasm-zstd',
      '@mcap/core',
      '@mcap/nodejs',
    ],
  },
  build: {
    ssr: 'src/cli/main.ts',
    outDir: 'dist/cli',
    // A new main.js would lose the mode that npm gave it.
    emptyOutDir: false,
    target: 'node20',
    license: { fileName: 'LICENSES.md' },
    // Two folders below the package's root, as `packagePath` expects.
    rolldownOptions: { output: { chunkFileNames: '[name].chunk.js' } },
  },
});
