// Points at the items of a Viewport with the keyboard, as the mouse does by hovering.
class KeyPointer {
  constructor(view) {
    this.view = view;
    this.listen('Arrows point at a neighbour.', {
      'ArrowLeft': () => this.pointToward(-1, 0),
      'ArrowRight': () => this.pointToward(1, 0),
      'ArrowUp': () => this.pointToward(0, 1),
      'ArrowDown': () => this.pointToward(0, -1),
    });
    // By the next frame the page has scrolled to the picture.
    view.listen('focus', () => requestAnimationFrame(() => {
      if (view.element.matches(':focus-visible')) this.pointAtCentre();
    }));
    view.listen('blur', () => this.pointAt(undefined));
  }

  // Sets the view's keys: these, and the pointer's own.
  listen(help, actions) {
    const {view} = this;
    const ownHelp = 'N and P point at the next and the previous.' +
        (view.onPick ? ' Enter keeps it.' : '');
    takeKeys(view.element, `${help} ${ownHelp}`, {
      ...actions,
      'n': () => this.step(1),
      'p': () => this.step(-1),
      'Enter': () => view.onPick?.(view.highlights.hovered),
      'Escape': () => this.pointAt(undefined),
    });
  }

  // Of the part of an item that lies in the picture.
  centreOf({x, y, width, height}) {
    const {extent} = this.view;
    const middle = (low, length, end) => (Math.max(low, 0) + Math.min(low + length, end)) / 2;
    return {x: middle(x, width, extent.width), y: middle(y, height, extent.height)};
  }

  // In the window; undefined if the view does not show the item's centre.
  placeOf(item) {
    const {view} = this;
    const {left, top, width, height} = view.element.getBoundingClientRect();
    const {x, y} = this.centreOf(item);
    const [right, down] = [(x - view.x) * view.scale, (view.y - y) * view.scale];
    if (Math.abs(right) > width / 2 || Math.abs(down) > height / 2) return undefined;
    return {clientX: left + width / 2 + right, clientY: top + height / 2 + down};
  }

  pointAt(item) {
    const place = item && this.placeOf(item);
    this.view.hover(place && item, place);
  }

  // The item for which cost(right, up) of the way to it is least, and finite.
  cheapestFrom(point, cost) {
    let [cheapest, least] = [undefined, Infinity];
    for (const item of this.view.items) {
      const {x, y} = this.centreOf(item);
      const price = cost(x - point.x, y - point.y);
      if (price < least) [cheapest, least] = [item, price];
    }
    return cheapest;
  }

  pointAtCentre() {
    this.pointAt(this.view.itemAt(this.view) ?? this.cheapestFrom(this.view, Math.hypot));
  }

  pointToward(toRight, toTop) {
    const SIDEWAYS = 3;  // a step aside costs this many ahead, so that rows and columns are kept
    const {hovered} = this.view.highlights;
    if (!hovered) return this.pointAtCentre();
    this.pointAt(this.cheapestFrom(this.centreOf(hovered), (right, up) => {
      const [ahead, aside] = [right * toRight + up * toTop, Math.abs(right * toTop + up * toRight)];
      return ahead > 0 ? ahead + SIDEWAYS * aside : Infinity;
    }) ?? hovered);
  }

  // As in reading, from the top left. The view follows.
  step(by) {
    const {view} = this;
    const order = [...view.items].sort((a, b) => b.y - a.y || a.x - b.x);
    if (order.length === 0) return;
    const item = order.at((order.indexOf(view.highlights.hovered) + by) % order.length);
    if (!this.placeOf(item)) {
      const {x, y} = this.centreOf(item);
      view.moveTo(x, y, view.scale);
    }
    this.pointAt(item);
  }
}

