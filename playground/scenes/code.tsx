import {Circle, Code, lines, makeScene2D, Rect, Txt} from '@motion-canvas/2d';
import {all, createRef, DEFAULT, easeOutCubic, fadeTransition, waitFor} from '@motion-canvas/core';
import {cache, githubFile} from 'motion-backlot';
import {chapter, say, Subtitles} from 'motion-backlot/scene';
import {LOGO} from '../assets';
import {CODE_FONT_FAMILY, loadCodeFont, loadFonts} from '../fonts';
import {HIGHLIGHTER} from '../highlighter';
import {Masthead} from '../masthead';
import palette from '../palette.json';
import {SNIPPET} from '../snippet';
import {SUBTITLES} from '../theme';

const CAPTION = '<< code.caption | translate >>';
const LABEL = {fontFamily: CODE_FONT_FAMILY, fontSize: 28, fill: palette.mist, y: -258};

export default makeScene2D(function* (view) {
  // With no plugin, or in a build that lacks the file, only `baseUrl` keeps this from the real GitHub.
  const file = githubFile({...SNIPPET, baseUrl: DEMO_GITHUB_API});
  yield Promise.all([file, cache(LOGO), loadFonts(), loadCodeFont()]);
  const source = yield* file;

  chapter('<< chapters.code | translate >>');

  const card = createRef<Rect>();
  const code = createRef<Code>();

  view.fill(palette.night);
  view.add(
    <>
      <Masthead title={CAPTION} />
      {/* Code runs left to right in every locale, so the card is not mirrored. */}
      <Rect ref={card} y={200} size={[1640, 600]} radius={36} fill={palette.dusk} clip>
        <Rect y={-258} size={[1640, 84]} fill={palette.paper} opacity={0.06} />
        {[palette.coral, palette.sun, palette.mist].map((fill, index) => (
          <Circle x={-750 + index * 36} y={-258} size={20} fill={fill} />
        ))}
        <Txt {...LABEL} text={`${SNIPPET.owner}/${SNIPPET.repo}/${SNIPPET.path}`} />
        <Txt {...LABEL} text={SNIPPET.ref.slice(0, 7)} x={760} offsetX={1} />
        <Code
          ref={code}
          code={source.trimEnd()}
          highlighter={HIGHLIGHTER}
          fontFamily={CODE_FONT_FAMILY}
          fontSize={40}
          lineHeight={54}
          fill={palette.paper}
          x={-760}
          y={46}
          offsetX={-1}
        />
      </Rect>
      <Subtitles {...SUBTITLES} />
    </>,
  );

  yield* all(fadeTransition(0.4), card().y(140, 0.8, easeOutCubic));
  yield* all(code().selection(lines(2, 5), 0.4), say('<< code.line | translate >>'));
  yield* code().selection(DEFAULT, 0.4);
  yield* waitFor(0.6);
});
