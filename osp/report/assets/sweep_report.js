// The report of a sweep over stencil sizes.

const points = data.points.map((point) => ({...point, x: point.width * point.height}))
    .sort((a, b) => a.x - b.x);

const columns = [
  ['Characters', (point) => number(point.placed)],
  ['Shots', (point) => number(point.shots)],
  ...(data.shotTimeNs ? [['Writing time', (point) => writingTime(point.shots)]] : []),
  ['Lower bound', (point) => number(point.bound)],
  ['Gap', gap],
  ['Saved', (point) => percent(data.vsbOnlyShots - point.shots, data.vsbOnlyShots)],
];

byId('subtitle').textContent = `${counted(data.vsbOnlyShots, 'shot')} without a stencil` +
    (data.shotTimeNs ? `, or ${writingTime(data.vsbOnlyShots)}` : '');
byId('designed-table').hidden = !data.isDesigned;
byId('sizes').append(table([['Stencil', size], ...columns], points));
if (points.length > 0) {
  showChart(byId('curve'), {
    points,
    xTitle: `stencil area (${unit}²)`,
    height: 420,
    isStepped: false,
    describe: (point) => factSheet(size(point), columns.map(([term, cell]) => [term, cell(point)])),
  });
}
