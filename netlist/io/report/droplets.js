// Plays the simulated run of a chip: its droplets, and what each target has collected so far.
(() => {
  const list = document.querySelector(".pools");
  const run = JSON.parse(list.dataset.run);
  const picture = pictures[0];
  // As droplet_run.cpp has them.
  const [stepsPerWidth, stepsPerAsked] = [20, 10000];
  const stepMs = 40;

  function summed(changes, usual = 0) {
    let value = -usual;
    return changes === "" ? [] : changes.split(" ").map((change) => (value += Number(change) + usual));
  }

  // How many of the rising `values` are at most `limit`.
  function countUpTo(values, limit) {
    let [low, high] = [0, values.length];
    while (low < high) {
      const mid = (low + high) >> 1;
      if (values[mid] <= limit) low = mid + 1;
      else high = mid;
    }
    return low;
  }

  // A droplet passes equal volumes in equal times, so it is slower where its channel is wider.
  function wayOf(pieces) {
    const [points, volumes] = [[], []];
    for (const [width, across, down] of pieces) {
      const ys = summed(down);
      summed(across).forEach((x, i) => {
        const [point, last] = [[x, ys[i]].map((steps) => (steps * run.width) / stepsPerWidth), points.at(-1)];
        volumes.push(last ? volumes.at(-1) + width * Math.hypot(point[0] - last[0], point[1] - last[1]) : 0);
        points.push(point);
      });
    }
    return (along) => {
      const volume = along * volumes.at(-1);
      const to = clamp(countUpTo(volumes, volume), 1, points.length - 1);
      const share = (volume - volumes[to - 1]) / (volumes[to] - volumes[to - 1]) || 0;
      return points[to].map((value, axis) => Math.round(value + (share - 1) * (value - points[to - 1][axis])));
    };
  }

  const layer = svgElement("g", { class: "droplets" });
  picture.rings.before(layer);
  const ducts = run.ducts.map(({ colour, pieces, entries, exits }) => ({
    place: wayOf(pieces),
    entries: summed(entries, run.periodMs),
    exits: summed(exits, run.periodMs),
    // Each droplet is a dot of two strokes: its rim, and its inside.
    strokes: [["#1c2330", 1.7], [colour, 1.3]].map(([stroke, widths]) => layer.appendChild(svgElement("path", { stroke, "stroke-width": widths * run.width }))),
  }));

  const pools = run.pools.map((pool) => {
    const [bar, text] = [make("span", { className: "level" }), make("span")];
    bar.style.background = pool.colour;
    list.append(make("div", {}, make("b", { title: pool.name }, pool.name), text, bar));
    return { ...pool, bar, text, times: summed(pool.times, run.periodMs), percents: summed(pool.percents), shares: summed(pool.shares) };
  });

  const figure = (value) => Number(value.toPrecision(4));
  function showPool({ bar, text, times, percents, shares, asked, fluid, unit }, ms) {
    const at = countUpTo(times, ms) - 1;
    bar.style.width = `${at < 0 ? 0 : (100 * percents[at]) / percents.at(-1)}%`;
    text.textContent = at < 0 ? "empty" :
      `${figure((percents[at] / 100) * run.dropletUl)} µL, ${fluid} ${figure((asked * shares[at]) / stepsPerAsked)} ${unit}`.replace("  ", " ").trim();
  }

  const last = Math.floor(run.totalMs / stepMs) + 1;
  function show(step) {
    const ms = Math.min(step * stepMs, run.totalMs);
    picture.svg.classList.toggle("playing", step < last);
    for (const { place, entries, exits, strokes } of ducts) {
      let dots = "";
      for (let i = countUpTo(exits, ms); i < exits.length && entries[i] <= ms; ++i) {
        dots += `M${place((ms - entries[i]) / (exits[i] - entries[i])).join(" ")}h1`;
      }
      for (const stroke of strokes) stroke.setAttribute("d", dots);
    }
    for (const pool of pools) showPool(pool, ms);
    const whole = run.cycles < run.allCycles ? `the first ${run.cycles} of ${run.allCycles} cycles` : "the simulated run";
    return `At ${(ms / 1000).toFixed(2)} s of ${whole}. Each well shows its pooled value${pools[0]?.fluid ? ", of the fluid that ends furthest off" : ""}.`;
  }

  const player = new Player(list, { last, stepMs, show });
  list.before(player.controls);
})();
