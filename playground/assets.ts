export const PICTURE = `${DEMO_ORIGIN}/dusk.png`;
export const LOGO = `${DEMO_ORIGIN}/logo.svg`;
export const CLIP = `${DEMO_ORIGIN}/globe.mp4`;
export const FONT = `${DEMO_ORIGIN}/space-grotesk.woff2`;

export const HEADLINE = 'Every good idea deserves an address.';

/** The headline, read aloud. A real service would charge for each request. */
export const VOICE = {
  url: `${DEMO_ORIGIN}/speech`,
  fetchOptions: {
    method: 'POST',
    headers: {'content-type': 'application/json'},
    body: JSON.stringify({text: HEADLINE}),
  },
};
