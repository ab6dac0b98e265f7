/** Where the code scene's file lives. The repository and the commit are made up. */
export const SNIPPET = {
  owner: 'dotling',
  repo: 'examples',
  path: 'claim.js',
  ref: '7d0c1e5a94b3f2680c5de1a7b9f04c3e82a6d51b',
};
