// Random drawing programs, run on plain canvases and on recorded ones.
import {buildSync} from 'esbuild';
import fc from 'fast-check';
import {expect, test} from './support/fixtures.js';
import {CHECKOUT} from './support/project.js';

// For a longer search: FINGERPRINT_PROGRAMS=20000 FINGERPRINT_SEED=7.
const COUNT = Number(process.env.FINGERPRINT_PROGRAMS ?? 500);
const SEED = Number(process.env.FINGERPRINT_SEED ?? 1);

const recorder = buildSync({
  entryPoints: [`${CHECKOUT}/dist/runtime/render/fingerprint/record-canvases.js`],
  bundle: true,
  write: false,
  globalName: 'recorder',
}).outputFiles[0]!.text;

/** `c` is one of three contexts and `d` another. `#` is a small number. */
const CALLS = [
  ...Array<string>(3).fill('c.save(); c.clearRect(0, 0, 16, 16)'),
  ...Array<string>(3).fill('c.fillRect(#, 1, 5, 5)'),
  ...Array<string>(3).fill('c.drawImage(d.canvas, #, 0)'),
  ...['c.save()', 'c.restore()', 'c.reset()', 'c.canvas.width = 16'],
  ...['c.clearRect(0, 0, 16, 16)', 'c.clearRect(#, 0, 9, 9)', 'c.strokeRect(#, 2, 9, 9)'],
  ...['c.translate(#, 1)', 'c.resetTransform()', 'c.setTransform(matrix)', 'matrix.e = #'],
  ...[`c.fillStyle = 'hsl(#00 90% 50%)'`, `c.fillStyle = 'no colour'`, 'c.lineWidth = #'],
  ...[`c.fillStyle = {toString: () => 'hsl(#00 50% 50%)'}`, 'c.globalAlpha *= 0.#'],
  ...[`c.globalCompositeOperation = # % 2 ? 'xor' : 'source-over'`, `c.filter = 'blur(#px)'`],
  ...[`c.filter = 'url(#tint)'`, `flood.setAttribute('flood-color', 'hsl(#00 90% 50%)')`],
  ...['c.fillStyle = gradient', `gradient.addColorStop(0.#, 'hsl(#00 90% 50%)')`],
  ...[
    `c.fillStyle = pattern = c.createPattern(d.canvas, 'repeat')`,
    'pattern?.setTransform(matrix)',
  ],
  ...['c.setLineDash(dash)', 'dash[0] = #', 'c.roundRect(1, 1, 12, 12, {x: #, y: 6})'],
  ...['c.beginPath()', 'c.rect(#, #, 6, 6)', 'c.fill()', 'c.stroke()', 'c.clip()'],
  ...['path.rect(#, 8, 4, 4)', 'c.fill(path)', 'c.clip(path)', 'path = new Path2D(path)'],
  ...[`c.font = '1#px serif'`, `c.fillText('#', 2, 12)`, 'c.drawImage(c.canvas, 1, #)'],
  ...[
    'c.putImageData(d.getImageData(0, 0, 16, 16), #, 0)',
    'c.translate(d.getImageData(4, 4, 1, 1).data[0] % 3, 0)',
  ],
  ...[
    '{const frame = new VideoFrame(d.canvas, {timestamp: 0}); c.drawImage(frame, #, 0); frame.close()}',
  ],
];

const step = fc
  .tuple(fc.constantFrom(...CALLS), fc.constantFrom(0, 0, 1, 2), fc.nat(1), fc.nat(4))
  .map(([call, own, other, number]) => {
    const code = call.replace(/#(?!tint)/g, String(number));
    return `c = all[${own}]; d = all[${(own + 1 + other) % 3}]; ${code};`;
  });

/** Runs in the page. The third canvas stands for a scene's own, which is painted at once. */
function run(programs: string[][]): {pixels: string; fingerprint?: string}[] {
  const {recorder} = window as any; // eslint-disable-line @typescript-eslint/no-explicit-any
  recorder?.recordCanvases();
  return programs.map(steps => {
    document.body.innerHTML = '<svg><filter id="tint"><feFlood id="flood" /></filter></svg>';
    const all = [0, 1, 2].map(index => {
      const context = document.createElement('canvas').getContext('2d')!;
      if (index < 2) recorder?.putOffPainting(context);
      Object.assign(context.canvas, {width: 16, height: 16});
      if (index === 0) context.clearRect(0, 0, 16, 16);
      return context;
    });
    const start = `let c, d, pattern, path = new Path2D('M1 1h5v9z'), dash = [2, 1], matrix = new DOMMatrix(),
      gradient = all[0].createLinearGradient(0, 0, 16, 0);`;
    new Function('all', start + steps.join('\n'))(all);
    const fingerprint = recorder?.fingerprintOf(all[0]!.canvas);
    return {fingerprint, pixels: all[0]!.canvas.toDataURL()};
  });
}

test('painting later gives the same pixels, and pictures that differ never share a fingerprint', async ({
  context,
}) => {
  const program = fc.array(step, {minLength: 5, maxLength: 40, size: 'max'});
  // Each with some of its near relatives, which are what a fingerprint must tell it from.
  const programs = fc
    .sample(fc.tuple(program, step, fc.nat(), fc.nat()), {
      seed: SEED,
      numRuns: COUNT,
      unbiased: true,
    })
    .flatMap(([steps, other, left, swapped]) => [
      steps,
      steps.toSpliced(left % steps.length, 1),
      steps.with(swapped % steps.length, other),
    ]);
  const [plainPage, recordedPage] = [await context.newPage(), await context.newPage()];
  await recordedPage.addScriptTag({content: recorder});
  const plain = await plainPage.evaluate(run, programs);
  const recorded = await recordedPage.evaluate(run, programs);

  const unlike = programs.filter((_, at) => recorded[at]!.pixels !== plain[at]!.pixels);
  expect(unlike.sort((a, b) => a.length - b.length)[0]).toBeUndefined();
  const firsts = new Map<string | undefined, number>();
  for (const [at, {fingerprint, pixels}] of recorded.entries()) {
    const first = firsts.get(fingerprint) ?? at;
    firsts.set(fingerprint, first);
    if (pixels !== recorded[first]!.pixels) expect(programs[at]).toEqual(programs[first]);
  }
  expect(new Set(plain.map(({pixels}) => pixels)).size).toBeGreaterThan(COUNT / 2);
  expect(firsts.size).toBeLessThan(programs.length * 0.8);
});
