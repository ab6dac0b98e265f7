// What a generated part can look like. Video is compared by brightness, so the looks are far apart in that.
import {colourOf, picture} from '../edited-film.js';
import {fontFile} from '../ink.js';

/** Few, so that edits come back to looks that an earlier render has kept. */
export const LOOKS = 3;

const SHADES = [0, 1, 7];

export const COLOURS = SHADES.map(colourOf);
export const PICTURES = SHADES.map(picture);
export const BACKGROUNDS = ['#000000', '#103a70', '#a06020'];
export const WORDS = ['Wag', 'ill', 'MOB'];
export const FONTS = ['space-grotesk', 'tajawal', 'jetbrains-mono'].map(family => fontFile(family));
