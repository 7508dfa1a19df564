"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const middle = (box) => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function around(boxes) {
  const least = (of) => boxes.reduce((low, box) => Math.min(low, of(box)), Infinity);
  const [x, y] = [least((box) => box.x), least((box) => box.y)];
  return { x, y, width: -least((box) => -box.x - box.width) - x, height: -least((box) => -box.y - box.height) - y };
}

// A picture that can be panned and zoomed, and that rings the selected parts.
class Picture {
  // In pixels: a part under `small` is zoomed to `plain` when selected, and its ring is at least `ring`.
  static small = 9;
  static plain = 20;
  static ring = 28;

  constructor(figure) {
    this.svg = figure.querySelector("svg");
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    this.zoom = 1;
    this.centre = middle(this.whole);
    this.parts = new Map(all("[data-part]", this.svg).map((part) => [part.dataset.part, part]));
    this.marked = [];
    this.rings = this.svg.appendChild(svgElement("g", {}));
    // At the closest, the picture is about five ports or boxes across.
    this.partSize = this.boxOf(this.svg.querySelector("[data-part]:has(circle), .graph [data-part]")).width;
    this.closest = Math.max(2, Math.max(width, height) / (5 * this.partSize));
    this.svg.tabIndex = 0;
    this.svg.setAttribute("role", "application");
    this.svg.setAttribute("aria-label", figure.previousElementSibling.textContent);
    this.addTools(figure);
    this.listenToMouse();
    this.listenToFingers();
    this.svg.addEventListener("keydown", (event) => this.press(event));
    this.show();
  }

  // Without a port's name.
  boxOf(part) {
    const { x, y, width, height } = part.querySelector("circle, rect").getBBox();
    const shift = part.transform.baseVal.consolidate()?.matrix ?? { e: 0, f: 0 };
    return { x: x + shift.e, y: y + shift.f, width, height };
  }

  // Pixels to a unit of the picture.
  get scale() {
    return this.zoom * Math.min(this.svg.clientWidth / this.whole.width, this.svg.clientHeight / this.whole.height);
  }

