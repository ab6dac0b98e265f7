// The CommonJS entry points load this first, so that their failure under Plug'n'Play has a reason.
import pnp = require('./pnp.js');

// Any module with an import of its own will do.
if (process.versions.pnp) pnp.requireExplained((): unknown => module.require('./installed.js'));
