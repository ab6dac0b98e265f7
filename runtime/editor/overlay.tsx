/** @jsxImportSource preact */
// Says on the preview itself that it does not show what a render would.
import type {BBox} from '@motion-canvas/core';
import {useApplication, useSubscribableValue, type PluginOverlayConfig} from '@motion-canvas/ui';
import type {ComponentChildren, JSX} from 'preact';
import {useCallback, useEffect, useState} from 'preact/hooks';
import {holdsStandIn} from '../dev-server/translated-modules.js';
import {notices} from './notices.js';
import {BANNER_STYLE, WARNING_COLOR} from './style.js';

/** A `Txt`. A project need not have `@motion-canvas/2d`, so it is known by its members. */
interface TextNode {
  text?: () => unknown;
  absoluteOpacity(): number;
  cacheBBox(): BBox;
  localToWorld(): DOMMatrix;
  parent(): TextNode | null;
}

interface View {
  findAll?(matches: (node: TextNode) => boolean): TextNode[];
}

export const overlay: PluginOverlayConfig = {component: Banner, drawHook: useStandInMarks};

function Banner({children}: {children?: ComponentChildren}): JSX.Element {
  const {textProblems, defaultLocale, failure} = useSubscribableValue(notices.subscribable);
  const standIns = `Some texts cannot be translated, so they are shown in ${defaultLocale}, or as their keys. The Backlot tab says why.`;
  return (
    <>
      {children}
      {(failure || textProblems.length > 0) && (
        <div id="backlot-banner" role="alert" style={BANNER_STYLE}>
          {failure ?? standIns}
        </div>
      )}
    </>
  );
}

function useStandInMarks(): (context: CanvasRenderingContext2D, matrix: DOMMatrix) => void {
  const {player} = useApplication();
  const {textProblems} = useSubscribableValue(notices.subscribable);
  const [drawn, setDrawn] = useState(0);
  const hasStandIns = textProblems.length > 0;
  useEffect(() => {
    if (!hasStandIns) return undefined;
    return player.onRender.subscribe(() => Promise.resolve(setDrawn(count => count + 1)));
  }, [player, hasStandIns]);

  return useCallback(
    (context, matrix) => {
      if (!hasStandIns) return;
      const view = (player.playback.currentScene as {getView?(): View | null}).getView?.();
      Object.assign(context, {strokeStyle: WARNING_COLOR, lineWidth: 2});
      context.setLineDash([6, 4]);
      for (const node of view?.findAll?.(showsStandIn) ?? []) {
        const toScreen = matrix.multiply(node.localToWorld());
        context.beginPath();
        for (const corner of node.cacheBBox().corners) {
          const {x, y} = toScreen.transformPoint(corner);
          context.lineTo(x, y);
        }
        context.closePath();
        context.stroke();
      }
    },
    [player, hasStandIns, drawn],
  );
}

function showsStandIn(node: TextNode): boolean {
  const text = node.parent()?.text ? undefined : node.text?.();
  return typeof text === 'string' && holdsStandIn(text) && node.absoluteOpacity() > 0;
}
