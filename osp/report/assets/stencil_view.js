// The stencil on two canvases. The lower holds the characters and is redrawn when the view moves;
// the upper holds the highlights, so that hovering costs little however many characters there are.
class StencilView {
  static MARGIN = 28;          // pixels around the whole stencil
  static MOST_DETAILED = 4000; // with more characters in view, each pattern is a plain rectangle
  static DRAG_SLACK = 4;       // pixels that a click may move
  static ZOOM_STEP = 1.5;

  // onHover(character, event) and onPick(character) get undefined where there is no character.
  constructor(element, characters, {onHover, onPick}) {
    Object.assign(this, {element, characters, onHover, onPick});
    [this.base, this.overlay] = [...element.children].map((canvas) => canvas.getContext('2d'));
    this.colourOf = () => data.boxColour;
    this.matches = null;  // a Set while there is a search; all others are dimmed
    this.highlights = {hovered: undefined, picked: undefined};
    this.frame = 0;
    this.fit();
    new ResizeObserver(() => this.isFitted ? this.fit() : this.redraw()).observe(element);
    this.listenToPointer();
    this.listenToKeys();
  }

  // The view is the stencil point at the element's centre, and a scale in pixels per unit.

  get fittingScale() {
    const room = (pixels) => Math.max(pixels - 2 * StencilView.MARGIN, 1);
    const {clientWidth, clientHeight} = this.element;
    return Math.min(room(clientWidth) / data.width, room(clientHeight) / data.height);
  }

  moveTo(x, y, scale) {
    const clamp = (value, high) => Math.min(Math.max(value, 0), high);
    Object.assign(this, {x: clamp(x, data.width), y: clamp(y, data.height), scale});
    this.isFitted = false;
    this.redraw();
  }

  fit() {
    this.moveTo(data.width / 2, data.height / 2, this.fittingScale);
    this.isFitted = true;
  }

  // Shows a character among its neighbours.
  goTo({x, y, width, height}) {
    const side = Math.min(this.element.clientWidth, this.element.clientHeight);
    const scale = Math.max(side / (5 * Math.max(width, height)), this.fittingScale);
    this.moveTo(x + width / 2, y + height / 2, scale);
  }

  // The point `fixed` stays where it is on the screen.
  zoom(factor, fixed = {x: this.x, y: this.y}) {
    const [least, most] = [this.fittingScale / 2, this.fittingScale * 1e5];
    const scale = Math.min(Math.max(this.scale * factor, least), most);
    const toward = (centre, point) => point + (centre - point) * this.scale / scale;
    this.moveTo(toward(this.x, fixed.x), toward(this.y, fixed.y), scale);
  }

  pan(right, down) {
    this.moveTo(this.x - right / this.scale, this.y + down / this.scale, this.scale);
  }

  pointUnder(event) {
    const {left, top, width, height} = this.element.getBoundingClientRect();
    return {
      x: this.x + (event.clientX - left - width / 2) / this.scale,
      y: this.y - (event.clientY - top - height / 2) / this.scale,
    };
  }

  // Of the boxes that share a blank, the one whose pattern is nearest.
  characterAt({x, y}) {
    let nearest;
    let least = Infinity;
    for (const c of this.characters) {
      if (x < c.x || y < c.y || x > c.x + c.width || y > c.y + c.height) continue;
      const distance = Math.max(c.x + c.left - x, x - (c.x + c.width - c.right),
          c.y + c.bottom - y, y - (c.y + c.height - c.top));
      if (distance < least) [nearest, least] = [c, distance];
    }
    return nearest;
  }

