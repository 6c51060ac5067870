// What all reports use. Users' text enters the page as text nodes only, never as markup.

const data = JSON.parse(document.getElementById('data').textContent);
const unit = data.unit === 'um' ? 'µm' : data.unit;

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const plainNumber = new Intl.NumberFormat('en-US', {maximumFractionDigits: 6});
const roundedNumber = new Intl.NumberFormat('en-US', {maximumSignificantDigits: 4});

const number = (value) => plainNumber.format(value);
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
const sumOf = (items, count = (item) => item) => items.reduce((sum, item) => sum + count(item), 0);
const percent = (part, whole, digits = 1) => `${(whole ? 100 * part / whole : 0).toFixed(digits)}%`;
// Rounded up, since it is a promise.
const gap = ({shots, bound}) =>
  percent(shots ? Math.ceil(1e4 * (shots - bound) / shots) : 0, 1e4, 2);
const secondsText = (seconds) => `${roundedNumber.format(seconds)} s`;
const writingTime = (shots) => secondsText(shots * data.shotTimeNs * 1e-9);
const size = ({width, height}) => `${number(width)} × ${number(height)} ${unit}`;

const CUT_SHORT_TEXT = {time_limit: 'stopped at the time limit', interrupted: 'interrupted'};

function showSubtitle(parts) {
  byId('subtitle').textContent = parts.filter(Boolean).join(' · ');
}

// Each figure is [title, value, note].
function showFigures(figures) {
  const card = ([title, value, note]) => html('div', {class: 'card'},
      html('div', {class: 'muted'}, title), html('strong', {}, value),
      html('div', {class: 'muted'}, note));
  byId('figures').append(...figures.filter(Boolean).map(card));
}

// `before` and `after` are each region's shots, without and with the stencil. The slowest region
// need not be the same in both, so it gets a figure of its own, and the saving is that of all.
function shotFigures({before, after}, regionName) {
  const [allBefore, allAfter] = [sumOf(before), sumOf(after)];
  const saved = allBefore - allAfter;
  const inAll = after.length > 1 ? ', all regions' : '';
  const figures = [
    [`Shots${inAll}`, number(allAfter), `${number(allBefore)} without a stencil`],
    [`Shots saved${inAll}`, percent(saved, allBefore),
      counted(Math.abs(saved), saved < 0 ? 'more shot' : 'fewer shot')],
  ];
  if (after.length === 1) return figures;

  const slowest = after.indexOf(Math.max(...after));
  const mostBefore = Math.max(...before);
  const note = before[slowest] === mostBefore ? `${number(mostBefore)} without a stencil` :
      `without a stencil, region ${regionName(before.indexOf(mostBefore))} is slowest, with ` +
      number(mostBefore);
  return [
    ['Shots, slowest region', number(after[slowest]), `region ${regionName(slowest)}; ${note}`],
    ...figures,
  ];
}

// Stretches from the left, each over the one before. `counts` has their lengths by their classes.
const bar = (whole, counts) => html('div', {class: 'bar'}, ...Object.entries(counts).map(
    ([style, count]) => html('i', {class: style, style: `width:${percent(count, whole, 2)}`})));

// An entry of a legend.
const key = (label, colour, opacity = 1) => html('span', {class: 'key'},
    html('i', {style: `background:${colour};opacity:${opacity}`}), label);

// Each column is [heading, item => cell].
function table(columns, items, classOf = () => '') {
  const row = (item) =>
    html('tr', {class: classOf(item)}, ...columns.map(([, cell]) => html('td', {}, cell(item))));
  const headings = html('tr', {}, ...columns.map(([heading]) => html('th', {}, heading)));
  return html('table', {}, html('thead', {}, headings), html('tbody', {}, ...items.map(row)));
}

// Each fact is [term, value].
function factSheet(title, facts) {
  const entries = facts.flatMap(([term, value]) => [html('dt', {}, term), html('dd', {}, value)]);
  return html('div', {}, html('strong', {class: 'name'}, title), html('dl', {}, ...entries));
}

// Beside a point of the window, on whichever side has room.
function showTooltip({clientX, clientY}, content) {
  const GAP = 16;
  const tooltip = byId('tooltip');
  tooltip.replaceChildren(content);
  tooltip.hidden = false;
  tooltip.style.left = '0';
  const place = (at, extent, room) =>
    `${at + GAP + extent <= room ? at + GAP : Math.max(0, at - GAP - extent)}px`;
  tooltip.style.top = place(clientY, tooltip.offsetHeight, innerHeight);
  tooltip.style.left =
      place(clientX, tooltip.offsetWidth, document.documentElement.clientWidth);
}

function hideTooltip() {
  byId('tooltip').hidden = true;
}

// Lets an element take the focus and these keys. `help` shows while the keyboard is on it.
function takeKeys(element, help, actions) {
  filled(element,
      {'tabindex': 0, 'role': 'application', 'data-keys': help, 'aria-description': help}, []);
  element.onkeydown = (event) => {
    const action = actions[event.key] ?? actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };
}

// Else Back would restore a choice after the page has drawn the first.
for (const select of document.querySelectorAll('select')) select.autocomplete = 'off';
for (const list of document.querySelectorAll('.scroll')) list.tabIndex = 0;

