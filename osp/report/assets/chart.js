// A chart of shots and a bound below them, against time or area.

// Maps values to pixels, over a range that ends on round ticks.
function makeAxis(values, fromPixel, toPixel, {finestStep = 0, steps = 6}) {
  let low = values.reduce((a, b) => Math.min(a, b));
  let high = values.reduce((a, b) => Math.max(a, b));
  if (low === high) [low, high] = [low * 0.9, high * 1.1 || 1];
  const roughStep = Math.max((high - low) / steps, finestStep);
  const power = 10 ** Math.floor(Math.log10(roughStep));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= roughStep);
  const first = Math.floor(low / step);
  const count = Math.ceil(high / step) - first;
  return {
    ticks: Array.from({length: count + 1}, (_, i) => (first + i) * step),
    pixel: (value) => fromPixel + (toPixel - fromPixel) * (value / step - first) / count,
  };
}

// `points` have x, shots and bound, and are sorted by x; a null is not drawn. A stepped curve holds
// each value until the next. `describe` gives a point's tooltip, and `names` are the two curves'.
function drawChart(container, width, {points, xTitle, height, isStepped, describe,
    names = {shots: 'plan', bound: 'lower bound'}}) {
  const values = points.flatMap((point) => [point.shots, point.bound]).filter((v) => v !== null);
  const y = makeAxis(values, height - 42, 28, {finestStep: 1});
  const left = 16 + 7.5 * number(y.ticks.at(-1)).length;
  const right = width - 28;
  const x = makeAxis([...(isStepped ? [0] : []), ...points.map((point) => point.x)], left, right,
      {steps: width < 500 ? 3 : 6});

  const label = (text, atX, atY, anchor) =>
    svg('text', {x: atX, y: atY, 'text-anchor': anchor}, text);
  const rule = (x1, y1, x2, y2) => svg('line', {class: 'grid', x1, y1, x2, y2});

  function curve(key, style, title, titleX) {
    const spots = points.filter((point) => point[key] !== null)
        .map((point) => [x.pixel(point.x), y.pixel(point[key])]);
    const corners = spots.flatMap(
        (spot, i) => isStepped && i > 0 ? [[spot[0], spots[i - 1][1]], spot] : [spot]);
    const dots = (isStepped ? spots.slice(-1) : spots)
        .map(([cx, cy]) => svg('circle', {cx, cy, r: 4}));
    return svg('g', {class: style}, svg('polyline', {points: corners.join(' ')}), ...dots,
        svg('polyline', {points: [titleX, 10, titleX + 18, 10]}),
        label(title, titleX + 24, 14, 'start'));
  }

  const LETTER = 7;  // pixels
  const boundTitleX = right - 24 - LETTER * names.bound.length;
  const cursor = rule(left, 28, left, height - 42);
  const chart = svg('svg',
      {class: 'chart', viewBox: `0 0 ${width} ${height}`, role: 'img',
        'aria-label': `Shots against ${xTitle}`},
      ...y.ticks.flatMap((tick) => [
        rule(left, y.pixel(tick), right, y.pixel(tick)),
        label(number(tick), left - 8, y.pixel(tick) + 4, 'end'),
      ]),
      ...x.ticks.map((tick) => label(number(tick), x.pixel(tick), height - 24, 'middle')),
      label('shots', left - 8, 14, 'end'), label(xTitle, (left + right) / 2, height - 4, 'middle'),
      cursor, curve('bound', 'bound', names.bound, boundTitleX),
      curve('shots', 'plan', names.shots, boundTitleX - 42 - LETTER * names.shots.length));

  let current = -1;
  function pointAt(index, place) {
    current = Math.min(Math.max(index, 0), points.length - 1);
    const at = x.pixel(points[current].x);
    const box = chart.getBoundingClientRect();
    filled(cursor, {x1: at, x2: at}, []);
    showTooltip(place ?? {clientX: box.left + at, clientY: box.top}, describe(points[current]));
  }

  chart.onpointermove = (event) => {
    const at = event.clientX - chart.getBoundingClientRect().left;
    const distance = (point) => Math.abs(x.pixel(point.x) - at);
    pointAt(points.indexOf(points.reduce((a, b) => distance(a) < distance(b) ? a : b)), event);
  };
  chart.onpointerleave = container.onblur = hideTooltip;
  takeKeys(container, 'The left and right arrows go from point to point.', {
    'ArrowLeft': () => pointAt(current - 1),
    'ArrowRight': () => pointAt(current + 1),
    'Escape': hideTooltip,
  });
  container.replaceChildren(chart);
}

function showChart(container, options) {
  const PAPER_WIDTH = 660;  // pixels
  const drawForScreen = () => drawChart(container, container.clientWidth, options);
  drawForScreen();
  addEventListener('resize', drawForScreen);
  addEventListener('afterprint', drawForScreen);
  addEventListener('beforeprint', () => drawChart(container, PAPER_WIDTH, options));
}

