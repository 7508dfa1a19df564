// The command `play`, whose attendant is at the keyboard.
#include <fmt/core.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "synth/cli/commands.h"
#include "synth/cli/text.h"
#include "synth/flow/answers.h"
#include "synth/play.h"

namespace synth {
namespace {

/// How long Ctrl-C may go unnoticed at a stop.
constexpr int keyboard_patience_ms = 50;
/// Where standard error is no terminal, progress is a line for so many frames.
constexpr std::size_t frames_per_line = 50;

/// False at the input's end, or on Ctrl-C.
bool wait_for_line(const mixgraph::Control& control) {
  for (char c = 0; c != '\n';) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    const bool is_ready = poll(&input, 1, keyboard_patience_ms) > 0;
    if (control.stopped() || (is_ready && read(STDIN_FILENO, &c, 1) != 1)) return false;
  }
  return true;
}

std::string steps_text(const std::vector<std::string>& steps) {
  std::string text;
  for (const std::string& step : steps) text += paragraph(step);
  return text;
}

}  // namespace

Answer run_play(const Options& options, Console& console) {
  const mixgraph::Control control = console.search_control();
  console.notices(
      {"No run has been played on a real board yet, so watch this one and try it with dye first."});
  console.stage("checking the run and the board");
  const auto serve = [&](const std::vector<std::string>& steps) {
    // A key that was pressed while the run played must not skip this stop.
    tcflush(STDIN_FILENO, TCIFLUSH);
    console.stage("waiting for Enter");
    console.say(steps_text(steps) + "Then press Enter.\n");
    return wait_for_line(control);
  };
  const auto watch = [&](std::size_t frame, std::size_t frames) {
    const std::string progress = fmt::format("frame {} of {}", frame, frames);
    console.stage(progress);
    if (isatty(STDERR_FILENO) == 0 && frame % frames_per_line == 0) console.say(line(progress));
    return !control.stopped();
  };
  const Played played =
      play_frames(options.input, options.port, {serve, watch}, options.first_frame);
  if (!played.next_frame) {
    const std::string text = line(fmt::format("All {} frames are played.", played.frames)) +
                             steps_text(played.last_steps);
    if (options.json) console.say(text);
    return {Exit::done, options.json ? played_json(played) : text};
  }
  console.say(
      paragraph(
          played.reason +
          (played.is_lost
               ? " It holds the droplets only while it has power. Check that they are in place, and"
               : " The board holds the droplets. You can") +
          " go on with:") +
      line(fmt::format("  mixsynth play {} --port {} --from {}", options.input, options.port,
                       *played.next_frame)));
  return {played.is_lost ? Exit::failed : Exit::undecided, options.json ? played_json(played) : ""};
}

}  // namespace synth