  under({ clientX, clientY }) {
    return new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  setView({ x, y, width, height }) {
    this.svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
  }

  // Keeps the view on the picture, and draws it.
  show() {
    const { whole, scale, svg } = this;
    const reach = (side, pixels) => Math.max(0, side - pixels / scale) / 2 || 0;
    const [across, down] = [reach(whole.width, svg.clientWidth), reach(whole.height, svg.clientHeight)];
    const home = middle(whole);
    const x = clamp(this.centre.x, home.x - across, home.x + across);
    const y = clamp(this.centre.y, home.y - down, home.y + down);
    this.centre = { x, y };
    const [width, height] = [whole.width / this.zoom, whole.height / this.zoom];
    this.setView(this.zoom === 1 ? whole : { x: x - width / 2, y: y - height / 2, width, height });
    this.closer.disabled = this.zoom === this.closest;
    this.further.disabled = this.zoom === 1;
    const rings = document.createDocumentFragment();
    for (const box of this.marked) {
      const [wide, high] = [box.width, box.height].map((side) => Math.max(side + 8 / scale, Picture.ring / scale));
      const at = middle(box);
      const shape = { class: "marker", x: at.x - wide / 2, y: at.y - high / 2, width: wide, height: high, rx: Picture.ring / 2 / scale };
      rings.append(svgElement("rect", shape));
    }
    this.rings.replaceChildren(rings);
  }

  // The point `at` stays where it is.
  zoomBy(factor, at = this.centre) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, this.closest);
    const kept = before / this.zoom;
    this.centre = { x: at.x + (this.centre.x - at.x) * kept, y: at.y + (this.centre.y - at.y) * kept };
    this.show();
  }

  // In pixels.
  panBy(right, down) {
    this.centre = { x: this.centre.x + right / this.scale, y: this.centre.y + down / this.scale };
    this.show();
  }

  mark(parts, bringIntoView) {
    this.marked = parts.filter((part) => this.parts.has(part)).map((part) => this.boxOf(this.parts.get(part)));
    if (bringIntoView && this.marked.length > 0) {
      const box = around(this.marked);
      const { scale, svg } = this;
      const pixels = this.partSize * scale;
      const room = 0.85 * Math.min(svg.clientWidth / box.width, svg.clientHeight / box.height) / scale;
      const factor = Math.min(pixels < Picture.small ? Picture.plain / pixels : 1, room);
      const isOut = (axis, side, size) => (2 * Math.abs(middle(box)[axis] - this.centre[axis]) + box[side]) * scale > size - Picture.ring;
      if (factor !== 1 || isOut("x", "width", svg.clientWidth) || isOut("y", "height", svg.clientHeight)) this.centre = middle(box);
      this.zoom = clamp(this.zoom * factor, 1, this.closest);
    }
    this.show();
  }

  addTools(figure) {
    const button = (text, title, factor) => make("button", { title, ariaLabel: title, onclick: () => this.zoomBy(factor) }, text);
    this.closer = button("+", "Zoom in", 2);
    this.further = button("−", "Zoom out", 0.5);
    const hint = `Select a part${document.querySelector("svg.chip") ? ", a channel" : ""} or a row to see what feeds it. Drag to pan; pinch, or Ctrl and the wheel, to zoom. ` +
      "Keys: arrows, + and −, 0 to fit, N and P for the next and previous part, Enter for the middle one.";
    figure.append(make("div", { className: "tools" }, this.closer, this.further, button("Fit", "Fit the whole picture", 0)));
    figure.parentElement.append(make("p", { className: "note hint" }, hint));
  }

  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = Math.min(this.svg.clientWidth, this.svg.clientHeight) / 6;
    const next = (by) => {
      const parts = [...this.parts.keys()].sort((a, b) => a - b);
      const from = parts.includes(chosen[0]) ? parts.indexOf(chosen[0]) : by > 0 ? -1 : 0;
      select([parts.at((from + by) % parts.length)], this.svg);
    };
    const nearest = () => {
      const away = (part) => {
        const at = middle(this.boxOf(part));
        return Math.hypot(at.x - this.centre.x, at.y - this.centre.y);
      };
      const ranked = [...this.parts].map(([index, part]) => [away(part), index]);
      select([ranked.reduce((best, other) => (other[0] < best[0] ? other : best))[1]], this.svg);
    };
    const action = {
      arrowleft: () => this.panBy(-step, 0),
      arrowright: () => this.panBy(step, 0),
      arrowup: () => this.panBy(0, -step),
      arrowdown: () => this.panBy(0, step),
      "+": () => this.zoomBy(1.5),
      "=": () => this.zoomBy(1.5),
      "-": () => this.zoomBy(1 / 1.5),
      0: () => this.zoomBy(0),
      n: () => next(1),
      p: () => next(-1),
      enter: nearest,
      " ": nearest,
    }[event.key.toLowerCase()];
    // A picture that is whole has nowhere to pan to, so arrows scroll the page.
    if (!action || (event.key.startsWith("Arrow") && this.zoom === 1)) return;
    event.preventDefault();
    action();
  }

  listenToMouse() {
    const { svg } = this;
    svg.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const pixels = event.deltaY * [1, 32, 400][event.deltaMode];
      this.zoomBy(2 ** (-clamp(pixels, -400, 400) / 200), this.under(event));
    }, { passive: false });

    let last = null;
    let travelled = 0;
    svg.addEventListener("pointerdown", (event) => {
      last = event.isPrimary && event.button === 0 ? event : null;
      travelled = 0;
    });
    window.addEventListener("pointermove", (event) => {
      if (event.pointerId !== last?.pointerId) return;
      const [right, down] = [last.clientX - event.clientX, last.clientY - event.clientY];
      travelled += Math.abs(right) + Math.abs(down);
      last = event;
      this.panBy(right, down);
    });
    for (const type of ["pointerup", "pointercancel"]) window.addEventListener(type, () => (last = null));
    svg.addEventListener("click", (event) => {
      const part = event.target.closest("[data-part]")?.dataset.part;
      const channel = event.target.closest("[data-channel]")?.dataset;
      if (travelled < 5 && channel) selectChannel(channel, svg);
      else if (travelled < 5) toggle(part === undefined ? [] : [part], svg);
      travelled = 0;
    });
  }

  // Two fingers zoom and pan.
  listenToFingers() {
    let last = null;
    const follow = (event) => {
      const [a, b] = event.touches;
      const now = event.touches.length === 2 && {
        clientX: (a.clientX + b.clientX) / 2,
        clientY: (a.clientY + b.clientY) / 2,
        span: Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)),
      };
      if (now && event.cancelable) event.preventDefault();
      if (now && last) {
        this.zoomBy(now.span / last.span, this.under(last));
        this.panBy(last.clientX - now.clientX, last.clientY - now.clientY);
      }
      last = now;
    };
    for (const type of ["touchstart", "touchmove", "touchend", "touchcancel"]) {
      this.svg.addEventListener(type, follow, { passive: false });
    }
  }
}

