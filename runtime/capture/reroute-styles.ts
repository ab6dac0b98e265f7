// Reroutes the stylesheets and fonts that a script of the editor adds to its page.
import {mapCssUrls} from './css-urls.js';

/** `pathFor` gives undefined for a URL that is left to the browser. */
export function rerouteStyles(pathFor: (url: string) => string | undefined): void {
  const inUrl = (url: string): string => pathFor(url) ?? url;
  const inCss = (css: string): string => mapCssUrls(css, pathFor);

  mapSetter(HTMLLinkElement.prototype, HTMLLinkElement.prototype, 'href', inUrl);
  HTMLLinkElement.prototype.setAttribute = function (name, value): void {
    const isUrl = name.toLowerCase() === 'href';
    Element.prototype.setAttribute.call(this, name, isUrl ? inUrl(String(value)) : value);
  };
  mapSetter(HTMLStyleElement.prototype, Node.prototype, 'textContent', inCss);
  mapSetter(HTMLStyleElement.prototype, Element.prototype, 'innerHTML', inCss);
  window.FontFace = new Proxy(FontFace, {
    construct: (target, [family, source, ...rest]: unknown[], newTarget) =>
      Reflect.construct(
        target,
        [family, typeof source === 'string' ? inCss(source) : source, ...rest],
        newTarget,
      ) as FontFace,
  });
}

/** `owner` is the prototype that has the property. */
function mapSetter(
  target: object,
  owner: object,
  name: string,
  map: (text: string) => string,
): void {
  const native = Object.getOwnPropertyDescriptor(owner, name)!;
  Object.defineProperty(target, name, {
    ...native,
    set(this: Element, value: string | URL | null) {
      native.set!.call(this, value && map(String(value)));
    },
  });
}
