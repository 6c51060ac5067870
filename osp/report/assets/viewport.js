// A picture on two canvases. The lower holds its content and is redrawn when the view moves; the
// upper holds the highlights, so that hovering costs little however much there is to see.
// A subclass has drawContent(context), drawHighlights(context), itemAt(point), and `items`, each
// with x, y, width and height.
class Viewport {
  static DRAG_SLACK = 4;  // pixels that a click may move
  static ZOOM_STEP = 1.5;

  // The picture runs from (0, 0) to `extent`, and has `margin` pixels around it when it is fitted.
  // describe(item) gives a tooltip. onPick(item), if given, gets undefined where there is no item.
  constructor(element, extent, {describe, onPick, margin = 28, paperWidth = 560}) {
    Object.assign(this, {element, extent, describe, onPick, margin, paperWidth});
    element.replaceChildren(html('canvas'), html('canvas'));
    element.parentElement.style.background = data.membraneColour;
    [this.base, this.overlay] = [...element.children].map((canvas) => canvas.getContext('2d'));
    this.highlights = {hovered: undefined, picked: undefined};
    this.frame = 0;
    this.drag = null;
    this.isPrinting = false;
    this.fit();
    new ResizeObserver(() => this.adapt()).observe(element);
    for (const type of ['beforeprint', 'afterprint']) {
      addEventListener(type, () => {
        this.isPrinting = type === 'beforeprint';
        this.adapt();
        this.draw();  // printing waits for no frame
      });
    }
    this.pointer = new KeyPointer(this);
    this.listen('pointermove', (event) => {
      if (!event.isPrimary) return;
      this.hover(this.drag ? undefined : this.itemAt(this.pointUnder(event)), event);
    });
    this.listen('pointerleave', (event) => this.hover(undefined, event));
  }

  // Lets the reader zoom and pan.
  makeMovable() {
    const button = (text, label, onclick) =>
      Object.assign(html('button', {'aria-label': label}, text), {onclick});
    this.element.after(html('div', {class: 'zoom'},
        button('+', 'Zoom in', () => this.zoom(Viewport.ZOOM_STEP)),
        button('−', 'Zoom out', () => this.zoom(1 / Viewport.ZOOM_STEP)),
        button('Fit', 'Fit', () => this.fit())));
    this.element.classList.add('movable');
    this.listenToPointer();
    this.listenToKeys();
  }

  // In CSS pixels, and the canvas's pixels to each.
  get surface() {
    if (this.isPrinting) {
      return {width: this.paperWidth, height: this.paperWidth * 7 / 8, density: 2};
    }
    const {clientWidth: width, clientHeight: height} = this.element;
    return {width, height, density: devicePixelRatio};
  }

  // The view is the point at the element's centre, and a scale in pixels per unit.

  get fittingScale() {
    const room = (pixels) => Math.max(pixels - 2 * this.margin, 1);
    const {width, height} = this.surface;
    return Math.min(room(width) / this.extent.width, room(height) / this.extent.height);
  }

  moveTo(x, y, scale) {
    const clamp = (value, high) => Math.min(Math.max(value, 0), high);
    const {width, height} = this.extent;
    Object.assign(this, {x: clamp(x, width), y: clamp(y, height), scale});
    this.isFitted = false;
    this.redraw();
  }

  fit() {
    const {width, height} = this.extent;
    this.moveTo(width / 2, height / 2, this.fittingScale);
    this.isFitted = true;
  }

  // To a surface of another size.
  adapt() {
    if (this.isFitted) this.fit();
    else this.redraw();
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

  listen(type, listener) {
    this.element.addEventListener(type, listener, {passive: false});
  }

  hover(item, event) {
    if (item !== this.highlights.hovered) this.highlight({hovered: item});
    if (item) showTooltip(event, this.describe(item));
    else hideTooltip();
  }

  listenToPointer() {
    this.listen('pointerdown', (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      this.drag = {last: event, travelled: 0};
      this.element.setPointerCapture(event.pointerId);
    });
    this.listen('pointermove', (event) => {
      if (!event.isPrimary || !this.drag) return;
      const {last, travelled} = this.drag;
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      this.drag = {last: event, travelled: travelled + Math.hypot(right, down)};
      this.pan(right, down);
    });
    this.listen('pointerup', (event) => {
      if (this.drag?.travelled <= Viewport.DRAG_SLACK) {
        this.onPick?.(this.itemAt(this.pointUnder(event)));
      }
      this.drag = null;
    });
    this.listen('pointercancel', () => this.drag = null);
    this.listen('dblclick', (event) => this.zoom(Viewport.ZOOM_STEP ** 2, this.pointUnder(event)));
    this.listen('wheel', (event) => {
      // Once the whole picture is in view, zooming out gives way to scrolling the page.
      if (event.deltaY > 0 && this.scale <= this.fittingScale) return this.fit();
      event.preventDefault();
      const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 120 : 3);
      this.zoom(Viewport.ZOOM_STEP ** -notches, this.pointUnder(event));
    });
  }

  listenToKeys() {
    const STEP = 80;
    const {pointer} = this;
    const moving = (move) => () => {
      move();
      pointer.pointAtCentre();
    };
    pointer.listen('Arrows pan, + and − zoom, 0 shows all.', {
      'ArrowLeft': moving(() => this.pan(STEP, 0)),
      'ArrowRight': moving(() => this.pan(-STEP, 0)),
      'ArrowUp': moving(() => this.pan(0, STEP)),
      'ArrowDown': moving(() => this.pan(0, -STEP)),
      '+': moving(() => this.zoom(Viewport.ZOOM_STEP)),
      '=': moving(() => this.zoom(Viewport.ZOOM_STEP)),
      '-': moving(() => this.zoom(1 / Viewport.ZOOM_STEP)),
      '0': moving(() => this.fit()),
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
      this.draw();
    });
  }

  draw() {
    this.clear(this.base);
    this.drawContent(this.base);
    this.drawOverlay();
  }

  // Empties a canvas, which then counts in CSS pixels.
  clear(context) {
    const {width, height, density} = this.surface;
    Object.assign(context.canvas, {width: width * density, height: height * density});
    context.scale(density, density);
    this.middle = {x: width / 2, y: height / 2};
  }

  // [left, top, width, height] in pixels.
  onScreen({x, y, width, height}) {
    return [
      this.middle.x + (x - this.x) * this.scale, this.middle.y - (y + height - this.y) * this.scale,
      width * this.scale, height * this.scale,
    ];
  }

  // Has draw() count in the picture's unit, from the given point and with y upwards.
  drawFrom(context, {x, y}, draw) {
    const [left, top] = this.onScreen({x, y, width: 0, height: 0});
    context.save();
    context.transform(this.scale, 0, 0, -this.scale, left, top);
    draw();
    context.restore();
  }

  drawOverlay() {
    this.clear(this.overlay);
    this.drawHighlights(this.overlay);
    this.drawRuler(this.overlay);
  }

  // It is never too small to be found among thousands of items.
  drawFrame(context, rect, colour) {
    const LEAST = 10;  // pixels
    const [left, top, width, height] = this.onScreen(rect);
    const grow = Math.max(0, LEAST - Math.max(width, height)) / 2;
    Object.assign(context, {strokeStyle: colour, lineWidth: 2});
    context.strokeRect(left - grow, top - grow, width + 2 * grow, height + 2 * grow);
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

