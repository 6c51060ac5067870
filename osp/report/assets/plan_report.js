// The report of a plan.

const MOST_MATCHES_LISTED = 200;
const MOST_LEFT_OFF_LISTED = 100;
const OPENING = 0.05;  // the share of a run's time that its curves leave out

const STATUS_TEXT = {
  optimal: 'proved optimal',
  finished: 'search finished',
  time_limit: 'stopped at the time limit',
  interrupted: 'interrupted',
};

// The rows are those of plan_report.cpp. Characters that were left off end after `remark`.
function toCharacter(row, index) {
  const [name, vsbShots, saving, savingInSlowest, remark,
    x, y, width, height, left, right, bottom, top, pathData] = row;
  return {
    index, name, vsbShots, saving, savingInSlowest, remark,
    x, y, width, height, left, right, bottom, top, pathData,
    isPlaced: x !== undefined,
    searchText: name.toLowerCase(),
    window: {
      x: x + left, y: y + bottom, width: width - left - right, height: height - bottom - top,
    },
  };
}

const placed = data.placed.map(toCharacter);
const leftOff = data.leftOff.map(toCharacter);
const shots = Math.max(...data.after);
const vsbOnlyShots = Math.max(...data.before);
const slowestRegion = data.regions[data.after.indexOf(shots)];
const hasRegions = data.regions.length > 1;

function showFigures() {
  const figure = (title, value, note) => html('div', {class: 'card'},
      html('div', {class: 'muted'}, title), html('strong', {}, value),
      html('div', {class: 'muted'}, note));
  const area = (rect) => rect.width * rect.height;
  const boxArea = placed.reduce((sum, character) => sum + area(character), 0);

  byId('subtitle').textContent =
      [`${size(data)} stencil`, data.method && `method ${data.method}`, STATUS_TEXT[data.status]]
          .filter(Boolean).join(' · ');
  const figures = [
    figure(hasRegions ? 'Shots, slowest region' : 'Shots', number(shots),
        `${number(vsbOnlyShots)} without a stencil`),
    data.shotTimeNs &&
        figure('Writing time', writingTime(shots), `at ${number(data.shotTimeNs)} ns a shot`),
    figure('Shots saved', percent(vsbOnlyShots - shots, vsbOnlyShots),
        `${(shots ? vsbOnlyShots / shots : 1).toFixed(2)} times as fast`),
    figure('Gap to the best possible', `≤ ${gap({shots, bound: data.bound})}`,
        `lower bound ${number(data.bound)}`),
    figure('Characters placed', number(placed.length), `of ${number(data.candidates)} candidates`),
    figure('Box area placed', percent(boxArea, area(data), 0), 'of the stencil’s area'),
  ];
  byId('figures').append(...figures.filter(Boolean));
}

function describeCharacter(character) {
  const verb = character.isPlaced ? 'Saves' : 'Would save';
  const saved = (count) =>
    `${number(count)} shots` + (data.shotTimeNs ? `, ${writingTime(count)}` : '');
  const facts = [
    [hasRegions ? `${verb} in all` : verb, `${number(character.saving)} shots`],
    hasRegions && [`${verb} in slowest region`, saved(character.savingInSlowest)],
    ['Shots without it', `${number(character.vsbShots)} each time`],
    character.vsbShots > 1 && ['Repeats', number(character.saving / (character.vsbShots - 1))],
    character.remark && [character.isPlaced ? 'Use' : 'Left off', character.remark],
  ];
  if (character.isPlaced) {
    const {x, y, left, right, bottom, top} = character;
    const pair = (first, second) => `${number(first)} / ${number(second)}`;
    facts.push(['Box', size(character)], ['At x / y', pair(x, y)],
        ['Blanks left / right', pair(left, right)], ['Blanks bottom / top', pair(bottom, top)]);
  }
  return factSheet(character.name, facts.filter(Boolean));
}

function pick(view, character) {
  view.highlight({picked: character});
  const hint = html('span', {class: 'muted'}, 'Scroll to zoom, drag to pan. ' +
      'Point at a character for its savings, and click to keep them here.');
  byId('details').replaceChildren(character ? describeCharacter(character) : hint);
}

function showStencil() {
  byId('stencil').parentElement.style.background = data.membraneColour;
  const view = new StencilView(byId('stencil'), placed, {
    onHover(character, event) {
      if (character !== view.highlights.hovered) view.highlight({hovered: character});
      if (character) showTooltip(event, describeCharacter(character));
      else hideTooltip();
    },
    onPick: (character) => pick(view, character),
  });
  byId('zoom-in').onclick = () => view.zoom(StencilView.ZOOM_STEP);
  byId('zoom-out').onclick = () => view.zoom(1 / StencilView.ZOOM_STEP);
  byId('zoom-fit').onclick = () => view.fit();
  pick(view, undefined);
  return view;
}

