// The report of exposure jobs. Each section is a card in job_report.html, and a function here that
// fills it from `data`, which job_report.cpp writes. The last lines call them. The cards on
// rules and settings have theirs in job_checks.js.

const MOST_REGIONS_LISTED = 64;  // of more, only so many of the slowest are listed at first

const jobName = ({layout, layer}) =>
  data.layouts.length > 1 ? `${data.layouts[layout]}, ${layer}` : layer;

const jobs = data.jobs.map(
    (job) => ({...job, name: jobName(job), after: job.characterShots + job.shapedShots}));
const allJobs = Object.fromEntries(['before', 'after', 'characterShots', 'shapedShots'].map(
    (field) => [field, sumOf(jobs, (job) => job[field])]));
const regionCount = data.after.length;

const JOB_HEADING = data.layouts.length > 1 ? 'Layout, layer' : 'Layer';
const slowestSeconds = (times) => Math.max(...times.map(({seconds}) => seconds));

const SHOT_COLUMNS = [
  ['Without stencil', ({before}) => number(before)],
  ['With stencil', ({after}) => number(after)],
  ['Saved', ({before, after}) => percent(before - after, before)],
];

function showOverview() {
  showSubtitle([
    data.stencil ? 'Stencil and exposure jobs' : 'Exposure jobs',
    counted(data.layers.length, 'layer'),
    regionCount > 1 && `${data.regionColumns} × ${data.regionRows} regions`,
    CUT_SHORT_TEXT[data.status],
  ]);
  const kindFigure = (title, count) => [title, number(count),
    `${percent(count, allJobs.after)} of ${number(allJobs.after)}` +
        (regionCount > 1 ? ' in all regions' : '')];
  showFigures([
    data.times && ['Time at dose 1', secondsText(slowestSeconds(data.times.after)),
      `${secondsText(slowestSeconds(data.times.before))} without a stencil`],
    ...shotFigures(data, (index) => number(index + 1)),
    kindFigure('Character shots', allJobs.characterShots),
    kindFigure('Shaped shots', allJobs.shapedShots),
    ['Characters used', number(data.characters.used),
      data.stencil ? `on ${size(data.stencil)}` : 'of the given stencil'],
  ]);
}

function showLayers() {
  const total = {...allJobs, name: 'All'};
  const longest = Math.max(...jobs.flatMap(({before, after}) => [before, after]));
  const columns = [
    [JOB_HEADING, ({name}) => html('span', {class: 'name'}, name)],
    ['', (job) => job === total ? '' :
        bar(longest, {before: job.before, after: job.after, shaped: job.shapedShots})],
    ...SHOT_COLUMNS,
    ['Still shaped', ({shapedShots}) => number(shapedShots)],
  ];
  byId('layers').append(table(columns, jobs.length > 1 ? [...jobs, total] : jobs,
      (job) => job === total ? 'total' : ''));
  byId('layers-note').append(regionCount > 1 ? 'Overlaps merged, and all regions added.' :
      'Overlaps merged.',
      key('shaped', 'var(--shaped)'), key('character', 'var(--plan)'), key('saved', 'var(--line)'));
}

function scrollToSlowest(list) {
  list.scrollTop = (list.querySelector('.slowest')?.offsetTop ?? 0) - list.clientHeight / 2;
}

function listRegions({before, after}, isInFull) {
  const slowest = after.indexOf(Math.max(...after));
  const longest = Math.max(...before, ...after);
  let regions = after.map((shots, index) => ({index, before: before[index], after: shots}));
  if (!isInFull) regions = regions.sort((a, b) => b.after - a.after).slice(0, MOST_REGIONS_LISTED);
  byId('job-regions').replaceChildren(table([
    ['Region', ({index}) => `${number(index + 1)}${index === slowest ? ' ◂ slowest' : ''}`],
    ['', (region) => bar(longest, {before: region.before, after: region.after})],
    ...SHOT_COLUMNS,
  ], regions, ({index}) => index === slowest ? 'slowest' : ''));
  scrollToSlowest(byId('job-regions'));
}

function showRegions() {
  if (regionCount === 1) {
    byId('regions-card').parentElement.classList.remove('pair');
    byId('regions-card').remove();
    return;
  }
  const [select, more] = [byId('region-layer'), byId('all-regions')];
  select.append(html('option', {}, 'All layers'),
      ...data.layers.map(({name}) => html('option', {}, `Layer ${name}`)));
  select.hidden = data.layers.length === 1;
  more.hidden = regionCount <= MOST_REGIONS_LISTED;
  more.textContent =
      `These are the ${MOST_REGIONS_LISTED} slowest. List all ${number(regionCount)}`;
  byId('regions-legend').append(key('with the stencil', 'var(--muted)'),
      key('in the slowest region', 'var(--slowest)'), key('saved', 'var(--line)'));
  select.onchange = () => listRegions([data, ...data.layers][select.selectedIndex], more.hidden);
  more.onclick = () => {
    more.hidden = true;
    select.onchange();
    byId('job-regions').focus();
  };
  select.onchange();
}

