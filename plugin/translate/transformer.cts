// Gulpfiles call what `require` gives them.
import '../pnp-check.cjs';
import entry = require('./transformer.js');

const transformer = (...args: Parameters<typeof entry.default>): ReturnType<typeof entry.default> =>
  entry.default(...args);

export = Object.assign(transformer, {default: entry.default, translateText: entry.translateText});
