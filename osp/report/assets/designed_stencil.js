// What the report of a design adds to that of its jobs.

function showDesignedStencil() {
  const notes = [`${size(data.stencil)}, ` +
      (placed.length > 0 ? `with ${counted(placed.length, 'character')}.` : 'and empty.')];
  const plain = placed.filter(({pathData}) => !pathData).length;
  if (plain > 0) {
    notes.push(`To keep this page small, a rectangle stands for ${number(plain)} of them.`);
  }
  byId('stencil-note').textContent = notes.join(' ');
  if (placed.length === 0) {
    byId('stencil').closest('.workbench').hidden = true;
    byId('stencil-note').parentElement.classList.remove('prelude');
    return;
  }

  const view = showWorkbench();
  data.characters.best.forEach(({pattern}, rank) => {
    const character = placed.find(({name}) => name === pattern.name);
    if (!character) return;
    const button = html('button', {title: 'Show it on the stencil'});
    const card = byId('best').children[rank];
    card.replaceWith(filled(button, {}, [...card.children]));
    button.onclick = () => {
      pick(view, character);
      view.goTo(character);
      byId('stencil').scrollIntoView({block: 'center'});
      byId('stencil').focus({preventScroll: true});
    };
  });
}

showDesignedStencil();