function showTimes() {
  byId('time-card').hidden = !data.times;
  for (const [which, times] of Object.entries(data.times ?? {})) {
    const slowest = times.length > 1 ? slowestSeconds(times) : null;
    const parts = [['Exposure', 'exposure'], ['Settling', 'settling'],
      ['Field moves', 'fieldMoves'], ['Total', 'seconds']];
    const list = byId(`times-${which}`);
    list.append(table([
      ['Region', (row) => `${number(row.index + 1)}${row.seconds === slowest ? ' ◂ slowest' : ''}`],
      ...parts.map(([heading, part]) => [heading, (row) => roundedNumber.format(row[part])]),
    ], times.map((time, index) => ({...time, index})),
    ({seconds}) => seconds === slowest ? 'slowest' : ''));
    scrollToSlowest(list);
  }
}

const MAP_CHOICES = [
  {label: 'All shots', noun: 'shot', showsCharacters: true, showsShaped: true},
  {label: 'Character shots', noun: 'character shot', showsCharacters: true, showsShaped: false},
  {label: 'Shaped shots', noun: 'shaped shot', showsCharacters: false, showsShaped: true},
  ...(data.figures.slivers > 0 ? [{label: 'Slivers', noun: 'sliver'}] : []),
];

function showMap(map, job) {
  const {noun, showsCharacters, showsShaped} = MAP_CHOICES[byId('map-shots').selectedIndex];
  Object.assign(map, {showsCharacters, showsShaped}).show(job.map, job.closeView?.window);
  byId('map-legend').replaceChildren(...[
    showsCharacters && key('character', CHARACTER_COLOUR),
    showsCharacters && showsShaped && key('half each', MIXED_COLOUR),
    showsShaped && key('shaped', SHAPED_COLOUR),
    map.marksSlivers && key(counted(job.figures.slivers, 'sliver'), SLIVER_COLOUR),
  ].filter(Boolean));
  const {brightest} = map;
  byId('map-note').textContent = [
    `The whole layout, ${size(job.map.die)}, in squares of ${number(job.map.pitch)} ${unit}.`,
    !brightest ? `This job has no ${noun}s.` :
        `The more ${noun}s, the brighter; the brightest hold ${number(brightest)} or more.`,
    job.figures.slivers > 0 && showsShaped && (map.marksSlivers ?
        'A red dot marks each square that has a sliver.' : 'Choose “Slivers” to see those.'),
    regionCount > 1 && 'Each region has its number in its top left corner; where there is no ' +
        'room for all, only the slowest has.',
  ].filter(Boolean).join(' ');
}

function showCloseView(view, closeView) {
  const shown = closeView ?? CloseView.EMPTY;
  view.show(shown);
  const stamped = key(counted(view.items.length, 'character shot'), CHARACTER_SHADES[0]);
  stamped.firstChild.after(
      ...CHARACTER_SHADES.slice(1).map((shade) => html('i', {style: `background:${shade}`})));
  byId('close-legend').replaceChildren(stamped,
      key(counted(shown.shapedShots ?? 0, 'shaped shot'), SHAPED_COLOUR));
  byId('close-note').textContent = !closeView ? 'This page has no room for a close view.' :
      `Every shot in the white frame: ${size(shown.window)}, from ${place(shown.window)}. ` +
      'The shades of blue, teal and violet only tell characters apart. ' +
      'Scroll to zoom, drag to pan, and point at a character to see its one shot.';
}

function showPictures() {
  const [map, closeView] = [new MapView(byId('map')), new CloseView(byId('close-view'))];
  const select = byId('job');
  byId('map-shots').append(...MAP_CHOICES.map(({label}) => html('option', {}, label)));
  byId('map-shots').onchange = () => showMap(map, jobs[select.selectedIndex]);
  select.append(...jobs.map(
      ({name}) => html('option', {}, data.layouts.length > 1 ? name : `Layer ${name}`)));
  select.hidden = jobs.length < 2;
  select.onchange = () => {
    const job = jobs[select.selectedIndex];
    const hasShots = job?.after > 0;
    byId('pictures').hidden = !hasShots;
    byId('no-shots').hidden = hasShots;
    if (!hasShots) return;
    showMap(map, job);
    showCloseView(closeView, job.closeView);
  };
  select.onchange();
}

function showBestCharacters() {
  const {best, used} = data.characters;
  if (best.length < used) {
    byId('best-note').prepend(`The first ${best.length} of the ${number(used)} that are used. `);
  }
  if (best.length === 0) {
    byId('best-note').textContent = 'No character is used.';
  }
  const side = 1.14 * Math.max(...best.flatMap(({pattern}) => [pattern.width, pattern.height]));
  const picture = ({width, height, pathData}) => svg('svg', {
    'viewBox': [(width - side) / 2, -(height + side) / 2, side, side].join(' '),
    'style': `background:${data.membraneColour}`,
    'aria-hidden': true,
  }, svg('path', {d: pathData, transform: 'scale(1 -1)', fill: CHARACTER_COLOUR}));
  byId('best').append(...best.map(({pattern, uses, saving}) => html('div', {}, picture(pattern),
      html('strong', {class: 'name'}, pattern.name),
      html('span', {}, `saves ${counted(saving, 'shot')}`),
      html('span', {class: 'muted'}, `used ${counted(uses, 'time')}`),
      html('span', {class: 'muted'}, size(pattern)))));
}

showOverview();
showLayers();
showRegions();
showTimes();
showPictures();
showBestCharacters();

