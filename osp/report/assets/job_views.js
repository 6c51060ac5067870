// The two pictures of a job. Their data are those of job_pictures.cpp.

const CHARACTER_COLOUR = '#4da3ff';
const MIXED_COLOUR = '#d08ae6';
const SHAPED_COLOUR = '#ffa23e';
const SLIVER_COLOUR = '#ff4070';
// In a close view, so that neighbouring shots can be told apart.
const CHARACTER_SHADES = [CHARACTER_COLOUR, '#5fdde0', '#8f9bff', '#b5dcff', '#2f7fe0', '#35b3c4'];
const PAPER_WIDTH = 344;  // pixels, since the two are printed side by side

const isIn = ({x, y}, rect) =>
  x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
const place = ({x, y}) => `${number(x)} / ${number(y)} ${unit}`;

// For the share of the shots that are shaped.
function colourOfShare(share) {
  const channels = (colour) => colour.match(/\w\w/g).map((digits) => parseInt(digits, 16));
  const mixed = channels(MIXED_COLOUR);
  const pure = channels(share < 0.5 ? CHARACTER_COLOUR : SHAPED_COLOUR);
  return `rgb(${mixed.map((from, i) => from + (pure[i] - from) * Math.abs(2 * share - 1))})`;
}

// The die, its regions, and the shots in each cell of a grid. Where it shows neither character
// shots nor shaped ones, it shows the slivers.
class MapView extends Viewport {
  static FAINTEST = 0.35;       // of a cell with one shot
  static BRIGHT_SHARE = 0.02;   // of the cells that have shots, those at full brightness
  static LEAST_REGION = 24;     // pixels, below which borders and numbers would hide the map
  static MOST_DOTS = 300;       // more would hide it too

  constructor(element) {
    super(element, {width: 1, height: 1},
        {paperWidth: PAPER_WIDTH, describe: (cell) => this.describeCell(cell)});
    Object.assign(this, {items: [], sliverCells: [], showsCharacters: true, showsShaped: true});
  }

  show({die, extent, pitch, columns, characterShots, shapedShots, slivers}, closeWindow) {
    const onDie = (rect) => ({...rect, x: rect.x - die.x, y: rect.y - die.y});
    this.items = characterShots.map((characters, i) => {
      const [x, y] = [i % columns * pitch, Math.floor(i / columns) * pitch];
      return onDie({
        x: extent.x + x, y: extent.y + y,
        width: Math.min(pitch, extent.width - x), height: Math.min(pitch, extent.height - y),
        characters, shaped: shapedShots[i], slivers: slivers[i] ?? 0,
      });
    }).filter(({characters, shaped, slivers}) => characters + shaped + slivers > 0);
    this.sliverCells = this.items.filter((cell) => cell.slivers > 0);
    Object.assign(this, {extent: die, closeWindow: closeWindow && onDie(closeWindow)});
    this.highlights.hovered = undefined;
    this.fit();
  }

  get showsSliversAlone() {
    return !this.showsCharacters && !this.showsShaped;
  }

  get marksSlivers() {
    const count = this.sliverCells.length;
    return count > 0 && (this.showsSliversAlone || this.showsShaped && count <= MapView.MOST_DOTS);
  }

  shownShotsOf({characters, shaped, slivers}) {
    if (this.showsSliversAlone) return slivers;
    return (this.showsCharacters ? characters : 0) + (this.showsShaped ? shaped : 0);
  }

  // The shots from which a cell has full brightness; undefined if none are shown.
  get brightest() {
    const counts = this.items.map((cell) => this.shownShotsOf(cell)).filter((count) => count > 0);
    return counts.sort((a, b) => b - a)[Math.floor(counts.length * MapView.BRIGHT_SHARE)];
  }

  itemAt(point) {
    return this.items.find((cell) => isIn(point, cell));
  }

  describeCell(cell) {
    const die = this.extent;
    const band = (middle, side, count) => Math.min(Math.floor(count * middle / side), count - 1);
    const column = band(cell.x + cell.width / 2, die.width, data.regionColumns);
    const row = band(cell.y + cell.height / 2, die.height, data.regionRows);
    return factSheet(size(cell), [
      ['Character shots', number(cell.characters)],
      ['Shaped shots', number(cell.shaped)],
      cell.slivers > 0 && ['Slivers', number(cell.slivers)],
      ['At x / y', place({x: die.x + cell.x, y: die.y + cell.y})],
      data.after.length > 1 && ['Centre in region', number(row * data.regionColumns + column + 1)],
    ].filter(Boolean));
  }

  // A cell's hue tells the kind of its shots, and its brightness their number.
  drawContent(context) {
    const {brightest, surface: {density}} = this;
    const snap = (pixels) => Math.round(pixels * density) / density;
    for (const cell of this.items) {
      const shaped = this.showsShaped ? cell.shaped : 0;
      const shots = this.shownShotsOf(cell);
      if (shots === 0) continue;
      context.fillStyle = this.showsSliversAlone ? SLIVER_COLOUR : colourOfShare(shaped / shots);
      context.globalAlpha =
          MapView.FAINTEST + (1 - MapView.FAINTEST) * Math.min(shots / brightest, 1);
      const [left, top, width, height] = this.onScreen(cell);
      const span = (from, length) => Math.max(snap(from + length) - snap(from), 1);
      context.fillRect(snap(left), snap(top), span(left, width), span(top, height));
    }
    if (this.marksSlivers && !this.showsSliversAlone) this.drawSliverDots(context);
    this.drawRegions(context);
  }

