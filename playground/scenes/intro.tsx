import {Img, makeScene2D, Rect, Txt, Video} from '@motion-canvas/2d';
import {all, createRef, createSignal, linear, waitFor} from '@motion-canvas/core';
import {cacheAll, cached, cacheInfo} from 'motion-backlot';
import {format} from 'motion-backlot/i18n';
import {chapter, FitTxt, say, Subtitles} from 'motion-backlot/scene';
import {CLIP, LOGO, PICTURE} from '../assets';
import {loadFonts} from '../fonts';
import {Masthead} from '../masthead';
import palette from '../palette.json';
import {inline, LATIN, line, SUBTITLES} from '../theme';

const HEADLINE = '<< intro.headline | translate >>';
const DOMAIN = '<< intro.domain | translate >>';
const OFFER = format('<< intro.offer | translate >>', {years: 2});

export default makeScene2D(function* (view) {
  yield Promise.all([cacheAll([PICTURE, LOGO, CLIP]), loadFonts()]);

  chapter('<< chapters.idea | translate >>');

  const clip = createRef<Video>();
  const placeholder = createRef<FitTxt>();
  const typed = createSignal(0);
  const field = {...LATIN, x: -210};

  view.fill(palette.night);
  view.add(
    <>
      <Masthead title={HEADLINE} />
      <Rect
        x={inline(570)}
        y={-400}
        size={[500, 84]}
        radius={42}
        stroke={palette.mist}
        lineWidth={3}
      >
        {/* A placeholder, so that the first frame is whole too. */}
        <FitTxt
          {...field}
          ref={placeholder}
          text={DOMAIN}
          fontSize={40}
          maxWidth={420}
          fill={palette.mist}
          opacity={0.5}
        />
        <Txt
          {...field}
          text={() => DOMAIN.slice(0, typed())}
          fontSize={() => placeholder().fittedFontSize()}
        />
      </Rect>
      <FitTxt {...line(OFFER, 44)} x={inline(-820)} y={-150} fill={palette.sun} />
      <Img src={cached(PICTURE)} x={-420} y={190} size={[800, 500]} radius={36} />
      <Video ref={clip} src={cached(CLIP)!} x={420} y={190} size={[800, 500]} radius={36} />
      <Subtitles {...SUBTITLES} />
    </>,
  );

  // The editor cannot play a video before it has loaded.
  yield clip();
  clip().play();

  yield* all(
    typed(DOMAIN.length, 1.5, linear),
    say(HEADLINE),
    // The scene lasts at least as long as the clip does.
    waitFor(cacheInfo(CLIP)?.duration ?? 4),
  );
});
