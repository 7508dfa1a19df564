// Shows a run on a board. Step 0 is the empty board, and the last has the wells' numbers.
(() => {
  const stage = document.querySelector(".stage");
  const { frameMs, liquids, pauses, fileEnds, frames } = JSON.parse(stage.dataset.run);
  const board = stage.querySelector("svg");
  const parked = board.querySelector(".parked");
  // In electrodes: a unit droplet, a double one, and one that is stretched across or down.
  const shapes = [[0.84, 0.84], [1.15, 1.15], [2.8, 0.7], [0.7, 2.8]];

  function droplet([x, y, liquid, shape]) {
    const [width, height] = shapes[shape];
    const [fill, holds] = liquids[liquid];
    const box = { x: x - width / 2, y: y - height / 2, width, height, rx: Math.min(width, height) / 2 };
    return svgElement("rect", { ...box, fill }, svgElement("title", {}, holds));
  }

  // What a droplet holds, in words.
  function entry([x, y, liquid]) {
    const [fill, holds] = liquids[liquid];
    return make("li", {}, make("span", { className: "swatch", style: `background:${fill}` }), `[${x}, ${y}] ${holds}`);
  }

  // Each of the controller's files but the first starts with the last frame of the one before.
  function placeInFile(step) {
    const file = fileEnds.findIndex((end) => step <= end);
    if (file < 0 || step === 0) return "";
    return ` It is frame ${file === 0 ? step : step - fileEnds[file - 1] + 1} of file ${String(file + 1).padStart(2, "0")}.`;
  }

  const moving = svgElement("g", { class: "moving", stroke: "#2b3445", "stroke-width": 0.04 });
  parked.after(moving);
  const contents = make("ul", { className: "key contents", ariaLabel: "On the board" });
  stage.after(contents);
  function show(step) {
    const isLast = step === frames.length;
    const droplets = frames[step - 1] ?? [];
    parked.style.visibility = isLast ? "" : "hidden";
    moving.replaceChildren(...(isLast ? [] : droplets).map(droplet));
    contents.replaceChildren(...droplets.map(entry));
    return [`Frame ${step} of ${frames.length}, at ${(step * frameMs) / 1000} s.${placeInFile(step)}`, ...(pauses[step] ?? [])].join(" ");
  }

  const player = new Player(stage, { last: frames.length, stepMs: frameMs, show, halts: (step) => step in pauses });
  // The picture keeps the arrow keys only while it is zoomed in.
  stage.addEventListener("keydown", (event) => {
    if (event.target !== board || (event.key.startsWith("Arrow") && pictures[0].zoom > 1)) return;
    player.press(event);
    if (event.defaultPrevented) event.stopPropagation();
  }, { capture: true });
  // Ticking a step shows the board as it should then be.
  for (const box of all(".steps input")) box.addEventListener("change", () => player.jump(Number(box.dataset.frame)));
})();