  drawSliverDots(context) {
    Object.assign(context, {globalAlpha: 1, fillStyle: SLIVER_COLOUR, strokeStyle: '#fff'});
    for (const cell of this.sliverCells) {
      const [left, top, width, height] = this.onScreen(cell);
      context.beginPath();
      context.arc(left + width / 2, top + height / 2, 3.5, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }

  drawRegions(context) {
    const [left, top, width, height] = this.onScreen({...this.extent, x: 0, y: 0});
    const {regionColumns: columns, regionRows: rows} = data;
    Object.assign(context, {globalAlpha: 0.45, strokeStyle: '#fff', fillStyle: '#fff'});
    context.strokeRect(left, top, width, height);
    if (!this.hasRoomForRegions) return;
    for (let i = 1; i < columns; ++i) context.fillRect(left + width * i / columns, top, 1, height);
    for (let i = 1; i < rows; ++i) context.fillRect(left, top + height * i / rows, width, 1);
  }

  get hasRoomForRegions() {
    const {width, height} = this.extent;
    const side = Math.min(width / data.regionColumns, height / data.regionRows);
    return side * this.scale >= MapView.LEAST_REGION;
  }

  // In each region's top left corner.
  drawRegionNumbers(context) {
    const {regionColumns: columns, regionRows: rows, after} = data;
    if (after.length === 1) return;
    const [width, height] = [this.extent.width / columns, this.extent.height / rows];
    context.font = '11px system-ui, sans-serif';
    const slowest = after.indexOf(Math.max(...after));
    for (const region of this.hasRoomForRegions ? after.keys() : [slowest]) {
      const [x, y] = [region % columns * width, Math.floor(region / columns) * height];
      const [left, top] = this.onScreen({x, y, width, height});
      const text = String(region + 1);
      context.fillStyle = data.membraneColour;
      context.fillRect(left + 1, top + 1, context.measureText(text).width + 4, 14);
      context.fillStyle = '#fff';
      context.fillText(text, left + 3, top + 12);
    }
  }

  drawHighlights(context) {
    if (this.closeWindow) this.drawFrame(context, this.closeWindow, '#fff');
    if (this.highlights.hovered) this.drawFrame(context, this.highlights.hovered, '#ffffffa0');
    this.drawRegionNumbers(context);
  }
}

// Every shot in a small window, in its real geometry.
class CloseView extends Viewport {
  static EMPTY = {window: {width: 1, height: 1}, shapedPath: '', characters: []};

  constructor(element) {
    super(element, CloseView.EMPTY.window, {
      margin: 0,
      paperWidth: PAPER_WIDTH,
      describe: ({pattern, plainShots}) => factSheet(pattern.name,
          [['Pattern', size(pattern)], ['One shot in place of', number(plainShots)]]),
    });
    this.show(CloseView.EMPTY);
    this.makeMovable();
  }

  show({window, shapedPath, characters}) {
    this.extent = window;
    this.shaped = new Path2D(shapedPath);
    this.items = characters.flatMap(({pattern, plainShots, places}, i) => {
      const {width, height, pathData} = pattern;
      const path = new Path2D(pathData);
      const colour = CHARACTER_SHADES[i % CHARACTER_SHADES.length];
      return places.map(([x, y]) => ({x, y, width, height, path, colour, pattern, plainShots}));
    });
    this.highlights.hovered = undefined;
    this.fit();
  }

  // The shot that exposes the point, or else the smallest around it.
  itemAt(point) {
    if (!isIn(point, {...this.extent, x: 0, y: 0})) return undefined;
    const around = this.items.filter((stamp) => isIn(point, stamp))
        .sort((a, b) => a.width * a.height - b.width * b.height);
    const exposes = ({x, y, path}) => {
      const scale = this.scale;
      this.overlay.save();
      this.overlay.setTransform(scale, 0, 0, scale, 0, 0);
      const answer = this.overlay.isPointInPath(path, (point.x - x) * scale, (point.y - y) * scale);
      this.overlay.restore();
      return answer;
    };
    if (exposes({x: 0, y: 0, path: this.shaped})) return undefined;
    return around.find(exposes) ?? around[0];
  }

  // A dark edge parts each shot from those that it touches.
  drawShot(context, {x, y, path, colour}) {
    this.drawFrom(context, {x, y}, () => {
      Object.assign(context,
          {fillStyle: colour, strokeStyle: data.membraneColour, lineWidth: 0.5 / this.scale});
      context.fill(path);
      context.stroke(path);
    });
  }

  drawContent(context) {
    context.rect(...this.onScreen({...this.extent, x: 0, y: 0}));
    context.clip();
    for (const stamp of this.items) this.drawShot(context, stamp);
    this.drawShot(context, {x: 0, y: 0, path: this.shaped, colour: SHAPED_COLOUR});
  }

  drawHighlights(context) {
    const {hovered} = this.highlights;
    if (!hovered) return;
    this.drawShot(context, {...hovered, colour: '#fff'});
    this.drawFrame(context, hovered, '#ffffffa0');
  }
}

