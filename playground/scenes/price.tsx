import {Circle, Line, makeScene2D, Node, Rect, Txt} from '@motion-canvas/2d';
import {all, createRef, easeOutCubic, fadeTransition} from '@motion-canvas/core';
import {cacheAll} from 'motion-backlot';
import {format, locale} from 'motion-backlot/i18n';
import {easyMemo} from 'motion-backlot/memoize';
import {formatPrice} from 'motion-backlot/prices';
import {chapter, FitTxt, playSound, say, Subtitles} from 'motion-backlot/scene';
import {CHIME, LOGO} from '../assets';
import {DotField} from '../dot-field';
import {loadFonts} from '../fonts';
import {Masthead} from '../masthead';
import palette from '../palette.json';
import {currencyOf, DISCOUNTS, quotes, SALE_DAY} from '../quotes';
import {relaxDots} from '../relax-dots';
import {inline, LATIN, line, SUBTITLES} from '../theme';

const CODE = 'HELLO25';
const EXTENSION = 'example';

const CAPTION = '<< price.caption | translate >>';
const DOMAIN = '<< intro.domain | translate >>';
const TERM = '<< price.term | translate >>';
const CODE_LABEL = '<< price.code | translate >>';
const NOTE = '<< price.note | translate >>';
const SALE = format('<< price.sale | translate >>', {
  rate: DISCOUNTS[CODE].rate,
  count: DISCOUNTS[CODE].extensions.length,
});

/** The card is a ticket. This is where its stub tears off. */
const TEAR = 260;

const FIELD = {width: 1920, height: 1080, count: 900, seed: 7};

/** The dots swell away from the corner where the copy starts. */
function dotRadius(x: number, y: number): number {
  return 3 + inline(x) / 170 + y / 240;
}

function priceWith(discountCodes: string[]): string {
  const quote = quotes.getQuoteSync(EXTENSION, currencyOf(locale), {discountCodes, now: SALE_DAY});
  return formatPrice(quote, locale);
}

export default makeScene2D(function* (view) {
  yield Promise.all([cacheAll([LOGO, CHIME]), loadFonts()]);

  chapter('<< chapters.price | translate >>');

  // The scene runs again on every seek, edit and change of locale, and this only once.
  const dots = easyMemo(() => relaxDots(FIELD), [FIELD])();

  const card = createRef<Rect>();
  const listPrice = createRef<FitTxt>();
  const strike = createRef<Line>();
  const salePrice = createRef<Node>();

  view.fill(palette.night);
  view.add(
    <>
      <DotField dots={dots} radiusAt={dotRadius} />
      <Masthead title={CAPTION} />
      <Rect ref={card} y={160} size={[1640, 560]} radius={36} fill={palette.dusk} clip>
        <FitTxt {...line(DOMAIN, 60, 920)} x={inline(-740)} y={-185} />
        <FitTxt
          {...line(priceWith([]), 68, 920)}
          ref={listPrice}
          x={inline(-740)}
          y={-70}
          fill={palette.mist}
        />
        <Line
          ref={strike}
          points={() => [
            [inline(-750), -62],
            [inline(-730 + listPrice().width()), -78],
          ]}
          stroke={palette.coral}
          lineWidth={5}
          lineCap="round"
          end={0}
          opacity={() => Math.sign(strike().end())}
        />
        <Node ref={salePrice} x={inline(-740)} y={40} opacity={0}>
          <FitTxt {...line(priceWith([CODE]), 180, 920)} y={70} fill={palette.sun} />
          <FitTxt {...line(TERM, 40, 920)} y={200} fill={palette.mist} />
        </Node>

        <Rect x={inline(TEAR + 280)} size={560} fill={palette.coral}>
          <FitTxt {...line(CODE_LABEL, 40, 440)} offsetX={0} y={-120} fill={palette.night} />
          <Rect size={[440, 130]} radius={24} fill={palette.night}>
            <Txt {...LATIN} text={CODE} fontSize={72} offsetX={0} />
          </Rect>
          <FitTxt {...line(SALE, 40, 440)} offsetX={0} y={120} fill={palette.night} />
        </Rect>
        {[-280, 280].map(y => (
          <Circle x={inline(TEAR)} y={y} size={72} fill={palette.night} />
        ))}
        {[-4, -3, -2, -1, 0, 1, 2, 3, 4].map(step => (
          <Circle x={inline(TEAR)} y={step * 50} size={16} fill={palette.night} />
        ))}
      </Rect>
      <FitTxt {...line(NOTE, 30)} x={inline(-820)} y={448} fill={palette.mist} />
      <Subtitles {...SUBTITLES} />
    </>,
  );

  yield* all(fadeTransition(0.4), card().y(130, 0.7, easeOutCubic));
  yield* strike().end(1, 0.3);
  playSound(CHIME, {gain: 0.8});
  yield* all(salePrice().opacity(1, 0.4), salePrice().y(0, 0.4, easeOutCubic));
  yield* say('<< price.line | translate >>');
});
