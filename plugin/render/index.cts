import '../pnp-check.cjs';
import entry = require('./index.js');
export = entry;
