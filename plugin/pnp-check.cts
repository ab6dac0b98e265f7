// The CommonJS entry points load this first, so that their failure under Plug'n'Play has a reason.
import pnp = require('./pnp.js');

if (process.versions.pnp) pnp.requireExplained((): unknown => module.require('./pnp-probe.js'));
