// The two pictures of a shot list. Their data are those of shots_report.cpp.

// From the least dose to the most. They also rise in lightness, for readers who see few hues.
const DOSE_COLOURS = [[62, 84, 196], [33, 150, 190], [62, 196, 130], [250, 226, 60]];
const PATH_COLOUR = '#ffffff';
const START_COLOUR = '#ff6b8b';

const toRect = ([x, y, width, height]) => ({x, y, width, height});
const middleOf = ({x, y, width, height}) => ({x: x + width / 2, y: y + height / 2});
const holdsPoint = (rect, {x, y}) =>
  x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
const placeText = ({x, y}) => `${number(x)} / ${number(y)} ${unit}`;

function colourOfDose(dose) {
  const [least, most] = [data.doses[0], data.doses.at(-1)];
  const share = most > least ? Math.min(Math.max((dose - least) / (most - least), 0), 1) : 0.5;
  const place = share * (DOSE_COLOURS.length - 1);
  const [from, to] = [DOSE_COLOURS[Math.floor(place)], DOSE_COLOURS[Math.ceil(place)]];
  return `rgb(${from.map((channel, i) => Math.round(channel + (to[i] - channel) * (place % 1)))})`;
}

// A picture of a window on the wafer, whose items count from its lower-left corner.
class WaferView extends Viewport {
  constructor(element, window) {
    super(element, window, {describe: (item) => this.describeItem(item)});
    this.makeMovable();
  }

  onWafer({x, y}) {
    return {x: x + this.extent.x, y: y + this.extent.y};
  }

  inView(rect) {
    return {...rect, x: rect.x - this.extent.x, y: rect.y - this.extent.y};
  }

  pixelsOf(rect) {
    return this.onScreen({width: 0, height: 0, ...rect});
  }

  // Through the middles of the rectangles, with a dot at the first.
  drawPath(context, rects, opacity) {
    const points = rects.map((rect) => this.pixelsOf(middleOf(rect)).slice(0, 2));
    Object.assign(context, {strokeStyle: PATH_COLOUR, fillStyle: START_COLOUR, lineWidth: 1,
      lineJoin: 'round', globalAlpha: opacity});
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    context.stroke();
    context.globalAlpha = 1;
    context.beginPath();
    context.arc(...points[0], 4, 0, 2 * Math.PI);
    context.fill();
  }
}

// The mean dose in each square of a grid, and the fields in their order.
class DoseMapView extends WaferView {
  static LEAST_FIELD = 10;  // pixels, below which fields would hide the map

  constructor(element, {extent, pitch, columns, doses, fields}, closeWindow) {
    super(element, toRect(extent));
    this.closeWindow = this.inView(closeWindow);
    this.items = doses.map((dose, i) => ({
      x: i % columns * pitch, y: Math.floor(i / columns) * pitch, width: pitch, height: pitch, dose,
    })).filter(({dose}) => dose > 0);
    this.fields = fields.map((field, i) =>
      ({...this.inView(toRect(field)), region: field[4], shots: field[5], number: i + 1}));
  }

  itemAt(point) {
    return this.items.find((square) => holdsPoint(square, point));
  }

  // A region's last fields reach into the next, whose own come later.
  describeItem(square) {
    const field = this.fields.findLast((one) => holdsPoint(one, middleOf(square)));
    return factSheet(size(square), [
      ['Mean dose', number(square.dose)],
      ['At x / y', placeText(this.onWafer(square))],
      ...(field ? [['Region', number(field.region)], ['Field', number(field.number)],
        ['Shots in the field', number(field.shots)]] : []),
    ]);
  }

  drawContent(context) {
    for (const square of this.items) {
      const [left, top, width, height] = this.pixelsOf(square);
      context.fillStyle = colourOfDose(square.dose);
      context.fillRect(Math.floor(left), Math.floor(top), Math.ceil(width), Math.ceil(height));
    }
    if (this.fields[0].width * this.scale < DoseMapView.LEAST_FIELD) return;
    Object.assign(context, {strokeStyle: '#8794ad', lineWidth: 1});
    for (const field of this.fields) context.strokeRect(...this.pixelsOf(field));
    const byRegion = [];
    for (const field of this.fields) (byRegion[field.region] ??= []).push(field);
    byRegion.forEach((fields) => this.drawPath(context, fields, 0.9));
  }

  drawHighlights(context) {
    const {hovered} = this.highlights;
    this.drawFrame(context, this.closeWindow, START_COLOUR);
    if (hovered) this.drawFrame(context, hovered, '#ffffffa0');
  }
}

// The shots of one field in their real geometry, and the beam's path from centre to centre.
class FieldView extends WaferView {
  constructor(element, {window, shots, characters}) {
    const outlines = characters.map(({outline}) => new Path2D(outline));
    const items = shots.map(([x, y, width, height, dose, shape], i) => {
      const character = typeof shape === 'number' ? characters[shape] : undefined;
      const outline =
          character ? outlines[shape] : new Path2D(shape ?? `M0 0H${width}V${height}H0Z`);
      return {x, y, width, height, dose, character, outline, number: i + 1};
    });
    super(element, FieldView.boundsOf(items));
    this.items = items.map((item) => this.inView(item));
    this.window = this.inView(toRect(window));
  }

  static boundsOf(rects) {
    const [x, y] = ['x', 'y'].map((axis) => Math.min(...rects.map((rect) => rect[axis])));
    return {
      x, y,
      width: Math.max(...rects.map((rect) => rect.x + rect.width)) - x,
      height: Math.max(...rects.map((rect) => rect.y + rect.height)) - y,
    };
  }

  // The smallest shot around the point.
  itemAt(point) {
    return this.items.filter((shot) => holdsPoint(shot, point))
        .sort((a, b) => a.width * a.height - b.width * b.height)[0];
  }

  describeItem(shot) {
    return factSheet(shot.character?.name ?? 'Shaped shot', [
      ['Order in the field', number(shot.number)],
      ['Dose', number(shot.dose)],
      ['Openings', size(shot)],
      ['At x / y', placeText(this.onWafer(shot))],
    ]);
  }

  fillShot(context, shot, colour) {
    context.fillStyle = colour;
    this.drawFrom(context, shot, () => context.fill(shot.outline));
  }

  drawContent(context) {
    context.globalAlpha = 0.75;
    for (const shot of this.items) this.fillShot(context, shot, colourOfDose(shot.dose));
    context.strokeStyle = '#8794ad';
    context.strokeRect(...this.pixelsOf(this.window));
    this.drawPath(context, this.items, 1);
  }

  drawHighlights(context) {
    if (this.highlights.hovered) this.fillShot(context, this.highlights.hovered, START_COLOUR);
  }
}

