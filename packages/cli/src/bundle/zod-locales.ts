import type { Plugin } from 'esbuild';

/** Leaves out zod's translations other than English. They are half of its size, and `import { z }` keeps them all. */
export const withoutZodLocales: Plugin = {
  name: 'without-zod-locales',
  setup(build) {
    build.onLoad({ filter: /[\\/]zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
    build.onLoad({ filter: /[\\/]zod[\\/]v4[\\/]locales[\\/]index\.cjs$/ }, () => ({
      contents: "const en = require('./en.cjs'); exports.en = en.default ?? en;",
    }));
  },
};
