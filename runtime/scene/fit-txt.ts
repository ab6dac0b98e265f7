import {initial, nodeName, signal, Txt, type Layout, type TxtProps} from '@motion-canvas/2d';
import {
  createComputed,
  createSignal,
  tween,
  type SignalValue,
  type SimpleSignal,
  type ThreadGenerator,
} from '@motion-canvas/core';
import {fontScaleOf} from '../motion-canvas/font-scale.js';
import {layOutAround, layoutRootOf} from '../motion-canvas/layout-tree.js';
import {SelfLaidTxt} from '../motion-canvas/self-laid-txt.js';
import {progressOfFrames} from '../motion-canvas/tween-steps.js';
import {fitText, withoutWobble} from '../text/fit.js';

export interface FitTxtProps extends TxtProps {
  /** The text shrinks no further, though it may then overflow. Default: 1. */
  minFontSize?: SignalValue<number>;
}

type Fits = Map<FitTxt, {scale: number; fontSize: number}>;

const fitsByRoot = new WeakMap<Layout, () => Fits>();

/**
 * A `Txt` that shrinks from its `fontSize` until it fits its `width` and `height`, or its `maxWidth`
 * and `maxHeight`. With `textWrap`, it wraps first.
 *
 * @example
 * view.add(<FitTxt text={'<< title | translate >>'} width={800} height={200} fontSize={96} textWrap />);
 */
export class FitTxt extends SelfLaidTxt {
  declare readonly minFontSize: SimpleSignal<number, this>;
  private readonly largestScale = createSignal(1);
  private readonly fontLoads = createSignal(0);
  private readonly onFontLoad = (): void => void this.fontLoads(this.fontLoads() + 1);

  constructor(props: FitTxtProps = {}) {
    super(props);
    // The editor draws before its fonts have come.
    document.fonts.addEventListener('loadingdone', this.onFontLoad);
  }

  override dispose(): void {
    document.fonts.removeEventListener('loadingdone', this.onFontLoad);
    super.dispose();
  }

  /** The size at which it is drawn. It follows signals, as `width()` does. */
  fittedFontSize(): number {
    this.size();
    const fit = this.fits().get(this);
    return fit ? fit.fontSize * fit.scale : this.fontSize();
  }

  protected override layOut(): void {
    this.fits();
  }

  /** The letters on the way have other widths, and a size that followed each frame's would shake. */
  protected override *changeText(
    textAt: (progress: number) => string,
    time: number,
  ): ThreadGenerator {
    this.largestScale(1);
    const texts = [...new Set(progressOfFrames(time).map(textAt))];
    const scales = withoutWobble(texts.map(text => this.text(text).currentScale()));
    try {
      yield* tween(time, progress => {
        const text = textAt(progress);
        this.text(text).largestScale(scales[texts.indexOf(text)] ?? this.largestScale());
      });
    } finally {
      this.largestScale(1);
    }
  }

  private currentScale(): number {
    this.size();
    return this.fits().get(this)?.scale ?? 1;
  }

  /** Those of one layout are fitted together, since each may take room from another. */
  private fits(): Fits {
    const root = layoutRootOf(this);
    if (!fitsByRoot.has(root))
      fitsByRoot.set(
        root,
        createComputed(() => FitTxt.fitAllIn(root)),
      );
    return fitsByRoot.get(root)!();
  }

  private static fitAllIn(root: Layout): Fits {
    const nodes = layOutAround(root, node => node instanceof FitTxt)
      // A span has no box of its own.
      .filter(node => !(node.parent() instanceof Txt))
      .map(node => ({node, ...fontScaleOf(node)}));
    // Or a frame would depend on the one before.
    for (const {apply} of nodes) apply(1);
    return new Map(
      nodes.map(({node, element, fontSize, apply}) => {
        node.fontLoads();
        const least = Math.min(1, node.minFontSize() / fontSize);
        return [node, {fontSize, scale: fitText(element, [least, node.largestScale()], apply)}];
      }),
    );
  }
}

// Motion Canvas's decorators are of the older kind, which this package is not compiled for.
nodeName('FitTxt')(FitTxt);
for (const decorate of [signal(), initial(1)]) decorate(FitTxt.prototype, 'minFontSize');