// The selection is some components. They and everything upstream stay lit.
let chosen = [];
const pictures = all("figure").map((figure) => new Picture(figure));
const drawn = all("[data-part], [data-from], [data-label]");
const rows = all("tr[data-parts]");
const partsOf = (row) => row.dataset.parts.split(" ");
const sources = new Map();
for (const { dataset } of all(".graph [data-from]")) {
  sources.set(dataset.to, [...(sources.get(dataset.to) ?? []), dataset.from]);
}
const caption = make("output", { ariaLive: "polite" });
document.body.append(make("div", { className: "selection" }, caption, make("button", { onclick: () => select([]) }, "Clear")));

function describe(parts, feeds) {
  const titles = parts.slice(0, 3).map((part) => pictures.find((picture) => picture.parts.has(part)).parts.get(part).querySelector("title").textContent);
  if (parts.length > titles.length) titles.push(`and ${parts.length - titles.length} more`);
  const upstream = feeds.size - parts.length;
  return titles.join("; ") + (upstream > 0 ? `. Fed by ${upstream} ${upstream === 1 ? "part" : "parts"}.` : "");
}

// Each table scrolls to its first chosen row. The page follows only for the table beside `origin`.
function revealRows(origin) {
  for (const scroller of all(".scroll")) {
    const row = scroller.querySelector("tr.chosen");
    if (!row || scroller.contains(origin)) continue;
    const [inner, outer] = [row.getBoundingClientRect(), scroller.getBoundingClientRect()];
    scroller.scrollTop += middle(inner).y - middle(outer).y;
  }
  if (!pictures.some(({ svg }) => svg === origin)) return;
  const beside = all("tr.chosen", origin.closest(".pair"));
  (beside.find((row) => partsOf(row).length === 1) ?? beside[0])?.scrollIntoView({ block: "nearest" });
}

// The page moves only if the mark in the picture beside `row` is outside the window.
function revealPicture(row) {
  const figure = row.closest(".pair").querySelector("figure");
  const mark = figure.querySelector(".marker")?.getBoundingClientRect();
  if (mark && (mark.top < 0 || mark.bottom > caption.parentElement.getBoundingClientRect().top)) {
    figure.scrollIntoView({ block: "nearest" });
  }
  row.scrollIntoView({ block: "nearest" });
}

function select(parts, origin = null, bringIntoView = true) {
  chosen = parts;
  const picked = new Set(parts);
  const feeds = new Set(parts);
  for (const part of feeds) for (const source of sources.get(part) ?? []) feeds.add(source);
  for (const element of drawn) {
    element.classList.toggle("feeds", feeds.has(element.dataset.part ?? element.dataset.label ?? element.dataset.to));
    element.classList.toggle("chosen", picked.has(element.dataset.part));
  }
  for (const row of rows) {
    const isChosen = partsOf(row).some((part) => picked.has(part));
    row.classList.toggle("chosen", isChosen);
    row.classList.toggle("feeds", partsOf(row).some((part) => feeds.has(part)));
    row.ariaCurrent = isChosen ? "true" : null;
  }
  document.body.classList.toggle("choosing", parts.length > 0);
  caption.textContent = describe(parts, feeds);
  for (const picture of pictures) picture.mark(parts, bringIntoView || picture.svg !== origin);
  revealRows(origin);
  if (rows.includes(origin)) revealPicture(origin);
}

// Choosing the same again clears it. A picture does not move away under the click that chose in it.
function toggle(parts, origin) {
  select(parts.join() === chosen.join() ? [] : parts, origin, false);
}

// A channel stays lit with all that feeds it, and the caption is its own.
function selectChannel({ channel, from }, origin) {
  const lines = all(`[data-channel="${channel}"]`);
  if (lines[0].classList.contains("chosen")) return select([]);
  select([from], origin, false);
  for (const line of lines) line.classList.add("feeds", "chosen");
  caption.textContent = document.querySelector(`.chip [data-channel="${channel}"] title`)?.textContent ?? caption.textContent;
}

document.addEventListener("keydown", (event) => event.key === "Escape" && select([]));

