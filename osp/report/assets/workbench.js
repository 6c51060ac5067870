// The stencil, its legend, and the list of characters beside it.

const MOST_MATCHES_LISTED = 200;

// The rows are those of stencil_json.cpp. Characters that were left off end after `remark`.
function toCharacter(row, index) {
  const [name, vsbShots, saving, savingInSlowest, remark,
    x, y, width, height, left, right, bottom, top, pathData] = row;
  return {
    index, name, vsbShots, saving, savingInSlowest, remark,
    x, y, width, height, left, right, bottom, top, pathData,
    isPlaced: x !== undefined,
    searchText: name.toLowerCase(),
    window: {
      x: x + left, y: y + bottom, width: width - left - right, height: height - bottom - top,
    },
  };
}

const placed = data.stencil.placed.map(toCharacter);
const leftOff = data.stencil.leftOff.map(toCharacter);

function describeCharacter(character) {
  const hasRegions = data.after.length > 1;
  const verb = character.isPlaced ? 'Saves' : 'Would save';
  const saved = (count) =>
    counted(count, 'shot') + (data.shotTimeNs ? `, ${writingTime(count)}` : '');
  const facts = [
    [hasRegions ? `${verb} in all` : verb, counted(character.saving, 'shot')],
    hasRegions && [`${verb} in slowest region`, saved(character.savingInSlowest)],
    ['Shots without it', `${number(character.vsbShots)} each time`],
    character.vsbShots > 1 && ['Repeats', number(character.saving / (character.vsbShots - 1))],
    character.remark && [character.isPlaced ? 'Use' : 'Left off', character.remark],
  ];
  if (character.isPlaced) {
    const {x, y, left, right, bottom, top} = character;
    const pair = (first, second) => `${number(first)} / ${number(second)}`;
    facts.push(['Box', size(character)], ['At x / y', pair(x, y)],
        ['Blanks left / right', pair(left, right)], ['Blanks bottom / top', pair(bottom, top)]);
  }
  return factSheet(character.name, facts.filter(Boolean));
}

function pick(view, character) {
  view.highlight({picked: character});
  if (view.matches) view.redraw();
  const hint = html('span', {class: 'muted'}, 'Scroll to zoom, drag to pan. ' +
      'Point at a character for its savings, and click to keep them here.');
  byId('details').replaceChildren(character ? describeCharacter(character) : hint);
}

function showLegend(view) {
  const {colourings, boxColour, boxOpacity} = data.stencil;
  const select = byId('colouring');
  select.append(...colourings.map(({title}) => html('option', {}, `Colour by ${title}`)));
  select.onchange = () => {
    const {groups, groupOf} = colourings[select.selectedIndex];
    view.colourOf = (character) => groups[groupOf[character.index]].colour;
    view.redraw();
    byId('legend').replaceChildren(...groups.map(({label, colour}) => key(label, colour)),
        key('blank', boxColour, boxOpacity),
        key('shared blank', boxColour, 1 - (1 - boxOpacity) ** 2));
  };
  select.onchange();
}

function matchItem(view, character) {
  const button = html('button', {}, html('span', {class: 'name'}, character.name),
      html('span', {class: 'muted'}, character.isPlaced ? number(character.saving) : 'left off'));
  button.onpointerenter = button.onfocus = () => view.highlight({hovered: character});
  button.onpointerleave = button.onblur = () => view.highlight({hovered: undefined});
  button.onclick = () => {
    pick(view, character);
    if (character.isPlaced) view.goTo(character);
  };
  return html('li', {}, button);
}

// A name matches if it holds every word. The very name comes first, then the placed by savings.
function showSearch(view) {
  const ranked = [...placed].sort((a, b) => b.saving - a.saving);
  const input = byId('search');
  input.oninput = () => {
    const query = input.value.trim().toLowerCase();
    const words = query.split(/\s+/);
    const isMatch = ({searchText}) => words.every((word) => searchText.includes(word));
    const onStencil = ranked.filter(isMatch);
    const offStencil = query ? leftOff.filter(isMatch) : [];
    const all = [...onStencil, ...offStencil];
    const listed = new Set([...all.filter(({searchText}) => searchText === query),
      ...all.slice(0, MOST_MATCHES_LISTED)]);

    const isPartial = placed.length + leftOff.length < data.stencil.candidates;
    const found = `${number(onStencil.length)} placed, ${number(offStencil.length)} left off` +
        (isPartial ? ` (of the ${number(leftOff.length)} most valuable)` : '');
    byId('match-count').textContent = (query ? found : 'Placed, by shots saved') +
        (listed.size < all.length ? `; the first ${listed.size} of ${number(all.length)}` : '');
    byId('matches').replaceChildren(...[...listed].map((character) => matchItem(view, character)));
    view.matches = query ? new Set(onStencil) : null;
    view.redraw();
  };
  input.onkeydown = (event) => {
    if (event.key === 'Enter') byId('matches').querySelector('button')?.click();
  };
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
  input.oninput();
}

function showWorkbench() {
  const view = new StencilView(byId('stencil'), placed,
      {describe: describeCharacter, onPick: (character) => pick(view, character)});
  pick(view, undefined);
  showLegend(view);
  showSearch(view);
  return view;
}

