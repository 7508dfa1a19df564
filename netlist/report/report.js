"use strict";

// Selecting a component, or a row of them, marks everything upstream.
const sources = new Map();
for (const { dataset } of document.querySelectorAll(".graph [data-from]")) {
  sources.set(dataset.to, [...(sources.get(dataset.to) ?? []), dataset.from]);
}
const drawn = document.querySelectorAll("[data-part], [data-from]");
const rows = document.querySelectorAll("tr[data-parts]");
let chosen = "";

function choose(parts) {
  chosen = parts === chosen ? "" : parts;
  const feeds = new Set(chosen.split(" "));
  for (const part of feeds) for (const source of sources.get(part) ?? []) feeds.add(source);
  for (const element of drawn) {
    element.classList.toggle("feeds", feeds.has(element.dataset.part ?? element.dataset.to));
  }
  for (const row of rows) {
    row.classList.toggle("chosen", row.dataset.parts.split(" ").some((part) => feeds.has(part)));
  }
  document.body.classList.toggle("choosing", chosen !== "");
}

for (const row of rows) {
  row.tabIndex = 0;
  row.addEventListener("click", () => choose(row.dataset.parts));
  row.addEventListener("keydown", (event) => event.key === "Enter" && choose(row.dataset.parts));
}
document.addEventListener("keydown", (event) => event.key === "Escape" && choose(""));

// Dragging pans a picture. Its buttons, or the wheel with Ctrl, zoom it.
for (const figure of document.querySelectorAll("figure")) {
  const svg = figure.querySelector("svg");
  const view = svg.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  const under = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const zoom = (factor, at = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) =>
    Object.assign(view, {
      x: at.x + (view.x - at.x) * factor,
      y: at.y + (view.y - at.y) * factor,
      width: view.width * factor,
      height: view.height * factor,
    });
  const [closer, further, fit] = figure.querySelectorAll("button");
  closer.addEventListener("click", () => zoom(0.5));
  further.addEventListener("click", () => zoom(2));
  fit.addEventListener("click", () => Object.assign(view, whole));
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY > 0 ? 1.25 : 0.8, under(event));
  }, { passive: false });

  let grip = null;
  let travelled = 0;
  svg.addEventListener("pointerdown", (event) => {
    grip = under(event);
    travelled = 0;
  });
  svg.addEventListener("pointermove", (event) => {
    if (!grip || !event.buttons) return;
    const at = under(event);
    travelled += Math.abs(event.movementX) + Math.abs(event.movementY);
    view.x += grip.x - at.x;
    view.y += grip.y - at.y;
  });
  svg.addEventListener("click", (event) => {
    if (travelled < 5) choose(event.target.closest("[data-part]")?.dataset.part ?? "");
  });
}