// A table is one stop for Tab, and the arrows move within it.
function makeSelectable(body) {
  const shown = () => all("tr[data-parts]", body).filter((row) => row.offsetParent !== null);
  let stop = null;
  const stopAt = (row) => {
    if (stop) stop.tabIndex = -1;
    stop = row;
    if (stop) stop.tabIndex = 0;
  };
  body.addEventListener("click", (event) => {
    const row = event.target.closest("tr[data-parts]");
    if (!row) return;
    stopAt(row);
    row.focus({ preventScroll: true });
    toggle(partsOf(row), row);
  });
  body.addEventListener("keydown", (event) => {
    const list = shown();
    const at = list.indexOf(event.target);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + 10, PageUp: at - 10, Home: 0, End: list.length - 1 }[event.key];
    if (to !== undefined) {
      stopAt(list[clamp(to, 0, list.length - 1)]);
      stop.focus();
    } else if (event.key === "Enter" || event.key === " ") {
      event.target.click();
    } else {
      return;
    }
    event.preventDefault();
  });
  for (const row of all("tr[data-parts]", body)) row.tabIndex = -1;
  stopAt(body.querySelector("tr[data-parts]"));
  return () => stopAt(shown()[0]);
}

// A row stays if it holds every word typed. A "u" stands for micro, and accents need not be typed.
function addFilter(body, onChange) {
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("μ", "u");
  const listed = [...body.rows].map((row) => [row, plain([...row.cells].map((cell) => cell.textContent).join(" "))]);
  const count = make("span", { className: "note", ariaLive: "polite" }, `${listed.length} rows`);
  const title = body.closest("section").querySelector("h2").textContent;
  const input = make("input", { type: "search", placeholder: "Filter", ariaLabel: `Filter: ${title}` });
  input.addEventListener("input", () => {
    const words = plain(input.value).split(/\s+/);
    const kept = listed.filter(([row, text]) => !row.classList.toggle("filtered", !words.every((word) => text.includes(word))));
    count.textContent = `${kept.length} of ${listed.length} rows`;
    onChange();
  });
  body.closest(".scroll").before(make("div", { className: "filter" }, input, count));
}

const shortestFiltered = 15;
for (const body of all("tbody")) {
  const restart = makeSelectable(body);
  if (body.rows.length >= shortestFiltered) addFilter(body, restart);
}

// A table that has no room for its columns becomes cards.
function fitTables() {
  const narrowestTable = 520;
  const scrollers = all(".scroll");
  for (const scroller of scrollers) scroller.classList.remove("cards");
  const tight = scrollers.filter(({ clientWidth, scrollWidth }) => clientWidth < Math.max(narrowestTable, scrollWidth));
  for (const scroller of tight) scroller.classList.add("cards");
}
fitTables();

// A chip whose labels would be too small on one page is printed again in sheets.
function sheetsOf({ svg, whole }) {
  const page = { width: 510, height: 680 }; // in points
  const [tooSmall, readable, mostSheets, overlap] = [3, 5, 30, 1.06];
  const font = Number(svg.dataset.font);
  if (!font || font * Math.min(page.width / whole.width, 425 / whole.height) >= tooSmall) return [];
  let [across, down] = ["width", "height"].map((side) => Math.ceil((whole[side] * overlap * readable) / font / page[side]));
  const excess = Math.sqrt(Math.max(1, (across * down) / mostSheets));
  [across, down] = [across, down].map((count) => Math.max(1, Math.floor(count / excess)));
  return Array.from({ length: across * down }, (_, index) => {
    const [column, row, width, height] = [index % across, Math.floor(index / across), whole.width / across, whole.height / down];
    const sheet = svg.cloneNode(true);
    sheet.setAttribute("viewBox", [whole.x + column * width, whole.y + row * height, width * overlap, height * overlap].join(" "));
    return make("section", { className: "sheet" }, make("h2", {}, `The chip, closer: row ${row + 1} of ${down}, column ${column + 1} of ${across}`), sheet);
  });
}

// Paper gets each picture whole.
function setPrinting(printing) {
  for (const picture of pictures) printing ? picture.setView(picture.whole) : picture.show();
  for (const sheet of all(".sheet")) sheet.remove();
  if (printing) document.querySelector("main").append(...sheetsOf(pictures[0]));
}
window.addEventListener("beforeprint", () => setPrinting(true));
window.addEventListener("afterprint", () => setPrinting(false));
matchMedia("print").addEventListener("change", (query) => setPrinting(query.matches));
let fittedWidth = innerWidth;
window.addEventListener("resize", () => {
  if (matchMedia("print").matches) return;
  if (innerWidth !== fittedWidth) fitTables();
  fittedWidth = innerWidth;
  for (const picture of pictures) picture.show();
});
