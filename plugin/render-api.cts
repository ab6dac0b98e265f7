import './pnp-check.cjs';
import entry = require('./render-api.js');
export = entry;
