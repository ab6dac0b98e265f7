// ROUNDS=3 takes medians. LENGTH=0.1 shortens the video, to try the benchmark out.
import {test} from '../support/fixtures.js';
import {race, report} from './measure.js';
import {ours, release} from './render/contenders.js';
import {GERMAN_NOTES, longVideo, ONE_WORD} from './render/long/long-video.js';

const ROUNDS = Number(process.env.ROUNDS ?? 1);
const LENGTH = Number(process.env.LENGTH ?? 1);

test.describe.configure({timeout: 1_800_000 * ROUNDS});

test('a long video', async ({own}) => {
  const video = longVideo(LENGTH);
  const [us, before] = [await ours(own, video), await release(own, video)];
  const twoThirds = (video.seconds * 2) / 3;
  const drawn = {word: 0, locale: 0, all: 0};

  // In this order, since the three after the first render live on what it has kept.
  const times = await race(
    ROUNDS,
    {
      first: us.render,
      unchanged: us.renderAgain,
      async word(round) {
        us.project.edit(ONE_WORD.file, ONE_WORD.pattern, `small${round}`);
        const job = await us.renderLocale('en');
        drawn.word = job.drawn;
        return job.time;
      },
      async locale() {
        const job = await us.renderLocale('de');
        Object.assign(drawn, {locale: job.drawn, all: job.segments});
        return job.time;
      },
      releaseFirst: before.render,
      frame: () => us.renderOneFrame(twoThirds),
      releaseFrame: () => before.renderOneFrame(twoThirds),
    },
    0,
  );

  const ofFirst = "× the first render's time";
  report('One word changed', times.word / times.first, ofFirst, '≤ 0.15', {
    ms: times.word,
    'segments drawn': drawn.word,
  });
  report('Nothing changed', times.unchanged / times.first, ofFirst, '≤ 0.1', {ms: times.unchanged});
  // A note is shorter than a segment, so it lies across one cut at most.
  const most = 2 * Object.keys(GERMAN_NOTES).length;
  report('A second locale', drawn.locale, ` of ${drawn.all} segments drawn`, `≤ ${most}`, {
    ms: times.locale,
  });
  report(
    'The first render against the release',
    times.first / times.releaseFirst,
    '× its time',
    '≤ 0.7',
    {
      'ours ms': times.first,
      'release ms': times.releaseFirst,
    },
  );
  report(
    'One frame two thirds in, against the release',
    times.frame / times.releaseFrame,
    '× its time',
    '≤ 0.5',
    {
      'ours ms': times.frame,
      'release ms': times.releaseFrame,
    },
  );
});
