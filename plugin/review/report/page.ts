// The report as one page that needs nothing else.
import {createHash} from 'node:crypto';
import type {Finding} from '../../../runtime/findings.js';
import type {Box} from '../../../runtime/render/review/types.js';
import {directionOfText} from '../../../runtime/text/direction.js';
import {describeCount} from '../../../runtime/units.js';
import {labelOf} from '../../render/run/jobs.js';
import {toLocaleTag} from '../../translate/locale-tags.js';
import {html, Html} from './html.js';
import {SCRIPT, STYLE} from './page-assets.js';
import type {Caption, Figure, Moment, Report} from './sheet.js';

export function pageOf(report: Report): string {
  const {locales, moments, otherFindings, otherTexts, failures} = report;
  const findings = [...moments.flatMap(findingsIn), ...otherFindings];
  const projects = [...new Set(moments.map(({project}) => project))];
  const codes = [...new Set(findings.map(({code}) => code))].sort();
  const countIn = (locale: string): number => findings.filter(one => one.locale === locale).length;
  const heading = (locale: string): Html =>
    html`<th scope="col" data-locale="${locale}">
      ${nameOf(locale)}
      <small>${locale}</small>
      ${countIn(locale) > 0 && html`<b>${describeCount(countIn(locale), 'finding')}</b>`}
    </th>`;
  const hashOf = (text: string): string =>
    `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; img-src data:; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}`;
  const title = `Review${projects.length ? ` of ${projects.join(', ')}` : ''}`;

  return html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <meta http-equiv="Content-Security-Policy" content="${policy}" />
      <link rel="icon" href="data:," /><title>${title}</title
      >${hashed('style', STYLE)}
      <header>
        <h1>${title}</h1>
        <p>
          ${describeCount(findings.length, 'finding')} in
          ${describeCount(locales.length, 'language')}. <span role="status"></span>
        </p>
        <form>
          <label
            >Language
            <select name="locale">
              <option value="">All</option>
              ${locales.slice(1).map(locale => html`<option value="${locale}">${nameOf(locale)} (${countIn(locale)})</option>`)}
            </select></label
          >
          <label
            >Show
            <select name="code">
              <option value="">Everything</option>
              <option value="*">Findings</option>
              ${codes.map(code => html`<option>${code}</option>`)}
            </select></label
          >
          <label
            >Search <input name="words" type="search" placeholder="Text, key or scene"
          /></label>
          <button type="button" name="next">Next finding</button>
        </form>
      </header>
      <main tabindex="0" aria-label="Texts" data-source="${locales[0]}">
        <ul class="others">
          ${failures.map(job => html`<li data-locale="${job.locale}" data-code="FAILED" tabindex="-1"><b>${labelOf(job)} did not play</b> ${job.message}</li>`)}
          ${otherFindings.map(({locale, code, message}) => html`<li data-locale="${locale}" data-code="${code}" tabindex="-1"><b>${code}</b> ${locale}: ${message}</li>`)}
        </ul>
        <table>
          <thead>
            <tr>
              <th scope="col">Moment</th>
              ${locales.map(heading)}
            </tr>
          </thead>
          <tbody>
            ${moments.map(moment => rowOf(moment, locales, projects.length > 1))}
            ${[...otherTexts].map(
              ([key, texts]) =>
                html`<tr>
                  <th scope="row">${key} <small>No picture</small></th>
                  ${locales.map(locale => html`<td data-locale="${locale}">${texts.has(locale) ? textOf(texts.get(locale)!, locale) : html`<small>Missing</small>`}</td>`)}
                </tr>`,
            )}
          </tbody>
        </table>
      </main>
      ${hashed('script', SCRIPT)}
    </html>`.source;
}

/** Apart from the template, where a formatter would add white space and so break its hash. */
function hashed(tag: string, content: string): Html {
  return new Html(`<${tag}>${content}</${tag}>`);
}

function findingsIn({figures}: Moment): Finding[] {
  return [...figures.values()]
    .flatMap(list => list.flatMap(({captions}) => captions))
    .flatMap(({faults}) => faults.map(({finding}) => finding));
}

function rowOf(
  {project, scene, time, figures}: Moment,
  locales: string[],
  namesProject: boolean,
): Html {
  const cellOf = (locale: string): Html =>
    html`<td data-locale="${locale}">
      ${figures.get(locale)?.map(figure => figureOf(figure, locale)) ?? html`<small>No such moment</small>`}
    </td>`;
  return html`<tr>
    <th scope="row">${namesProject && `${project}: `}${scene} <small>${clockOf(time)}</small></th>
    ${locales.map(cellOf)}
  </tr>`;
}

function figureOf({picture, size, time, row, captions}: Figure, locale: string): Html {
  const outlines = captions
    .filter(({faults}) => faults.length)
    .map(({outline}) => outlineOf(outline));
  const place = `${row ? `Row ${row}, ` : ''}${clockOf(time)}`;
  return html`<figure>
    <div>
      <img
        loading="lazy"
        alt="${nameOf(locale)} at ${place}"
        width="${size.width}"
        height="${size.height}"
        src="${new Html(picture.replace(/[^\w:/;,+=]/g, ''))}"
      />
      ${outlines.length > 0 && html`<svg aria-hidden="true">${outlines}</svg>`}
    </div>
    <figcaption>
      <small>${place}</small>${captions.map(caption => captionOf(caption, locale))}
    </figcaption>
  </figure>`;
}

function captionOf({text, key, faults}: Caption, locale: string): Html {
  return html`${textOf(text, locale)}${key && html`<code>${key}</code>`}${faults.map(
    ({finding: {code}, problem}) =>
      html`<p data-code="${code}" tabindex="-1"><b>${code}</b> It ${problem}</p>`,
  )}`;
}

function textOf(text: string, locale: string): Html {
  const tag = toLocaleTag(locale) ?? 'en';
  return html`<p lang="${tag}" dir="${directionOfText(text, tag)}">${text}</p>`;
}

/** A little larger than the text, and kept inside the picture. */
function outlineOf({left, top, right, bottom}: Box): Html {
  const percent = (share: number): number => Math.min(99.5, Math.max(0.5, share * 100));
  const [x, y] = [percent(left - 0.006), percent(top - 0.016)];
  const [width, height] = [percent(right + 0.006) - x, percent(bottom + 0.016) - y];
  return html`<rect
    x="${x.toFixed(1)}%"
    y="${y.toFixed(1)}%"
    width="${width.toFixed(1)}%"
    height="${height.toFixed(1)}%"
  />`;
}

const LANGUAGES = new Intl.DisplayNames('en', {type: 'language'});

function nameOf(locale: string): string {
  return toLocaleTag(locale) ? LANGUAGES.of(locale)! : locale;
}

function clockOf(seconds: number): string {
  const tenths = Math.round(seconds * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}
