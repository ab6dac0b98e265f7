/** A Vite config whose translator is Apertium, behind a function such as a user would write. */
export const APERTIUM_CONFIG = String.raw`
  import {execSync} from 'node:child_process';
  import {backlot} from 'motion-backlot/vite';

  const SYNTAX = /\{[^{}]*\}|<[^<>]*>|[{}#<>&]/g;
  // Where Apertium has to start afresh, lest it join the words of two forms.
  const BOUNDARY = /(\{\w+, *plural, *[=\w]+ *\{|\} *(?:=\d+|one|other) *\{|\}\}|\n)/;

  function apertium({texts}) {
    const hidden = [];
    const hide = syntax => '<x' + (hidden.push(syntax) - 1) + '/>';
    const parts = texts.map(({text}) => text.split(BOUNDARY));
    const words = parts.flatMap(own => own.filter((_, at) => at % 2 === 0));
    const input = words.map(part => '<p>' + part.replace(SYNTAX, hide) + '</p>').join('\n');
    // Apertium opens /dev/stdin, which must be a pipe.
    const output = execSync('cat | apertium -u -f html-noent eng-spa', {input, encoding: 'utf8'});
    const translated = [...output.matchAll(/<p>(.*?)<\/p>/g)].map(([, part]) =>
      part.replace(/ +/g, ' ').replace(/<x(\d+)\/>/g, (_, at) => hidden[at]),
    );
    const next = part => part.replace(part.trim(), () => translated.shift().trim());
    return parts.map(own => own.map((part, at) => (at % 2 ? part : next(part))).join(''));
  }

  export default {plugins: [backlot({translator: {provider: apertium}})]};`;