  listenToPointer() {
    const listen = (type, listener) =>
      this.element.addEventListener(type, listener, {passive: false});
    let drag = null;
    listen('pointerdown', (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      drag = {last: event, travelled: 0};
      this.element.setPointerCapture(event.pointerId);
    });
    listen('pointermove', (event) => {
      if (!event.isPrimary) return;
      this.onHover(drag ? undefined : this.characterAt(this.pointUnder(event)), event);
      if (!drag) return;
      const [right, down] = [event.clientX - drag.last.clientX, event.clientY - drag.last.clientY];
      drag = {last: event, travelled: drag.travelled + Math.hypot(right, down)};
      this.pan(right, down);
    });
    listen('pointerup', (event) => {
      if (drag?.travelled <= StencilView.DRAG_SLACK) {
        this.onPick(this.characterAt(this.pointUnder(event)));
      }
      drag = null;
    });
    listen('pointercancel', () => drag = null);
    listen('pointerleave', (event) => this.onHover(undefined, event));
    listen('dblclick', (event) => this.zoom(StencilView.ZOOM_STEP ** 2, this.pointUnder(event)));
    listen('wheel', (event) => {
      // Once the whole stencil is in view, zooming out gives way to scrolling the page.
      if (event.deltaY > 0 && this.scale <= this.fittingScale) return this.fit();
      event.preventDefault();
      const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 120 : 3);
      this.zoom(StencilView.ZOOM_STEP ** -notches, this.pointUnder(event));
    });
  }

  listenToKeys() {
    const STEP = 80;
    const actions = {
      'ArrowLeft': () => this.pan(STEP, 0),
      'ArrowRight': () => this.pan(-STEP, 0),
      'ArrowUp': () => this.pan(0, STEP),
      'ArrowDown': () => this.pan(0, -STEP),
      '+': () => this.zoom(StencilView.ZOOM_STEP),
      '=': () => this.zoom(StencilView.ZOOM_STEP),
      '-': () => this.zoom(1 / StencilView.ZOOM_STEP),
      '0': () => this.fit(),
    };
    this.element.addEventListener('keydown', (event) => {
      if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      actions[event.key]();
    });
  }

  // Drawing

  highlight(changes) {
    Object.assign(this.highlights, changes);
    this.drawOverlay();
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.drawCharacters();
      this.drawOverlay();
    });
  }

  // Empties a canvas, which then counts in CSS pixels.
  clear(context) {
    context.canvas.width = this.element.clientWidth * devicePixelRatio;
    context.canvas.height = this.element.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    this.middle = {x: this.element.clientWidth / 2, y: this.element.clientHeight / 2};
  }

  // [left, top, width, height] in pixels.
  onScreen({x, y, width, height}) {
    return [
      this.middle.x + (x - this.x) * this.scale, this.middle.y - (y + height - this.y) * this.scale,
      width * this.scale, height * this.scale,
    ];
  }

  charactersInView() {
    const [reachX, reachY] = [this.middle.x / this.scale, this.middle.y / this.scale];
    return this.characters.filter((c) => c.x < this.x + reachX && c.x + c.width > this.x - reachX &&
        c.y < this.y + reachY && c.y + c.height > this.y - reachY);
  }

  drawCharacters() {
    const context = this.base;
    this.clear(context);
    context.strokeStyle = context.fillStyle = data.boxColour;
    context.strokeRect(...this.onScreen({x: 0, y: 0, width: data.width, height: data.height}));

    const inView = this.charactersInView();
    const isDetailed = inView.length <= StencilView.MOST_DETAILED;
    context.globalAlpha = data.boxOpacity;
    for (const character of inView) context.fillRect(...this.onScreen(character));
    for (const character of inView) {
      context.globalAlpha = !this.matches || this.matches.has(character) ? 1 : 0.16;
      context.fillStyle = this.colourOf(character);
      if (isDetailed && character.pathData) {
        this.drawPattern(context, character);
      } else {
        context.fillRect(...this.onScreen(character.window));
      }
    }
  }

  drawPattern(context, character) {
    const [left, top, , height] = this.onScreen(character);
    character.path ??= new Path2D(character.pathData);
    context.save();
    context.transform(this.scale, 0, 0, -this.scale, left, top + height);
    context.fill(character.path);
    context.restore();
  }

  drawOverlay() {
    const LEAST = 10;  // pixels, so that a frame can be found among thousands of characters
    const context = this.overlay;
    this.clear(context);
    const frame = (character, colour) => {
      if (!character?.isPlaced) return;
      const [left, top, width, height] = this.onScreen(character);
      const grow = Math.max(0, LEAST - Math.max(width, height)) / 2;
      Object.assign(context, {strokeStyle: colour, lineWidth: 2});
      context.strokeRect(left - grow, top - grow, width + 2 * grow, height + 2 * grow);
    };
    if (this.matches?.size <= 100) for (const match of this.matches) frame(match, '#ffffff70');
    frame(this.highlights.picked, '#ff9f4a');
    frame(this.highlights.hovered, '#fff');
    this.drawRuler(context);
  }

  drawRuler(context) {
    const longest = 120 / this.scale;
    const power = 10 ** Math.floor(Math.log10(longest));
    const length = power * ([5, 2].find((factor) => factor * power <= longest) ?? 1);
    const text = `${number(length)} ${unit}`;
    const pixels = length * this.scale;
    const y = 2 * this.middle.y - 12;
    Object.assign(context, {font: '12px system-ui, sans-serif', fillStyle: data.membraneColour});
    context.fillRect(6, y - 10, pixels + context.measureText(text).width + 20, 20);
    context.fillStyle = '#d5deee';
    context.fillRect(12, y - 1, pixels, 2);
    context.fillText(text, pixels + 20, y + 4);
  }
}

