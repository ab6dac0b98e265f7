import {Img, makeScene2D, Rect, Txt, Video} from '@motion-canvas/2d';
import {all, createRef, createSignal, easeOutCubic, linear, waitFor} from '@motion-canvas/core';
import {cacheAll, cached, cacheFont, cacheInfo} from 'motion-backlot';
import {CLIP, FONT, HEADLINE, LOGO, PICTURE, VOICE} from '../assets';
import palette from '../palette.json';

const DOMAIN = 'your-idea.example';

export default makeScene2D(function* (view) {
  yield Promise.all([cacheAll([PICTURE, LOGO, CLIP, VOICE]), cacheFont('Space Grotesk', FONT)]);

  const headline = createRef<Txt>();
  const clip = createRef<Video>();
  const typed = createSignal(0);
  const text = {fontFamily: 'Space Grotesk', fill: palette.paper, offsetX: -1};

  view.fill(palette.night);
  view.add(
    <>
      <Img src={cached(LOGO)} x={-772} y={-400} size={96} />
      <Txt {...text} text="dotling" x={-700} y={-400} fontSize={60} />
      <Rect x={570} y={-400} size={[500, 84]} radius={42} stroke={palette.mist} lineWidth={3}>
        <Txt {...text} text={() => DOMAIN.slice(0, typed())} x={-210} fontSize={40} />
      </Rect>
      <Txt {...text} ref={headline} text={HEADLINE} x={-820} y={-170} fontSize={88} />
      <Img src={cached(PICTURE)} x={-420} y={190} size={[800, 500]} radius={36} />
      <Video ref={clip} src={cached(CLIP)!} x={420} y={190} size={[800, 500]} radius={36} />
    </>,
  );

  // A video must have loaded before it can play.
  yield clip();
  clip().play();

  yield* all(
    headline().y(-210, 0.8, easeOutCubic),
    typed(DOMAIN.length, 1.5, linear),
    // The scene lasts as long as the voice does.
    waitFor(cacheInfo(VOICE.url)?.duration ?? 4),
  );
});
