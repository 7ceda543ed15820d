// Pan and zoom, by moving the diagram's viewBox.

function make(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function button(text, action, className = "") {
  const made = make("button", text, className);
  made.addEventListener("click", action);
  return made;
}

class Viewer {
  static DRAG_PIXELS = 4;
  static MANY_SHAPES = 1000;

  constructor(svg, onPick) {
    const { x, y, width, height } = svg.viewBox.baseVal;
    Object.assign(this, { svg, onPick, whole: { x, y, width, height }, frame: svg.parentElement });
    this.frame.className = "viewer";
    this.frame.tabIndex = 0;
    this.frame.parentElement.classList.add("wide");
    this.boxes = new Map([...svg.querySelectorAll("[data-node]")].map((shape) => [shape, shape.getBBox()]));
    this.addTools();
    this.listen();
    this.fitWidth();
    new ResizeObserver(() => this.draw()).observe(this.frame);
  }

  addTools() {
    const tools = make("div", "", "tools");
    const named = (made, title) => Object.assign(made, { title, ariaLabel: title });
    tools.append(
      named(button("+", () => this.zoom(1.4)), "Zoom in"),
      named(button("−", () => this.zoom(1 / 1.4)), "Zoom out"),
      button("Fit", () => this.fit()),
      button("Full window", () => this.frame.classList.toggle("large")),
    );
    this.frame.append(tools);
  }

  listen() {
    const { svg, frame } = this;
    let drag = null;
    svg.addEventListener("pointerdown", (event) => {
      drag = { from: event, x: this.x, y: this.y, moved: false };
      svg.setPointerCapture(event.pointerId);
    });
    svg.addEventListener("pointermove", (event) => {
      if (!drag) return;
      const dx = event.clientX - drag.from.clientX;
      const dy = event.clientY - drag.from.clientY;
      drag.moved ||= Math.hypot(dx, dy) > Viewer.DRAG_PIXELS;
      if (drag.moved) this.show(drag.x - dx / this.scale, drag.y - dy / this.scale);
    });
    svg.addEventListener("pointerup", () => {
      if (drag && !drag.moved) this.onPick(drag.from.target.closest("[data-node]"));
      drag = null;
    });
    svg.addEventListener("pointercancel", () => (drag = null));
    // Until the diagram is clicked, the wheel scrolls the page past it.
    svg.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !frame.matches(":focus-within")) return;
      event.preventDefault();
      this.zoom(1.2 ** -Math.sign(event.deltaY), this.pointAt(event.clientX, event.clientY));
    }, { passive: false });
    frame.addEventListener("keydown", (event) => this.press(event));
  }

  press(event) {
    const step = 80 / this.scale;
    const action = {
      ArrowLeft: () => this.show(this.x - step, this.y),
      ArrowRight: () => this.show(this.x + step, this.y),
      ArrowUp: () => this.show(this.x, this.y - step),
      ArrowDown: () => this.show(this.x, this.y + step),
      "+": () => this.zoom(1.4),
      "-": () => this.zoom(1 / 1.4),
      Escape: () => this.frame.classList.remove("large"),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  get widthScale() {
    return this.frame.clientWidth / this.whole.width;
  }

  get fitScale() {
    return Math.min(this.widthScale, this.frame.clientHeight / this.whole.height);
  }

  fit(scale = this.fitScale) {
    const { x, y, width, height } = this.whole;
    this.show(x + width / 2, y + height / 2, scale);
  }

  // A tall diagram would be a thread if all of it were shown.
  fitWidth() {
    this.fit(this.fitScale < 0.8 * this.widthScale ? this.widthScale : this.fitScale);
  }

  zoom(factor, about = this) {
    const scale = Math.min(Math.max(this.scale * factor, this.fitScale / 2), 12);
    const kept = this.scale / scale;
    this.show(about.x + (this.x - about.x) * kept, about.y + (this.y - about.y) * kept, scale);
  }

  show(x, y, scale = this.scale) {
    Object.assign(this, { x, y, scale });
    this.draw();
  }

  draw() {
    const width = this.frame.clientWidth / this.scale;
    const height = this.frame.clientHeight / this.scale;
    if (!(width > 0 && height > 0)) return;
    this.svg.setAttribute("viewBox", [this.x - width / 2, this.y - height / 2, width, height].join(" "));
    if (this.boxes.size < Viewer.MANY_SHAPES) return;
    // A browser sets all text anew at each zoom, even what is out of sight.
    for (const [shape, box] of this.boxes) {
      shape.classList.toggle("far", box.y > this.y + height || box.y + box.height < this.y - height);
    }
  }

  pointAt(left, top) {
    return new DOMPoint(left, top).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  centre(shape) {
    const { x, y, width, height } = this.boxes.get(shape);
    this.show(x + width / 2, y + height / 2, Math.max(this.scale, 1.3));
    this.frame.scrollIntoView({ block: "center" });
  }

  // The panel of details narrows the frame, which may push a shape out of sight.
  reveal(shape) {
    this.draw();
    const [box, frame] = [shape, this.frame].map((each) => each.getBoundingClientRect());
    const beyond = Math.max(box.right - frame.right + 20, 0) + Math.min(box.left - frame.left - 20, 0);
    this.show(this.x + beyond / this.scale, this.y);
  }

  mark(shapes) {
    const boxes = shapes.map((shape) => this.boxes.get(shape));
    for (const old of this.svg.querySelectorAll(".halo")) old.remove();
    for (const old of this.svg.querySelectorAll(".marked")) old.classList.remove("marked");
    this.frame.classList.toggle("marking", shapes.length > 0);
    for (const shape of shapes) shape.classList.add("marked");
    for (const { x, y, width, height } of boxes) {
      const halo = document.createElementNS(this.svg.namespaceURI, "rect");
      const sizes = { x: x - 2, y: y - 2, width: width + 4, height: height + 4, rx: 3, class: "halo" };
      for (const [name, value] of Object.entries(sizes)) halo.setAttribute(name, value);
      this.svg.append(halo);
    }
  }
}
