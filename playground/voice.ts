/** The headline, read aloud. A real service would charge for each request. */
export const VOICE = {
  url: `${DEMO_ORIGIN}/speech`,
  fetchOptions: {
    method: 'POST',
    headers: {'content-type': 'application/json'},
    // The FFmpeg exporter ends the video where the audio ends, so silence must outlast the scenes.
    body: JSON.stringify({text: '<< intro.headline | translate >>', minSeconds: 20}),
  },
};
