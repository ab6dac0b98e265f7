import configSource from '../../../vite.config.ts?raw';
import type {HostState, Switches} from '../../demo-host/state';
import {card} from '../card';
import {element} from '../element';
import {shownIn} from '../excerpt';
import {flipHost, watchHost} from '../host-control';
import {describeProblem} from '../problem';

const SWITCHES: {name: keyof Switches; label: string; hint: string}[] = [
  {
    name: 'off',
    label: 'Turn the host off',
    hint: 'Then cache the same URL again: it still loads, as does the video after a reload. A fresh URL fails.',
  },
  {
    name: 'keyChanged',
    label: 'Change its TLS key',
    hint: 'Then cache a fresh URL, with the host on. The certificate is valid but not pinned, so no request is sent.',
  },
];

function describe(state: HostState): string {
  if (!state)
    return 'This dev server does not run the demo host: DEMO_HOST is off, or a port was taken.';
  const key = state.keyChanged ? 'a key that is not pinned' : 'its pinned key';
  return `The host is ${state.off ? 'off' : `on, with ${key}`}. Requests seen: ${state.requests}.`;
}

export function hostCard(): HTMLElement {
  const status = element('p', {className: 'result well', role: 'status'});
  const problem = element('p', {className: 'problem', role: 'alert'});
  let known: HostState = null;

  const switches = SWITCHES.map(({name, label, hint}) => {
    const input = element('input', {type: 'checkbox', role: 'switch', disabled: true});
    const note = element('p', {id: `${name}-hint`, className: 'hint'}, hint);
    input.setAttribute('aria-describedby', note.id);
    input.onchange = () => {
      problem.replaceChildren();
      flipHost({[name]: input.checked}).then(show, fail);
    };
    const row = element('div', {className: 'switch'}, element('label', {}, input, label), note);
    return {name, input, row};
  });

  function show(state: HostState): void {
    known = state;
    status.textContent = describe(state);
    for (const {name, input} of switches) {
      input.disabled = !state;
      input.checked = state?.[name] ?? false;
    }
  }

  function fail(error: unknown): void {
    problem.replaceChildren(...describeProblem(error));
    show(known);
  }

  watchHost(show).catch(fail);

  return card({
    title: 'Break the host',
    summary: 'Everything here comes from a demo host on your machine. Cache a URL, then try these.',
    content: [...switches.map(({row}) => row), status, problem],
    code: shownIn(configSource),
  });
}
