// Imports run one way. A layer may import those before it, and types count too.
const LAYERS = {
  basics:
    '(bundler|host|host-versions|installed|lazy|option-types|paths|pnp|pnp-check|pnp-probe|slots|validation|version|warn)\\.c?ts',
  files: 'files/',
  workspace: 'workspace/',
  network: '(network|pinning)/',
  store: 'cache/',
  models: 'models/',
  server: '(browser|server)/',
  features:
    '(align|capture|delivery|editor|exchange|extract|findings|github|hpkp|lock|machine|narration|prices|rows|speech|team|timing|transcribe|translate)/',
  wiring:
    '(context|context-plugin|host-plugin|index|loaded-project|node-prices|nodes-plugin|options|setup-plugin|vite)\\.c?ts',
  render: 'render/',
  review: 'review/',
  localize: 'localize/',
  setup: '(doctor|init)/',
  api: 'render-api\\.c?ts',
  'command-line': 'cli/',
};
const patterns = Object.values(LAYERS).map(path => `^plugin/${path}`);

export default {
  forbidden: [
    {name: 'no-circle', severity: 'error', from: {}, to: {circular: true}},
    {
      name: 'no-circle-of-folders',
      severity: 'error',
      scope: 'folder',
      from: {path: '^(plugin|runtime)/[^/]+$'},
      to: {circular: true},
    },
    ...Object.keys(LAYERS)
      .slice(0, -1)
      .map((name, index) => ({
        name: `${name}-imports-a-later-layer`,
        severity: 'error',
        from: {path: patterns[index]},
        to: {path: patterns.slice(index + 1)},
      })),
    {
      name: 'in-no-layer',
      severity: 'error',
      from: {},
      to: {path: '^plugin/', pathNot: [...patterns, '^plugin/vendor/']},
    },
  ],
  options: {
    includeOnly: '^(plugin|runtime)/',
    exclude: '\\.test\\.ts$|/testing/',
    tsPreCompilationDeps: true,
  },
};