function showLegend(view) {
  const key = (label, colour, opacity = 1) => html('span', {class: 'key'},
      html('i', {style: `background:${colour};opacity:${opacity}`}), label);
  const select = byId('colouring');
  select.append(...data.colourings.map(({title}) => html('option', {}, `Colour by ${title}`)));
  select.onchange = () => {
    const {groups, groupOf} = data.colourings[select.selectedIndex];
    view.colourOf = (character) => groups[groupOf[character.index]].colour;
    view.redraw();
    byId('legend').replaceChildren(...groups.map(({label, colour}) => key(label, colour)),
        key('blank', data.boxColour, data.boxOpacity),
        key('shared blank', data.boxColour, 1 - (1 - data.boxOpacity) ** 2));
  };
  select.onchange();
}

function matchItem(view, character) {
  const button = html('button', {}, html('span', {class: 'name'}, character.name),
      html('span', {class: 'muted'}, character.isPlaced ? number(character.saving) : 'left off'));
  button.onpointerenter = () => view.highlight({hovered: character});
  button.onpointerleave = () => view.highlight({hovered: undefined});
  button.onclick = () => {
    pick(view, character);
    if (character.isPlaced) view.goTo(character);
  };
  return html('li', {}, button);
}

// A name matches if it holds every word. The very name comes first, then the placed by savings.
function showSearch(view) {
  const ranked = [...placed].sort((a, b) => b.saving - a.saving);
  const input = byId('search');
  input.oninput = () => {
    const query = input.value.trim().toLowerCase();
    const words = query.split(/\s+/);
    const isMatch = ({searchText}) => words.every((word) => searchText.includes(word));
    const onStencil = ranked.filter(isMatch);
    const offStencil = query ? leftOff.filter(isMatch) : [];
    const all = [...onStencil, ...offStencil];
    const listed = new Set([...all.filter(({searchText}) => searchText === query),
      ...all.slice(0, MOST_MATCHES_LISTED)]);

    const isPartial = placed.length + leftOff.length < data.candidates;
    const found = `${number(onStencil.length)} placed, ${number(offStencil.length)} left off` +
        (isPartial ? ` (of the ${number(leftOff.length)} most valuable)` : '');
    byId('match-count').textContent = (query ? found : 'Placed, by shots saved') +
        (listed.size < all.length ? `; the first ${listed.size}` : '');
    byId('matches').replaceChildren(...[...listed].map((character) => matchItem(view, character)));
    view.matches = query ? new Set(onStencil) : null;
    view.redraw();
  };
  input.onkeydown = (event) => {
    if (event.key === 'Enter') byId('matches').querySelector('button')?.click();
  };
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
  input.oninput();
}

function showRegions() {
  const regions = data.regions.map((label, i) =>
    ({label, before: data.before[i], after: data.after[i], isSlowest: data.after[i] === shots}));
  const stretch = (count) => html('i', {style: `width:${percent(count, vsbOnlyShots, 2)}`});
  byId('regions').append(table([
    ['Region', ({label, isSlowest}) =>
      `${label || 'all'}${isSlowest && hasRegions ? ' ◂ slowest' : ''}`],
    ['', ({before, after}) => html('div', {class: 'bar'}, stretch(before), stretch(after))],
    ['Before', ({before}) => number(before)],
    ['After', ({after}) => number(after)],
    data.shotTimeNs && ['Time', ({after}) => writingTime(after)],
  ].filter(Boolean), regions, ({isSlowest}) => isSlowest ? 'slowest' : ''));
}

function showHistory() {
  if (data.history.length === 0) {
    byId('history-note').textContent = 'A saved plan keeps no history. Its search ended at ' +
        `${number(shots)} shots, with a lower bound of ${number(data.bound)}. ` +
        'Plan with --report to see the curves.';
    return;
  }
  // The rough plans and bounds that a run starts from would flatten all that follows.
  const end = data.history.at(-1).seconds;
  const opening = data.history.filter((step) => step.seconds < OPENING * end);
  const points = data.history.slice(Math.max(opening.length - 1, 0)).map((step) => ({
    step,
    x: step.seconds,
    shots: step.shots < vsbOnlyShots || step.shots === shots ? step.shots : null,
    bound: step.bound > 0 || data.bound === 0 ? step.bound : null,
  }));
  showChart(byId('history'), {
    points,
    xTitle: 'seconds',
    height: 280,
    isStepped: true,
    describe: ({step}) => factSheet(`${number(step.seconds)} s: ${step.phase}`, [
      ['Plan', number(step.shots)],
      ['Lower bound', number(step.bound)],
      ['Gap', gap(step)],
    ]),
  });
}

function showLeftOff() {
  const valuable = leftOff.filter(({saving}) => saving > 0).slice(0, MOST_LEFT_OFF_LISTED);
  const columns = [
    ['Name', ({name}) => html('span', {class: 'name'}, name)],
    ['Shots each time', ({vsbShots}) => number(vsbShots)],
    hasRegions &&
        [`Would save in slowest region (${slowestRegion})`, (one) => number(one.savingInSlowest)],
    ['Would save in all', ({saving}) => number(saving)],
    ['Why', ({remark}) => remark],
  ];
  byId('left-off').append(valuable.length > 0 ? table(columns.filter(Boolean), valuable) :
      html('p', {class: 'muted'}, 'Every character that saves a shot is on the stencil.'));
}

showFigures();
const stencilView = showStencil();
showLegend(stencilView);
showSearch(stencilView);
showRegions();
showHistory();
showLeftOff();
