// The report's style and its filters. With no script, the page still shows everything.

export const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1b1b1f; --faint: #5c5c66; --rule: #d9d9e0; --alarm: #b3122b; --link: #1a4fc4; }
@media (prefers-color-scheme: dark) { :root { --paper: #17171b; --ink: #ececf1; --faint: #a5a5b0; --rule: #3a3a42; --alarm: #ff8d9a; --link: #9dbcff; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { display: flex; flex-direction: column; height: 100vh; margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.4 system-ui, sans-serif; }
header, form { display: flex; flex-wrap: wrap; align-items: baseline; gap: 6px 20px; }
header { padding: 12px; border-bottom: 1px solid var(--rule); }
h1 { margin: 0; font-size: 20px; }
p, figure { margin: 0; }
form { margin-left: auto; }
input, select, button { padding: 4px 8px; font: inherit; }
main { flex: 1; overflow: auto; scroll-padding: 60px 0 0 130px; }
:focus-visible, [data-code]:focus { outline: 3px solid Highlight; outline-offset: -3px; }
[data-code]:focus { outline-offset: 2px; }
.summary { position: sticky; left: 0; display: grid; grid-template-columns: auto auto auto 1fr; gap: 0 14px; margin: 0 0 12px; padding: 0 12px; list-style: none; }
.summary li { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; align-items: baseline; padding: 6px 0; border-bottom: 1px solid var(--rule); overflow-wrap: anywhere; }
.summary li > :first-child { color: var(--faint); text-align: right; }
.summary small { white-space: nowrap; }
a { color: var(--link); text-underline-offset: 3px; }
table { width: 100%; border-spacing: 0; }
th, td { padding: 10px 12px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; overflow-wrap: anywhere; }
th { position: sticky; z-index: 1; background: var(--paper); }
thead th { top: 0; z-index: 2; }
th:first-child { left: 0; width: 120px; min-width: 120px; }
thead th:first-child { z-index: 3; }
thead th + th { width: 50%; }
tbody th small { display: block; }
td { min-width: 424px; }
@media (min-width: 1300px) {
  tr > :nth-child(2) { position: sticky; left: 120px; z-index: 1; background: var(--paper); border-right: 1px solid var(--rule); }
  thead tr > :nth-child(2) { z-index: 3; }
  main { scroll-padding-left: 550px; }
}
@media (max-width: 600px) { td { min-width: 70vw; } .summary, .summary li { display: block; } th:first-child { position: static; } }
small, code { color: var(--faint); font-size: 13px; font-weight: normal; }
b { color: var(--alarm); font-size: 13px; }
figure + figure { margin-top: 12px; }
figure > div { position: relative; }
img { display: block; width: 100%; height: auto; max-height: 60vh; object-fit: contain; object-position: left; }
svg { position: absolute; inset: 0; width: 100%; height: 100%; fill: none; stroke: #ff2d55; stroke-width: 2; }
rect { vector-effect: non-scaling-stroke; }
figcaption ul { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 4px 0 0; padding: 0; list-style: none; }
p[lang] { white-space: pre-line; text-align: start; }
figcaption [data-code] { scroll-margin-top: 70vh; margin: 4px 0; padding-left: 8px; border-left: 3px solid var(--alarm); font-size: 13px; }
`;

export const SCRIPT = `
const form = document.forms[0];
const main = document.querySelector('main');
const all = (selector, root = main) => [...root.querySelectorAll(selector)];
const rows = all('tbody tr');
const folded = text => text.normalize().toLowerCase();
const isWanted = finding =>
  !finding.closest('[hidden]') && ['', '*', finding.dataset.code].includes(form.code.value);

function filter() {
  const [locale, code, words] = [form.locale.value, form.code.value, folded(form.words.value.trim())];
  for (const cell of all('[data-locale]'))
    cell.hidden = !!locale && ![locale, main.dataset.source].includes(cell.dataset.locale);
  for (const row of rows) {
    row.hidden = false;
    const hasWords = [...row.cells].some(cell => !cell.hidden && folded(cell.textContent).includes(words));
    row.hidden = !hasWords || (!!code && !all('[data-code]', row).some(isWanted));
  }
  for (const item of all('.summary li')) item.hidden ||= !isWanted(item) || !folded(item.textContent).includes(words);
  const shown = rows.filter(row => !row.hidden).length;
  document.querySelector('[role=status]').textContent =
    shown < rows.length ? 'Showing ' + shown + ' of ' + rows.length + ' rows.' : '';
  form.next.disabled = !all('.summary li').some(isWanted);
}

let current;
function goOn() {
  const findings = all('.summary li')
    .filter(isWanted)
    .map(item => (item.dataset.picture ? document.getElementById(item.dataset.picture) : item));
  current = findings[(findings.indexOf(current) + 1) % findings.length];
  (current.closest('figure') ?? current).scrollIntoView({block: 'center', inline: 'center'});
  current.focus();
}

form.addEventListener('input', filter);
form.addEventListener('submit', event => event.preventDefault());
form.next.addEventListener('click', goOn);
main.addEventListener('keydown', ({key, target}) => key === 'Enter' && target === current && goOn());
filter();
`;
