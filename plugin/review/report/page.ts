// The report as one page that needs nothing else.
import {createHash} from 'node:crypto';
import type {Box} from '../../../runtime/render/review/geometry.js';
import {directionOfText} from '../../../runtime/text/direction.js';
import {describeCount} from '../../../runtime/units.js';
import {labelOf} from '../../render/run/jobs.js';
import {toLocaleTag} from '../../translate/locale-tags.js';
import type {Judged} from '../job-results.js';
import {html, Html} from './html.js';
import {SCRIPT, STYLE} from './page-assets.js';
import type {Figure, Moment, Report} from './sheet.js';

/** Whether a text is still the machine's. */
export type IsMachine = (locale: string, key: string) => boolean;

const BY_MACHINE = html`<small>machine-translated</small>`;

export function pageOf(report: Report, isMachine: IsMachine): string {
  const {locales, moments, otherTexts, failures} = report;
  const findings = report.findings.map(({finding}) => finding);
  const numbers = new Map(report.findings.map((judged, index) => [judged, index + 1]));
  const figures = moments.flatMap(({figures}) => [...figures.values()].flat());
  const pictured = new Set(figures.flatMap(({faults}) => faults.map(({judged}) => judged)));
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
        <ol class="summary" aria-label="Findings, the worst first">
          ${failures.map(job => html`<li data-locale="${job.locale}" data-code="FAILED" tabindex="-1"><span></span><b>FAILED</b> <small>${labelOf(job)}</small> <span>${job.message}</span></li>`)}
          ${[...numbers].map(([judged, number]) => itemOf(judged, number, pictured.has(judged)))}
        </ol>
        <table>
          <thead>
            <tr>
              <th scope="col">Moment</th>
              ${locales.map(heading)}
            </tr>
          </thead>
          <tbody>
            ${moments.map(moment => rowOf(moment, locales, projects.length > 1, numbers, isMachine))}
            ${[...otherTexts].map(
              ([key, texts]) =>
                html`<tr>
                  <th scope="row">${key} <small>No picture</small></th>
                  ${locales.map(locale => html`<td data-locale="${locale}">${texts.has(locale) ? textOf(texts.get(locale)!, locale) : html`<small>Missing</small>`}${isMachine(locale, key) && BY_MACHINE}</td>`)}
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

function itemOf({finding}: Judged, number: number, hasPicture: boolean): Html {
  const {locale, code, message, scene, time, row, size} = finding;
  const place = [locale, size, row && `row ${row}`, scene, time != null && clockOf(time)]
    .filter(Boolean)
    .join(' · ');
  return html`<li
    data-locale="${locale}"
    data-code="${code}"
    data-picture="${hasPicture ? `finding-${number}` : ''}"
    tabindex="-1"
  >
    <span>${number}.</span><b>${code}</b>
    <small>${hasPicture ? html`<a href="#finding-${number}">${place}</a>` : place}</small>
    <span>${message}</span>
  </li>`;
}

function rowOf(
  {project, scene, time, figures}: Moment,
  locales: string[],
  namesProject: boolean,
  numbers: Map<Judged, number>,
  isMachine: IsMachine,
): Html {
  const cellOf = (locale: string): Html =>
    html`<td data-locale="${locale}">
      ${figures.get(locale)?.map(figure => figureOf(figure, locale, numbers, isMachine)) ?? html`<small>No picture of this moment</small>`}
    </td>`;
  return html`<tr>
    <th scope="row">${namesProject && `${project}: `}${scene} <small>${clockOf(time)}</small></th>
    ${locales.map(cellOf)}
  </tr>`;
}

function figureOf(
  figure: Figure,
  locale: string,
  numbers: Map<Judged, number>,
  isMachine: IsMachine,
): Html {
  const {picture, size, time, row, captions, faults} = figure;
  const outlines = faults.flatMap(({outlines}) => outlines.map(box => outlineOf(box, size)));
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
      ${outlines.length > 0 && html`<svg aria-hidden="true" viewBox="0 0 ${size.width} ${size.height}" preserveAspectRatio="xMinYMid">${outlines}</svg>`}
    </div>
    <figcaption>
      <small>${place}</small>
      ${faults.map(({judged}) => faultOf(judged, numbers.get(judged)!))}
      <ul>
        ${captions.map(({text, keys}) => html`<li>${textOf(text, locale)}<code>${keys.join(', ')}</code> ${keys.some(key => isMachine(locale, key)) && BY_MACHINE}</li>`)}
      </ul>
    </figcaption>
  </figure>`;
}

function faultOf({finding: {code, message}}: Judged, number: number): Html {
  return html`<p id="finding-${number}" data-code="${code}" tabindex="-1">
    <b>${number}. ${code}</b> ${message}
  </p>`;
}

function textOf(text: string, locale: string): Html {
  const tag = toLocaleTag(locale) ?? 'en';
  return html`<p lang="${tag}" dir="${directionOfText(text, tag)}">${text}</p>`;
}

/** A little larger than the text, and kept inside the picture. */
function outlineOf({left, top, right, bottom}: Box, {width, height}: Figure['size']): Html {
  const margin = Math.min(width, height) / 90;
  const within = (at: number, side: number): number =>
    Math.round(Math.min(side - margin / 2, Math.max(margin / 2, at)));
  const [x, y] = [within(left - margin, width), within(top - margin, height)];
  const [toX, toY] = [within(right + margin, width), within(bottom + margin, height)];
  return html`<rect x="${x}" y="${y}" width="${toX - x}" height="${toY - y}" />`;
}

const LANGUAGES = new Intl.DisplayNames('en', {type: 'language'});

function nameOf(locale: string): string {
  return toLocaleTag(locale) ? LANGUAGES.of(locale)! : locale;
}

function clockOf(seconds: number): string {
  const tenths = Math.round(seconds * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}
