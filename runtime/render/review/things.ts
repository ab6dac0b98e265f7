// Where each thing that a scene draws is in the picture.
import type {Drawn, DrawnNode} from '../../motion-canvas/drawn-nodes.js';
import {
  areaOf,
  boxAround,
  commonPart,
  hullOf,
  scaleOf,
  transform,
  transformPoint,
  type Box,
} from './geometry.js';
import {runsOf, type Ink, type InkReader, type Run} from './ink.js';
import type {Placed, TextSource} from './types.js';
import {writtenLinesOf} from './written-lines.js';

const LEAST_VISIBLE = 0.01;

export interface Thing extends Pick<Placed, 'id' | 'kind' | 'box' | 'place' | 'opacity'> {
  node: DrawnNode;
  /** The share of it that is inside the frame and its clips. */
  visible: number;
  hides?: Placed['hides'];
  points?: Placed['points'];
  writing?: Writing;
}

interface Writing extends Ink {
  text: string;
  source: TextSource;
  runs(): Run[];
}

type Part = Omit<Thing, 'node' | 'place' | 'visible' | 'id' | 'opacity'> & Partial<Thing>;

/** Those that can be seen. To call within `inScene`. */
export function thingsOf(all: Drawn[], frame: Box, ink: InkReader): Thing[] {
  const windows = new Map<DrawnNode[], Box>();
  function windowOf({clips}: DrawnNode): Box {
    if (!windows.has(clips)) {
      const places = clips.map(clip => transform(clip.box(), clip.matrix()));
      windows.set(clips, places.reduce(commonPart, frame));
    }
    return windows.get(clips)!;
  }

  return all.flatMap(drawn => {
    const {node} = drawn;
    const window = windowOf(node);
    if (!areaOf(window)) return [];
    return partsOf(drawn, ink).flatMap(part => {
      const place = transform(part.box, node.matrix());
      const visible = areaOf(commonPart(place, window)) / areaOf(place);
      return visible >= LEAST_VISIBLE
        ? {id: node.id, opacity: node.opacity, ...part, node, place, visible}
        : [];
    });
  });
}

function partsOf(drawn: Drawn, ink: InkReader): Part[] {
  const {node, kind: source} = drawn;
  const textPart = (writing: Writing): Part => ({
    kind: 'text',
    box: hullOf(writing.lines),
    writing,
  });
  switch (source) {
    case 'shape':
    case 'picture':
      return [{kind: source, box: node.box(), hides: drawn.hides}];
    case 'line': {
      const {left, top, right, bottom} = boxAround(drawn.points);
      // A straight line has no area.
      const box = {left: left - 1, top: top - 1, right: right + 1, bottom: bottom + 1};
      const points = drawn.points.map(point => transformPoint(point, node.matrix()));
      return [{kind: 'line', box, points}];
    }
    case 'txt':
    case 'subtitle': {
      const letters = ink.inkOf(drawn);
      if (!letters.lines.length) return [];
      return [textPart({...letters, text: drawn.text, source, runs: () => runsOf(drawn)})];
    }
    case 'latex': {
      const {text, fontSize} = drawn;
      return [textPart({lines: [node.box()], fontSize, text, source, runs: () => []})];
    }
    case 'code':
    case 'draw':
      return writtenLinesOf(drawn.drawing).map(({text, font, ink, fontSize, alpha}, index) => ({
        ...textPart({lines: [ink], fontSize, text, source, runs: () => [{text, font}]}),
        id: `${node.id}#${index}`,
        opacity: node.opacity * alpha,
      }));
  }
}

/** As plain data. To call within `inScene`. */
export function toPlaced(thing: Thing, appearance?: number): Placed {
  const {node, writing, visible, ...facts} = thing;
  const matrixOf = (of: DrawnNode): Placed['matrix'] => {
    const {a, b, c, d, e, f} = of.matrix();
    return {a, b, c, d, e, f};
  };
  const ancestors = thing.id === node.id ? [] : [node.id];
  for (let at = node.parent; at; at = at.parent) ancestors.push(at.id);
  const matrix = matrixOf(node);
  return {
    ...facts,
    matrix,
    ancestors,
    clips: node.clips.map(clip => ({id: clip.id, box: clip.box(), matrix: matrixOf(clip)})),
    text: writing && {
      appearance: appearance!,
      lines: writing.lines,
      em: writing.fontSize * scaleOf(matrix),
      visible,
    },
  };
}
