// The report of a design with several sizes of stencil.

const points = data.sizes.map((one) => ({...one, x: one.width * one.height, bound: data.floor}))
    .sort((a, b) => a.x - b.x);
const isTimed = data.vsbOnlySeconds !== null;

const columns = [
  ['Characters', (point) => number(point.characters)],
  ['Shots', (point) => number(point.shots)],
  ['Saved', (point) => percent(data.vsbOnlyShots - point.shots, data.vsbOnlyShots)],
  ...(isTimed ? [['Time at dose 1', (point) => secondsText(point.seconds)]] : []),
  ['Slivers', (point) => number(point.slivers)],
];
const link = (point) => html('a', {href: `${point.folder}/report.html`}, size(point));

showSubtitle([
  `Stencils of ${counted(points.length, 'size')}`,
  `${counted(data.vsbOnlyShots, 'shot')} without a stencil` +
      (isTimed ? `, or ${secondsText(data.vsbOnlySeconds)} at dose 1` : ''),
  data.floor !== null && `a floor of ${counted(data.floor, 'shot')}`,
]);
byId('slowest-note').hidden = data.regions === 1;
byId('floor-note').hidden = data.floor === null;
byId('sizes').append(table([['Stencil', link], ...columns], points));
showChart(byId('curve'), {
  points,
  names: {shots: 'checked jobs', bound: 'floor'},
  xTitle: `stencil area (${unit}²)`,
  height: 420,
  isStepped: false,
  describe: (point) => factSheet(size(point), columns.map(([term, cell]) => [term, cell(point)])),
});
