export const PICTURE = `${DEMO_ORIGIN}/dusk.png`;
export const LOGO = `${DEMO_ORIGIN}/logo.svg`;
export const CLIP = `${DEMO_ORIGIN}/globe.mp4`;
export const CHIME = `${DEMO_ORIGIN}/chime.wav`;
