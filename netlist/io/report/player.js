// Plays a run: a slider, buttons to play and to step, and the same on the keyboard. It starts at the
// run's end, which is also what paper gets.
class Player {
  static speeds = [1, 4, 16];
  // Steps of Page Up and Page Down.
  static leap = 10;

  // `show` draws a step from 0 to `last` and returns its caption. Playing halts where `halts` says.
  constructor(stage, { last, stepMs, show, halts = () => false }) {
    Object.assign(this, { last, stepMs, draw: show, halts, speed: Player.speeds[1], timer: null });
    const button = (label, text, onclick) => make("button", { ariaLabel: label, title: label, onclick }, text);
    this.toggle = make("button", { className: "play", onclick: () => this.setPlaying(!this.timer) }, "Play");
    this.slider = make("input", { type: "range", min: 0, max: last, ariaLabel: "Place in the run", oninput: () => this.jump(+this.slider.value) });
    this.pace = button("Speed", `${this.speed}×`, () => this.changeSpeed());
    this.caption = make("output", { className: "note" });
    this.controls = make("div", { className: "player" }, this.toggle, button("Step back", "‹", () => this.jump(this.step - 1)),
      button("Step on", "›", () => this.jump(this.step + 1)), this.slider, this.pace, this.caption);
    stage.after(this.controls);
    this.controls.addEventListener("keydown", (event) => this.press(event));
    window.addEventListener("beforeprint", () => this.jump(last));
    this.show(last);
  }

  show(step) {
    this.slider.value = this.step = clamp(step, 0, this.last);
    this.slider.ariaValueText = this.caption.textContent = this.draw(this.step);
  }

  jump(step) {
    this.setPlaying(false);
    this.show(step);
  }

  setPlaying(playing) {
    clearInterval(this.timer);
    this.timer = playing ? setInterval(() => this.advance(), this.stepMs / this.speed) : null;
    this.toggle.textContent = playing ? "Pause" : "Play";
    if (playing && this.step === this.last) this.show(0);
  }

  advance() {
    this.show(this.step + 1);
    if (this.step === this.last || this.halts(this.step)) this.setPlaying(false);
  }

  changeSpeed() {
    this.speed = Player.speeds[(Player.speeds.indexOf(this.speed) + 1) % Player.speeds.length];
    this.pace.textContent = `${this.speed}×`;
    this.setPlaying(this.timer !== null);
  }

  press(event) {
    const { step, last } = this;
    const to = { ArrowLeft: step - 1, ArrowRight: step + 1, PageDown: step - Player.leap, PageUp: step + Player.leap, Home: 0, End: last }[event.key];
    // Space on a button presses that button.
    const toggles = event.key === " " && event.target.tagName !== "BUTTON";
    if (to === undefined && !toggles) return;
    event.preventDefault();
    if (toggles) this.setPlaying(!this.timer);
    else this.jump(to);
  }
}
