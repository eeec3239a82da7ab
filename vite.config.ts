import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/console/web',
  base: './',
  logLevel: 'warn',
  // The page's content security policy allows files from its own server, and no data: addresses.
  build: { outDir: '../../../dist/console/web', emptyOutDir: true, assetsInlineLimit: 0 },
});
