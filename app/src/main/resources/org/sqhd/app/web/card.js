// One figure with its menus, zoom and caption. It keeps the reader's choices while results change.

class Card {
  #choices = {};
  #zoom;
  #plot;
  #figure;
  #describe;
  #stale = false;
  #visible = false;
  #dragging = false;

  #controls = element('div', { className: 'controls' });
  #area = element('div', { className: 'plot', role: 'img' });
  #readout = element('span', { className: 'readout' });
  #notes = element('span');
  #save = element('button', { className: 'save' }, 'Save PNG');

  constructor(id, title) {
    const enlarge = element('button', { onclick: () => this.node.classList.toggle('large') }, 'Resize');
    this.node = element('figure', { id },
      element('div', { className: 'toolbar' }, element('h2', {}, title), enlarge, this.#save),
      this.#area,
      this.#controls,
      element('figcaption', {}, this.#notes, this.#readout));
    this.#area.ariaLabel = title;
    this.#save.onclick = () => {
      this.draw();
      saveFigure(this.#figure, this.#zoom, id);
    };
    this.#area.ondblclick = () => this.#setZoom(undefined);
    this.#area.onpointerdown = () => (this.#dragging = true);
    for (const end of ['pointerup', 'pointercancel']) {
      addEventListener(end, () => {
        this.#dragging = false;
        this.#drawSoon();
      });
    }
    addEventListener('beforeprint', () => this.draw());
    new ResizeObserver(() => this.#invalidate()).observe(this.#area);
    new IntersectionObserver((entries) => {
      this.#visible = entries.at(-1).isIntersecting;
      this.#drawSoon();
    }, { rootMargin: '200px' }).observe(this.node);
  }

  /** describe(choose) returns {figure, notes} or {absent}. */
  show(describe) {
    this.#describe = describe;
    this.#invalidate();
  }

  /** What is on the canvas now. */
  get figure() {
    return this.#figure;
  }

  #setZoom(zoom) {
    const tooDeep = (range) => range && range[1] - range[0] < 1e-12 * Math.abs(range[0]);
    if (!tooDeep(zoom?.x) && !tooDeep(zoom?.y)) this.#zoom = zoom;
    this.#invalidate();
  }

  #invalidate() {
    this.#stale = true;
    this.#drawSoon();
  }

  /** A browser may share its cores with the run, so what nobody sees is not drawn. */
  #drawSoon() {
    requestAnimationFrame(() => this.#visible && !this.#dragging && this.draw());
  }

  draw() {
    if (!this.#stale) return;
    this.#stale = false;
    const menus = [];
    const { figure, notes = [], absent } = this.#describe((name, options, preferred = Object.keys(options)[0]) => {
      const chosen = this.#choices[name] in options ? this.#choices[name] : preferred;
      if (Object.keys(options).length > 1) menus.push({ name, options, chosen });
      return chosen;
    });
    refresh(this.#controls, menus, () => menus.map((menu) => this.#menu(menu)));
    this.#notes.textContent = notes.join(' ');
    this.#save.hidden = !figure;
    this.#figure = figure;
    this.#plot?.destroy();
    this.#area.replaceChildren(...(figure ? [] : [element('p', { className: 'absent' }, absent)]));
    this.#plot = figure && drawFigure({
      node: this.#area,
      width: Math.max(280, this.#area.clientWidth),
      height: this.#area.clientHeight,
      magnify: 1,
      zoom: this.#zoom,
      onHover: (text) => (this.#readout.textContent = text),
      onZoom: (zoom) => this.#setZoom(zoom),
    }, figure);
  }

  #menu({ name, options, chosen }) {
    const items = Object.entries(options).map(([value, label]) => element('option', { value, selected: value === chosen }, label));
    const menu = element('select', { name, ariaLabel: name }, ...items);
    menu.onchange = () => {
      this.#choices[name] = menu.value;
      // Another section has other axes; any other choice leaves the horizontal one as it was.
      this.#setZoom(name === 'section' || !this.#zoom ? undefined : { x: this.#zoom.x });
    };
    return menu;
  }
}
