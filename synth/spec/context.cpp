#include "synth/spec/context.h"

#include <algorithm>

#include "synth/limits.h"
#include "synth/spec/cycles.h"

namespace synth {

Context::File Context::open(const Node& node, std::string_view what) {
  const std::string& name = text_of(node, what);
  if (!is_printable(name)) {
    node.refuse(
        "this file name has a control character; write '/' between folders, or use single quotes");
  }
  std::filesystem::path path = folder / name;
  std::error_code ignored;
  if (!exists(path, ignored)) path = folder / replaced(name, "\\", "/");
  if (path == "-") path = "./-";
  if (spec.files.size() > 100) {
    node.refuse("this spec names more than the limit of 100 files; join some");
  }
  try {
    if (exists(path, ignored) && !is_regular_file(path, ignored)) {
      throw std::runtime_error("it is not a file");
    }
    File file{path.string(), read_file(path, most_spec_bytes)};
    spec.files.push_back(path);
    return file;
  } catch (const std::runtime_error& error) {
    node.refuse("cannot read {}: {}; a path is relative to the spec", quote(name), error.what());
  }
}

std::size_t Context::collect(Spec::Order order, const Node* own_volume, std::size_t droplets) {
  const Node* node = own_volume != nullptr ? own_volume : volume;
  if (node != nullptr) order.volume_nl = read_volume(*node);
  spec.orders.push_back(order);
  if (node == nullptr || droplets == 0) return droplets;
  if (spec.board) {
    const mixgraph::Integer needed = droplets_in(order, spec);
    if (needed <= droplets) return droplets;
    if (spec.board->collect == netlist::Collect::array) {
      diagnostics.notice("volume",
                         "Targets are parked on the board, so 'volume' is not used; to meet it, "
                         "give the board 'collect: reservoir'.");
      return droplets;
    }
    if (has_graph) return droplets;
    if (needed > netlist::most_board_operations) {
      node->refuse("this volume takes more than the limit of {} droplets on a board; collect less",
                   netlist::most_board_operations);
    }
    return needed.get_ui();
  }
  const mixgraph::Integer cycles =
      mixgraph::round_up(mixgraph::fraction(droplets_in(order, spec), droplets));
  if (cycles > 1'000'000'000) {
    node->refuse(
        "this volume takes more than the limit of 10^9 cycles; collect less, or use larger "
        "droplets");
  }
  spec.cycles = std::max(spec.cycles, cycles.get_si());
  return droplets;
}

void require_version(const Node& root) {
  const Node* version = peek(root, "version");
  if (version == nullptr || !version->is_text() || version->text == "1" || version->text == "1.0") {
    return;
  }
  version->place.fatal(
      "this file is of version {}, and this mixsynth reads version 1; use a newer mixsynth, or "
      "write 'version: 1'",
      quote(version->text));
}

}  // namespace synth
