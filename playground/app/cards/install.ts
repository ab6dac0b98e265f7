import {card} from '../card';
import {element} from '../element';

const CODE = `// vite.config.ts
plugins: [motionCanvas(), backlot()],

// a scene
yield cache(url);
view.add(<Img src={cached(url)} />);
view.add(<Txt text="<<! title | translate >>" />);`;

export function installCard(): HTMLElement {
  const command = (text: string): HTMLElement => element('li', {}, element('code', {}, text));
  return card({
    title: 'In your own project',
    summary:
      'Add the plugin and a file in locales/ for each language. One command renders them all.',
    content: [
      element(
        'ol',
        {className: 'well commands'},
        command('npm install motion-backlot'),
        command('npx motion-backlot render --locale all'),
      ),
    ],
    code: CODE,
  });
}
