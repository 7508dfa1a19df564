#include "synth/spec/context.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/limits.h"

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
    node.refuse(fmt::format("cannot read {}: {}; a path is relative to the spec", quote(name),
                            error.what()));
  }
}

void Context::collect(const Node* own_volume, std::size_t droplets) {
  const Node* node = own_volume != nullptr ? own_volume : volume;
  if (node == nullptr || droplets == 0) return;
  if (spec.board) {
    read_volume(*node, diagnostics);
    diagnostics.notice("volume",
                       "A run on a board makes each droplet once, so 'volume' is not used; ask for "
                       "more with 'droplets'.");
    return;
  }
  const mixgraph::Integer cycles =
      mixgraph::round_up(read_volume(*node, diagnostics) / (spec.technology.droplet_nl * droplets));
  if (cycles > 1'000'000'000) {
    node->refuse(
        "this volume takes more than the limit of 10^9 cycles; collect less, or use larger "
        "droplets");
  }
  spec.cycles = std::max(spec.cycles, cycles.get_si());
}

void require_version(const Node& root, Diagnostics& diagnostics) {
  const Node* version = peek(root, "version");
  if (version == nullptr || !version->is_text() || version->text == "1" || version->text == "1.0") {
    return;
  }
  diagnostics.fatal(version->place,
                    fmt::format("this file is of version {}, and this mixsynth reads version 1; "
                                "use a newer mixsynth, or write 'version: 1'",
                                quote(version->text)));
}

}  // namespace synth
