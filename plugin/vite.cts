// Node can require an ES module, but Vite's config loader refuses to unless it is behind this door.
import './pnp-check.cjs';
import entry = require('./vite.js');
export = entry;
