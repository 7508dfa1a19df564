// Shows a run on a board. Step 0 is the empty board, and the last has the targets' names.
(() => {
  const stage = document.querySelector(".stage");
  const { frameMs, liquids, pauses, frames } = JSON.parse(stage.dataset.run);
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

  const moving = board.appendChild(svgElement("g", { class: "moving", stroke: "#2b3445", "stroke-width": 0.04 }));
  function show(step) {
    const isLast = step === frames.length;
    parked.style.display = isLast ? "" : "none";
    moving.replaceChildren(...(isLast || step === 0 ? [] : frames[step - 1]).map(droplet));
    const then = isLast ? "The targets are ready." : pauses[step] ?? "";
    return `Frame ${step} of ${frames.length}, at ${(step * frameMs) / 1000} s. ${then}`.trim();
  }

  const player = new Player(stage, { last: frames.length, stepMs: frameMs, show, halts: (step) => step in pauses });
  stage.tabIndex = 0;
  stage.ariaLabel = "The board. Space plays the run, and the arrow keys step through it.";
  stage.addEventListener("keydown", (event) => player.press(event));
})();
