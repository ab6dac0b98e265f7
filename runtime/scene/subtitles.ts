import {
  canvasStyleSignal,
  nodeName,
  resolveCanvasStyle,
  useScene2D,
  type CanvasStyle,
  type CanvasStyleSignal,
  type PossibleCanvasStyle,
  type ShapeProps,
} from '@motion-canvas/2d';
import type {Scene, SignalValue} from '@motion-canvas/core';
import {ElementShape} from '../motion-canvas/element-shape.js';
import {anchorNameOf} from '../motion-canvas/fork.js';
import type {SubtitleLine} from '../subtitles/types.js';
import {drawSubtitle, type Paint} from './draw-subtitle.js';
import {followSubtitles, timeIn} from './scene-subtitles.js';

export interface SubtitlesProps extends Omit<ShapeProps, 'children'> {
  /** The fill of the word that is being spoken. Default: none. */
  highlight?: SignalValue<PossibleCanvasStyle>;
  /** The fill behind each line, or `null`. Default: black at 70%. */
  background?: SignalValue<PossibleCanvasStyle>;
}

/**
 * Draws what its scene is saying, at the bottom of the picture. It takes the styles of a `Txt`.
 *
 * @example
 * view.add(<Subtitles highlight="gold" />);
 */
export class Subtitles extends ElementShape {
  declare readonly highlight: CanvasStyleSignal<this>;
  declare readonly background: CanvasStyleSignal<this>;
  private readonly scene: Scene = useScene2D();
  private readonly currentSubtitle = followSubtitles(this.scene);

  constructor(props: SubtitlesProps = {}) {
    const {width, height} = useScene2D().getSize();
    const defaults: SubtitlesProps = {
      layout: false,
      position: [0, Math.round(height * 0.44)],
      [anchorNameOf(ElementShape.prototype)]: [0, 1],
      zIndex: 1000,
      maxWidth: width * 0.9,
      // A full line fits an upright picture too.
      fontSize: Math.round(Math.min(height / 22.5, width / 26)),
      lineHeight: '135%',
      textAlign: 'center',
      textWrap: true,
      fill: 'white',
      background: 'rgba(0, 0, 0, 0.7)',
    };
    const given = Object.entries(props).filter(([, value]) => value !== undefined);
    super({...defaults, ...Object.fromEntries(given)});
  }

  protected override fillElement(element: HTMLElement): void {
    element.style.display = 'block';
    element.style.width ||= 'max-content';
    element.style.overflowWrap = 'anywhere';
    const direction = this.textDirection();
    const rows = this.currentLines().map(line => {
      const row = document.createElement('div');
      row.textContent = line.text;
      row.lang = line.locale;
      row.dir = direction === 'inherit' ? line.direction : direction;
      row.style.setProperty('text-wrap-style', 'balance');
      return row;
    });
    element.replaceChildren(...rows);
  }

  protected override draw(context: CanvasRenderingContext2D): void {
    const lines = this.currentLines();
    if (!lines.length) return;
    const paintOf = (style: CanvasStyle): Paint | undefined =>
      style ? resolveCanvasStyle(style, context) : undefined;
    this.paintElement(context, element =>
      drawSubtitle(context, element, lines, {
        time: timeIn(this.scene),
        background: paintOf(this.background()),
        highlight: paintOf(this.highlight()),
        stroke: this.lineWidth() > 0 && (this.strokeFirst() ? 'under' : 'over'),
      }),
    );
  }

  private currentLines(): SubtitleLine[] {
    // Read only so that layout and caches follow the playback: its value moves with the other scenes.
    this.view().globalTime();
    return this.currentSubtitle()?.lines ?? [];
  }
}

// Motion Canvas's decorators are of the older kind, which this package is not compiled for.
nodeName('Subtitles')(Subtitles);
for (const name of ['highlight', 'background']) canvasStyleSignal()(Subtitles.prototype, name);
