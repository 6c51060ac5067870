// The characters on the stencil.
class StencilView extends Viewport {
  static MOST_DETAILED = 4000;  // with more characters in view, each pattern is a plain rectangle

  constructor(element, characters, callbacks) {
    super(element, data.stencil, callbacks);
    this.items = characters;
    this.colourOf = () => data.stencil.boxColour;
    this.matches = null;  // a Set while there is a search; all others but the picked are dimmed
    this.makeMovable();
  }

  // Shows a character among its neighbours.
  goTo({x, y, width, height}) {
    const side = Math.min(this.element.clientWidth, this.element.clientHeight);
    const scale = Math.max(side / (5 * Math.max(width, height)), this.fittingScale);
    this.moveTo(x + width / 2, y + height / 2, scale);
  }

  // Of the boxes that share a blank, the one whose pattern is nearest.
  itemAt({x, y}) {
    let nearest;
    let least = Infinity;
    for (const c of this.items) {
      if (x < c.x || y < c.y || x > c.x + c.width || y > c.y + c.height) continue;
      const distance = Math.max(c.x + c.left - x, x - (c.x + c.width - c.right),
          c.y + c.bottom - y, y - (c.y + c.height - c.top));
      if (distance < least) [nearest, least] = [c, distance];
    }
    return nearest;
  }

  charactersInView() {
    const [reachX, reachY] = [this.middle.x / this.scale, this.middle.y / this.scale];
    return this.items.filter((c) => c.x < this.x + reachX && c.x + c.width > this.x - reachX &&
        c.y < this.y + reachY && c.y + c.height > this.y - reachY);
  }

  drawContent(context) {
    const {width, height, boxColour, boxOpacity} = data.stencil;
    context.strokeStyle = context.fillStyle = boxColour;
    context.strokeRect(...this.onScreen({x: 0, y: 0, width, height}));

    const inView = this.charactersInView();
    const isDetailed = inView.length <= StencilView.MOST_DETAILED;
    context.globalAlpha = boxOpacity;
    for (const character of inView) context.fillRect(...this.onScreen(character));
    for (const character of inView) {
      const isDimmed =
          this.matches?.has(character) === false && character !== this.highlights.picked;
      context.globalAlpha = isDimmed ? 0.16 : 1;
      context.fillStyle = this.colourOf(character);
      if (isDetailed && character.pathData) {
        character.path ??= new Path2D(character.pathData);
        this.drawFrom(context, character, () => context.fill(character.path));
      } else {
        context.fillRect(...this.onScreen(character.window));
      }
    }
  }

  drawHighlights(context) {
    const frame = (character, colour) => {
      if (character?.isPlaced) this.drawFrame(context, character, colour);
    };
    if (this.matches?.size <= 100) for (const match of this.matches) frame(match, '#ffffff70');
    frame(this.highlights.picked, '#ff9f4a');
    frame(this.highlights.hovered, '#fff');
  }
}

