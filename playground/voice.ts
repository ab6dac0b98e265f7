/** The headline, read aloud. A real service would charge for each request. */
export const VOICE = {
  url: `${DEMO_ORIGIN}/speech`,
  fetchOptions: {
    method: 'POST',
    headers: {'content-type': 'application/json'},
    body: JSON.stringify({text: '<< intro.headline | translate >>'}),
  },
};
