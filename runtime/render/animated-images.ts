// A canvas draws only the first frame of an animated picture, in the editor and in a render alike.
import type {FindingDraft, Report} from '../findings.js';
import {describeSource} from '../http/label.js';
import {lettersAt} from '../media/file-bytes.js';

const ALWAYS_STILL = /^data:image\/jpeg|^[^?#]*\.jpe?g($|[?#])/i;
/** How the files that may hold several frames begin. */
const SIGNATURES: [type: string, head: RegExp][] = [
  ['image/gif', /^GIF8/],
  ['image/png', /^.PNG.*acTL/s],
  ['image/webp', /^RIFF.{4}WEBPVP8X/s],
  ['image/avif', /^.{4}ftypavis/s],
];
const MOVING_SVG = /<(animate(Transform|Motion)?)[\s>]|@keyframes\s/;

export class AnimatedImages {
  readonly #findings = new Map<string, Promise<FindingDraft | undefined>>();
  readonly #drawn = new Set<string>();

  /** `name` is the `src` as the scene wrote it. */
  readonly note = (url: string, name: string): void => {
    this.#drawn.add(url);
    if (this.#findings.has(url)) return;
    const finding = isAnimated(url).then(
      moves => (moves ? stillFinding(name) : undefined),
      () => undefined,
    );
    this.#findings.set(url, finding);
  };

  /** Of those that were drawn since the last call. */
  async report(report: Report): Promise<void> {
    for (const url of this.#drawn) {
      const finding = await this.#findings.get(url);
      if (finding) report(finding);
    }
    this.#drawn.clear();
  }
}

async function isAnimated(url: string): Promise<boolean> {
  if (ALWAYS_STILL.test(url)) return false;
  const file = await (await fetch(url, {cache: 'force-cache'})).blob();
  if (file.type.includes('svg')) return MOVING_SVG.test(await file.text());
  const head = lettersAt(new Uint8Array(await file.slice(0, 4096).arrayBuffer()), 0, 4096);
  const [type] = SIGNATURES.find(([, signature]) => signature.test(head)) ?? [];
  if (!type) return false;
  const decoder = new ImageDecoder({type, data: await file.arrayBuffer()});
  try {
    await decoder.tracks.ready;
    return decoder.tracks.selectedTrack!.frameCount > 1;
  } finally {
    decoder.close();
  }
}

function stillFinding(name: string): FindingDraft {
  return {
    code: 'ANIMATED_IMAGE',
    message: `${describeSource(name)} is animated, but <Img> shows it as a still. To play it, convert it to a video and use <Video loop play>. For a GIF: ffmpeg -i in.gif -c:v libvpx-vp9 -pix_fmt yuva420p out.webm`,
  };
}
