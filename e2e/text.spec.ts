import {FONT_IMPORTS, layOutInBrowser, strayInk} from './support/browser-layout.js';
import {films} from './support/cli.js';
import {framesOf, type Frame} from './support/decode.js';
import {openEditor} from './support/editor.js';
import {expect, test} from './support/fixtures.js';
import {createProject, type Project} from './support/project.js';
import {exposeSetLocale, switchLocale, withoutReload} from './support/translation.js';
import {startDevServer} from './support/vite.js';
import {startRenderer} from './support/warm-renderer.js';

const size = {x: 360, y: 200};
const ARABIC =
  'Motion Canvas يفتح المشهد (في 1-2 ثانية) حتى مع Wi-Fi 6 Pro, Max عندما تنقطع الشبكة.';

/** `|` begins and ends a span. */
interface Sample {
  locale: string;
  text: string;
  props?: string;
  style?: string;
  span?: [props: string, style: string];
}

const SAMPLES: Record<string, Sample> = {
  // First, so that Tajawal's Arabic subset is needed only after its Latin one has loaded.
  English: {locale: 'en', text: 'Hello, world.'},
  'a full stop': {locale: 'ar', text: 'مرحبا بالعالم.', props: 'textWrap={false}'},
  'wrapped lines': {locale: 'ar', text: ARABIC},
  'centred and faded': {
    locale: 'ar',
    text: ARABIC,
    props: 'textAlign="center" opacity={0.99}',
    style: 'text-align: center',
  },
  'lines as typed': {
    locale: 'ar',
    text: 'سطر   أول!\nثم 3 أسطر.',
    props: 'textWrap="pre"',
    style: 'white-space: pre',
  },
  'spans across directions and inside words': {
    locale: 'ar',
    text: 'جرّب Motion |Canvas الآن| ب|المجان| و|بلا| شبكة مع f(|x|) لا غير، يا |صديقي العزيز|.',
    span: ['fill="yellow" opacity={0.99}', 'color: yellow'],
  },
  'a span with a size and a direction': {
    locale: 'ar',
    text: 'تعلّم لغة |C++| اليوم.',
    span: [
      'fontSize={40} textDirection="ltr"',
      'font-size: 40px; direction: ltr; unicode-bidi: isolate',
    ],
  },
  'a price from Intl': {locale: 'ar', text: '\u200f9.99\u00a0US$'},
  Japanese: {
    locale: 'ja',
    text: 'たとえば会社のネットのサーバーが止まっても、「シーン」はすぐに開きます。きっと大丈夫。',
    style: 'line-break: strict',
  },
  Thai: {locale: 'th', text: 'ฉากจะเปิดขึ้นทันทีแม้ว่าเครือข่ายจะขัดข้องและวิดีโอก็เหมือนเดิมทุกครั้ง'},
};
const FAMILY: Record<string, string> = {
  en: 'Tajawal',
  ar: 'Tajawal',
  ja: '"M PLUS 1p"',
  th: 'Sarabun',
};

function jsxOf({locale, text, props = '', span}: Sample): string {
  const children = text
    .split('|')
    .map(part => `{${JSON.stringify(part)}}`)
    .map((part, at) => (at % 2 ? `<Txt ${span![0]}>${part}</Txt>` : part));
  return `<Txt {...{textWrap: true}} ${props} fontFamily={'${FAMILY[locale]}'} fontSize={26} lineHeight={40}
    fill="white" width={320} position={[-160, -90]} offset={-1}>${children.join('')}</Txt>`;
}

function htmlOf({locale, text, style = '', span}: Sample): string {
  const parts = text
    .split('|')
    .map((part, at) => (at % 2 ? `<span style="${span![1]}">${part}</span>` : part));
  return `<p lang="${locale}" dir="${locale === 'ar' ? 'rtl' : 'ltr'}"
    style='margin: 10px 20px; font: 26px/40px ${FAMILY[locale]}; ${style}'>${parts.join('')}</p>`;
}

