import {HighlightStyle} from '@codemirror/language';
import {tags} from '@lezer/highlight';
import {parser} from '@lezer/javascript';
import {LezerHighlighter} from '@motion-canvas/2d';
import palette from './palette.json';

/** JavaScript in the brand's colours. */
export const HIGHLIGHTER = new LezerHighlighter(
  parser,
  HighlightStyle.define([
    {tag: [tags.keyword, tags.number, tags.bool], color: palette.coral},
    {tag: tags.string, color: palette.sun},
    {tag: [tags.punctuation, tags.operator], color: palette.mist},
  ]),
);
