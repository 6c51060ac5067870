// The cards of job_report.html that say what the jobs were made and checked with.

const UNIT_NAMES = {
  UM: unit, WxH: unit, UM2: `${unit}²`, UC_CM2: 'µC/cm²', A_CM2: 'A/cm²', NS: 'ns', S: 's',
};
const withUnit = (value, name) => [value, UNIT_NAMES[name]].filter(Boolean).join(' ');
const nameCell = (text) => html('span', {class: 'name'}, text);

function showStencilRules() {
  const isBroken = ({rule}) => data.brokenRules.includes(rule.replaceAll('-', '_'));
  const inUnit = (value, row) => withUnit(number(value), row.unit.toUpperCase());
  const limit = (row) => row.limit === 0 ? 'off' :
      `${row.word === 'least' ? '≥' : '≤'} ${inUnit(row.limit, row)}`;
  byId('rules').append(table([
    ['Rule', ({rule}) => rule],
    ['Limit', limit],
    ['Reached', (row) => row.value === null ? 'none' : inUnit(row.value, row)],
    ['Check', (row) => isBroken(row) ? 'broken' : row.limit === 0 ? '' : 'holds'],
  ], data.rules, (row) => isBroken(row) ? 'broken' : ''));
}

function showShotQuality() {
  const total = {name: 'All', figures: data.figures};
  byId('min-shot').textContent = `${number(data.minShot)} ${unit}`;
  byId('quality').append(table([
    [JOB_HEADING, ({name}) => nameCell(name)],
    ['Slivers', ({figures}) => number(figures.slivers)],
    ['Split polygons', ({figures}) => number(figures.splitPolygons)],
    ['Lengthwise cuts', ({figures}) => number(figures.lengthwiseCuts)],
    ['Largest deviation', ({figures}) => `${number(figures.largestDeviation)} ${unit}`],
  ], jobs.length > 1 ? [...jobs, total] : jobs, (job) => job === total ? 'total' : ''));
}

function showWhatWasChecked() {
  const broken = data.brokenRules.map((rule) => rule.replaceAll('_', '-'));
  byId('stencil-verdict').textContent = broken.length === 0 ? 'It passes.' :
      `It breaks ${broken.join(', ')}. The command ‘eblow-solve check’ gives the places.`;
  byId('stencil-verdict').classList.toggle('broken', broken.length > 0);
}

function showSettings() {
  const layers = new Set(jobs.map(({description}) => description));
  const settings = [...[...layers].map((value) => ({name: 'layer', value})), ...data.settings];
  byId('settings').append(...settings.map((one) => html('div', {},
      html('dt', {}, one.name), html('dd', {class: 'name'}, withUnit(one.value, one.unit)))));
}

function showYardsticks() {
  const where = regionCount > 1 ? ' in the slowest region' : '';
  const shots = Math.max(...data.after);
  byId('merged-shots').textContent = counted(Math.max(...data.before), 'shot') + where;
  byId('plan-note').hidden = data.planBefore === null;
  byId('plan-shots').textContent = number(data.planBefore);
  byId('floor-note').hidden = data.floor === null;
  byId('floor-shots').textContent = counted(data.floor, 'shot') + where;
  if (data.floor > 0) {
    byId('over-floor').textContent = shots === data.floor ? 'These jobs reach it.' :
        `These jobs fire ${(shots / data.floor).toFixed(2)} times as many. The floor need not be ` +
        'within reach, least of all on a small stencil.';
  }
}

showStencilRules();
showShotQuality();
showWhatWasChecked();
showYardsticks();
showSettings();