/** A frame for each sample. */
function sceneOf(samples: Sample[]): string {
  return samples
    .map(sample => `view.removeChildren(); view.add(${jsxOf(sample)}); yield;`)
    .join('\n');
}

function filmOf(...scenes: string[]) {
  return films({
    film: {fps: 1, shared: {size, background: 'black'}, imports: FONT_IMPORTS, scenes},
  });
}

const dictionaries = (...locales: string[]) =>
  Object.fromEntries(locales.map(locale => [`locales/${locale}.json`, '{}']));

function framesIn(project: Project, locale: string): Frame[] {
  return framesOf(project.path(`output/film.${locale}/%06d.png`));
}

test('Txt stands as in the browser, and only such text depends on the locale', async ({
  own,
  page,
}) => {
  const samples = Object.values(SAMPLES);
  const english = sceneOf([
    {locale: 'ar', text: 'Not |yet| translated (sorry), as of 1-2 days.', span: ['', '']},
  ]);
  const project = own(createProject(filmOf(`${sceneOf(samples)} yield;`, english)));
  const renderer = own(await startRenderer());
  const [untranslated] = await renderer.render(project);

  project.write(dictionaries('en', 'th', 'ar', 'ja'));
  const jobs = await renderer.render(project, {locale: ['en', 'th', 'ar', 'ja'], workers: 1});
  expect(jobs.map(({segments, reused}) => segments - reused)).toEqual([0, 0, 2, 1]);
  expect(jobs[0]!.pngs).toEqual(untranslated!.pngs);
  for (const {pngs} of jobs) expect(pngs.at(-1)).toEqual(untranslated!.pngs.at(-1));

  const models = await layOutInBrowser(page, project, size, samples.map(htmlOf));
  const frames = Object.fromEntries(jobs.map(({locale}) => [locale, framesIn(project, locale)]));
  const wrongIn = (localeOf: (sample: Sample) => string): string[] =>
    Object.keys(SAMPLES).filter((_, at) =>
      strayInk(frames[localeOf(samples[at]!)]![at]!, models[at]!),
    );
  expect(wrongIn(({locale}) => locale)).toEqual([]);
  // What Motion Canvas does by itself. If this list shrinks, so may the patch.
  expect(wrongIn(() => 'en')).toEqual(
    Object.keys(SAMPLES).filter(name => !/English|Thai/.test(name)),
  );
});

test('the editor follows a change of locale, with no reload', async ({
  own,
  page,
  context,
  errors,
}) => {
  const sample = SAMPLES['wrapped lines']!;
  const project = own(
    createProject({
      // The scene with the text has no marker, and imports nothing about locales.
      ...filmOf(`view.add(${jsxOf(sample)}); yield* waitFor(1);`, 'yield* waitFor(1);'),
      ...dictionaries('en', 'ar'),
    }),
  );
  exposeSetLocale(project, 'src/scenes/film2.tsx');
  const [model] = await layOutInBrowser(await context.newPage(), project, size, [htmlOf(sample)]);
  await page.bringToFront();
  const requested: string[] = [];
  page.on('request', request => requested.push(request.url()));
  const editor = await openEditor(page, own(await startDevServer(project)).url);
  const strays = async (): Promise<number> => {
    await editor.redraw();
    const rgba = await editor.canvas.evaluate((canvas: HTMLCanvasElement) => [
      ...canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height).data,
    ]);
    return strayInk({...model!, rgb: Buffer.from(rgba.filter((_, at) => at % 4 < 3))}, model!);
  };
  const isPatch = (url: string): boolean => url.includes('/motion-canvas/text.js');
  expect(requested.filter(isPatch)).toEqual([]);

  await withoutReload(page, async () => {
    await switchLocale(page, 'ar');
    await expect.poll(strays).toBe(0);
    expect(requested.filter(isPatch)).not.toEqual([]);
    await switchLocale(page, 'en');
    await expect.poll(strays).toBeGreaterThan(500);
  });
  expect(errors).toEqual([]);
});
