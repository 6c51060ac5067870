// The report of a plan.

const MOST_LEFT_OFF_LISTED = 100;
const OPENING = 0.05;  // the share of a run's time that its curves leave out

const SCOPE = data.isDesigned ? ' for these characters' : '';
const STATUS_TEXT =
    {optimal: `proved optimal${SCOPE}`, finished: 'search finished', ...CUT_SHORT_TEXT};

const shots = Math.max(...data.after);
const vsbOnlyShots = Math.max(...data.before);
const slowestRegion = data.regions[data.after.indexOf(shots)];
const hasRegions = data.regions.length > 1;

function showOverview() {
  const area = (rect) => rect.width * rect.height;
  const patternArea = sumOf(placed, ({window}) => area(window));
  const [first, ...others] = shotFigures(data, (index) => data.regions[index]);
  showSubtitle([`${size(data.stencil)} stencil`, data.method && `method ${data.method}`,
    STATUS_TEXT[data.status]]);
  byId('designed-table').hidden = !data.isDesigned;
  showFigures([
    first,
    data.shotTimeNs && ['Writing time', writingTime(shots),
      `${writingTime(vsbOnlyShots)} without a stencil, at ${number(data.shotTimeNs)} ns a shot`],
    ...others,
    [`Gap to the best possible${SCOPE}`, `≤ ${gap({shots, bound: data.bound})}`,
      `lower bound ${number(data.bound)}${hasRegions ? ' for the slowest region' : ''}`],
    ['Characters placed', number(placed.length),
      `of ${counted(data.stencil.candidates, 'candidate')}`],
    ['Stencil area in use', percent(patternArea, area(data.stencil), 0),
      'by characters, without their blanks'],
  ]);
}

function showRegions() {
  const regions = data.regions.map((label, i) =>
    ({label, before: data.before[i], after: data.after[i], isSlowest: data.after[i] === shots}));
  byId('regions-legend').append(key('with the stencil', 'var(--plan)'),
      key('in the slowest region', 'var(--slowest)'), key('saved', 'var(--line)'));
  byId('regions').append(table([
    ['Region', ({label, isSlowest}) =>
      `${label || 'all'}${isSlowest && hasRegions ? ' ◂ slowest' : ''}`],
    ['', ({before, after}) => bar(vsbOnlyShots, {before, after})],
    ['Without stencil', ({before}) => number(before)],
    ['With stencil', ({after}) => number(after)],
    data.shotTimeNs && ['Time', ({after}) => writingTime(after)],
  ].filter(Boolean), regions, ({isSlowest}) => isSlowest ? 'slowest' : ''));
}

function showHistory() {
  if (data.history.length === 0) {
    byId('history-note').textContent = 'A saved plan keeps no history. Its search ended at ' +
        `${counted(shots, 'shot')}, with a lower bound of ${number(data.bound)}. ` +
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
  const {valuableLeftOff} = data.stencil;
  if (valuable.length < valuableLeftOff) {
    byId('left-off-note').textContent = `The first ${valuable.length} of the ` +
        `${number(valuableLeftOff)} that would save shots. The search finds others by name.`;
  }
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

showOverview();
showWorkbench();
showRegions();
showHistory();
showLeftOff();
