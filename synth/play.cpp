// The protocol is that of OpenDropV42.ino in GaudiLabs/OpenDrop at 934a44d. It has no framing: the
// board answers each 32 bytes with 24, and keeps its electrodes as they are until the next.
#include "synth/play.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <thread>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/io/reading/reader.h"
#include "synth/flow/lay_out.h"
#include "synth/flow/netlist_file.h"
#include "synth/flow/serial_port.h"
#include "synth/limits.h"
#include "synth/saved.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr unsigned baud_rate = 115'200;
constexpr std::size_t request_bytes = 32;
constexpr std::size_t reply_bytes = 24;
/// The three heaters' temperatures in °C, which OpenDrop's controller leaves at this.
constexpr std::size_t first_heater_byte = 26;
constexpr char room_temperature = 25;
/// A reply ends with one of these: two of V4.1, and three of V4.2.
constexpr std::array<char, 5> board_ids = {0x00, 0x01, 0x10, 0x11, 0x12};
/// A board that has just started is deaf for two seconds. Other hosts wait half a second for a
/// reply.
constexpr auto first_patience = 4s;
constexpr auto reply_patience = 2s;
/// A board that has said nothing for so long has finished.
constexpr auto quiet_time = 200ms;
/// In which a dispense and a split can end, one after the other.
constexpr std::size_t most_frames_to_rest = 8;

class OpenDropLink {
 public:
  /// Gives the board a first frame. Throws `BadInput` unless an OpenDrop V4 answers.
  OpenDropLink(const std::string& port, const netlist::Board& board, const std::set<int>& channels)
      : frame_time_(board.frame_ms.get_d()) {
    try {
      port_.emplace(port, baud_rate);
      send(channels);
    } catch (const std::runtime_error& error) {
      const std::string message =
          port_ ? fmt::format(
                      "on {}, {}; check the port and close other programs that use it. "
                      "OpenDrop V3 cannot be played",
                      quote(port), error.what())
                : fmt::format("cannot open {} as a serial port: {}", quote(port), error.what());
      throw BadInput("", message);
    }
  }

  /// Returns when the frame has had its time. Throws `std::runtime_error` if the board fails.
  void send(const std::set<int>& channels) {
    const auto end = Clock::now() + frame_time_;
    std::string request(request_bytes, '\0');
    for (const int channel : channels) {
      char& column = request[channel / netlist::controller_rows];
      column = static_cast<char>(column | 1 << channel % netlist::controller_rows);
    }
    request.replace(first_heater_byte, 3, 3, room_temperature);
    // A board prints some text when it starts, before the first request or after it.
    if (is_new_) listen(0, first_patience);
    port_->write(request);
    const std::string reply = listen(reply_bytes, is_new_ ? first_patience : reply_patience);
    if (reply.size() < reply_bytes) throw std::runtime_error("the board does not answer");
    if (std::ranges::count(board_ids, reply.back()) == 0 ||
        (!is_new_ && reply.size() > reply_bytes)) {
      throw std::runtime_error(
          fmt::format("the answer, which ends in {:#04x}, is not that of an OpenDrop V4",
                      static_cast<unsigned char>(reply.back())));
    }
    is_new_ = false;
    std::this_thread::sleep_until(end);
  }

 private:
  /// Until it has so many bytes, and at first until the board is quiet too.
  std::string listen(std::size_t least_bytes, Clock::duration patience) {
    std::string heard;
    for (const auto end = Clock::now() + patience; Clock::now() < end;) {
      const std::string more = port_->read(quiet_time);
      heard += more;
      if (heard.size() >= least_bytes && (!is_new_ || more.empty())) break;
    }
    return heard;
  }

  std::chrono::duration<double, std::milli> frame_time_;
  std::optional<SerialPort> port_;
  bool is_new_ = true;
};

netlist::Netlist read_run(const std::filesystem::path& path) {
  if (path == "-") {
    throw BadInput("", "standard input is for your answers, so name the frames file");
  }
  const Source source{path.string(), decode(read_input(path, most_frames_bytes)).text};
  if (const std::filesystem::path beside = netlist_beside(path);
      !beside.empty() && exists(beside)) {
    Review review = verify_frames(path, verify_netlist(beside));
    if (review.faults.empty()) return std::move(*review.chip);
    throw BadInput(review.name, "nothing was played: " + sentence_of(review.faults[0]));
  }
  return read_within(source, [&]() -> netlist::Netlist {
    netlist::FramesFile file = netlist::read_frames(source.text, {});
    return {std::move(file.names), netlist::OnBoard{std::move(file.board), std::move(file.run)}};
  });
}

Played play(const netlist::Netlist& chip, const netlist::checks::Replay& replay,
            const std::string& port, const Attendant& attendant, std::size_t first_frame) {
  const netlist::Bench bench = bench_of(chip.board(), chip.run(), replay);
  const std::vector<std::set<int>> channels = channels_of(chip, replay);
  const std::size_t frames = channels.size();
  // The last frame that went to the board.
  std::size_t sent = first_frame - 1;
  const auto chores = [&] {
    const auto halt = std::ranges::find(bench.halts, sent, &netlist::Halt::after);
    return halt == bench.halts.end() ? std::vector<std::string>() : halt_steps(chip, *halt);
  };
  // That frame is sent again, which changes nothing if the board has it, and plays it if its reply
  // was lost. In a run's first frame, no electrode is on but the reservoirs' bodies.
  OpenDropLink link(port, chip.board(), channels[std::max<std::size_t>(sent, 1) - 1]);
  for (std::optional<std::size_t> halted_at; sent < frames;) {
    std::vector<std::string> steps = sent == 0 ? loading_steps(chip, bench) : chores();
    if (!steps.empty() && sent > 0 && sent + 1 == first_frame) {
      steps.insert(steps.begin(), "Leave out what you did here before the run was halted.");
    }
    if (!steps.empty() && !attendant.serve(steps)) {
      return {frames, "Nobody said to go on.", sent + 1};
    }
    try {
      link.send(channels[sent++]);
    } catch (const std::runtime_error& error) {
      return {frames, fmt::format("The board was lost: {}.", error.what()), sent + 1, true};
    }
    if (!attendant.watch(sent, frames) && !halted_at) halted_at = sent;
    if (halted_at && sent < frames &&
        (replay.frames[sent - 1].is_at_rest || sent == *halted_at + most_frames_to_rest)) {
      return {frames, "The run was interrupted.", sent + 1};
    }
  }
  return {frames, "", std::nullopt, false, chores()};
}

}  // namespace

Played play_frames(const std::filesystem::path& frames, const std::string& port,
                   const Attendant& attendant, std::size_t first_frame) {
  const netlist::Netlist chip = read_run(frames);
  const auto refuse = [&](const std::string& cause) { throw BadInput(frames.string(), cause); };
  const netlist::checks::Replay replay = netlist::checks::replay(chip.board(), chip.run());
  if (replay.fault) refuse("nothing was played: " + sentence_of(*replay.fault));
  if (chip.board().preset.empty()) {
    refuse(
        "only a run on 'preset: opendrop' can be played over a cable; for another board, use the "
        "format microdrop");
  }
  if (first_frame < 1 || first_frame > replay.frames.size() + 1) {
    refuse(fmt::format("there is no frame {} to go on from; the run has {}", first_frame,
                       replay.frames.size()));
  }
  return play(chip, replay, port, attendant, first_frame);
}

}  // namespace synth
