// Plays a run on an OpenDrop V4, over its cable. No real board has been tried.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace synth {

/// Whoever stands at the board. All of these are called on the caller's thread.
struct Attendant {
  /// Hears what to do, and returns true once that is done, or false to halt the run.
  std::function<bool(const std::vector<std::string>& steps)> serve;
  /// Hears each frame that has been played, and their number. It returns false to halt the run,
  /// which then goes on for the few frames until the droplets are at rest.
  std::function<bool(std::size_t frame, std::size_t frames)> watch;
};

struct Played {
  std::size_t frames = 0;
  /// Of a run that was halted: a sentence on why, and the frame from which to go on.
  std::string reason;
  std::optional<std::size_t> next_frame;
  /// It was the board that failed, and not the attendant who halted it.
  bool is_lost = false;
  /// Of a run that has ended: what is left to do.
  std::vector<std::string> last_steps = {};
};

/// Checks the run, and holds it to the netlist beside it if there is one. It then plays from
/// `first_frame`, counted from 1, and leaves the droplets held however it ends. Throws `BadInput`
/// if the run or the port cannot be used, or no board of the right version answers.
Played play_frames(const std::filesystem::path& frames, const std::string& port,
                   const Attendant& attendant, std::size_t first_frame = 1);

}  // namespace synth
