import {Circle, makeScene2D, Node} from '@motion-canvas/2d';
import {all, createSignal, delay, easeOutCubic, linear} from '@motion-canvas/core';
import {format} from 'motion-backlot/i18n';
import {FitTxt} from 'motion-backlot/scene';

const ORBITS = [
  {radius: 150, color: '#ff7a66', start: 200},
  {radius: 230, color: '#5ad1c4', start: 20},
  {radius: 310, color: '#8aa4ff', start: 250},
];

export default makeScene2D(function* (view) {
  const sky = createSignal(0.6);
  const turn = createSignal(0);
  const title = createSignal(0);
  const caption = createSignal(0);
  const textWidth = view.width() * 0.85;

  view.add(
    <Node y={-140} scale={sky}>
      <Circle size={150} fill="#ffc857" />
      {ORBITS.map(({radius, color, start}) => (
        <Node rotation={() => start + (turn() * 150) / radius}>
          <Circle size={2 * radius} stroke="#2b3657" lineWidth={4} />
          <Circle x={radius} size={44} fill={color} />
        </Node>
      ))}
    </Node>,
  );

  // Each marker stands for a text in locales/. FitTxt shrinks a translation that is too long.
  view.add(
    <>
      <FitTxt
        text="<< video.title | translate >>"
        y={() => 330 - 40 * title()}
        opacity={title}
        maxWidth={textWidth}
        fontSize={120}
        fontWeight={700}
        fill="white"
      />
      <FitTxt
        text={format('<< intro.caption | translate >>', {planets: ORBITS.length})}
        y={410}
        opacity={caption}
        maxWidth={textWidth}
        fontSize={52}
        fill="#a9b6d9"
      />
    </>,
  );

  yield* all(
    sky(1, 1, easeOutCubic),
    turn(360, 4, linear),
    delay(0.4, title(1, 0.7, easeOutCubic)),
    delay(0.8, caption(1, 0.6)),
  );
});
