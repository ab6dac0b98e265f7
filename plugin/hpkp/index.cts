// Callers of request.hpkp call what `require` gives them.
import '../pnp-check.cjs';
import entry = require('./index.js');

const {request, pinnedFetch} = entry;

export = Object.assign(request, {default: request, request, pinnedFetch});
