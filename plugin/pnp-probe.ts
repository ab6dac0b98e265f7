// Only `pnp-check.cts` loads this, so its import has never been resolved before.
import './pnp.js';
