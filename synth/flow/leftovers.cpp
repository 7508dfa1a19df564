#include "synth/flow/files.h"

#include <algorithm>
#include <fstream>

namespace synth {
namespace {

namespace fs = std::filesystem;

/// A mark follows the chip's name at most, which may take six bytes for each of its own.
constexpr std::size_t marked_bytes = 2000;

/// Holds what is written to it against a file, and keeps none of it.
class Comparer : public std::streambuf {
 public:
  explicit Comparer(const fs::path& path) : file_(path, std::ios::binary) {}

  [[nodiscard]] bool found_same() { return is_same_ && file_.peek() == traits_type::eof(); }

 protected:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    theirs_.resize(static_cast<std::size_t>(size));
    is_same_ = is_same_ && file_.read(theirs_.data(), size) &&
               theirs_.compare(0, theirs_.size(), text, theirs_.size()) == 0;
    return size;
  }

 private:
  std::ifstream file_;
  std::string theirs_;
  bool is_same_ = true;
};

bool has_mark(const fs::path& path, std::string_view mark) {
  std::string start(marked_bytes, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start.find(mark) != std::string::npos;
}

}  // namespace

std::vector<fs::path> leftovers_of(const netlist::Netlist& chip, const netlist::Figures& figures,
                                   const Destination& destination, const FilePlan& plan,
                                   const std::vector<Output>& outputs) {
  if (outputs.empty() || destination.stream != nullptr) return {};
  const auto path_of = [&](const netlist::Writer& writer, std::size_t file) {
    return path_in(destination.folder, plan.stem + writer.ending_of(file));
  };
  const auto is_output = [&](const fs::path& path) {
    return std::ranges::count(outputs, path, &Output::path) > 0;
  };
  const auto is_as_now = [&](const netlist::Writer& writer, std::size_t file) {
    try {
      const std::vector<netlist::ChipFile> files = writer.files(chip, figures, destination.options);
      if (file >= files.size()) return false;
      Comparer comparer(path_of(writer, file));
      std::ostream stream(&comparer);
      files[file](stream);
      return comparer.found_same();
    } catch (const netlist::Unwritable&) {
      return false;
    }
  };

  // It takes as long as writing the netlist, so it is asked only once there is a file to judge.
  std::optional<bool> is_own_folder;
  const netlist::Writer& native = netlist::writers()[0];
  std::error_code ignored;
  const bool has_netlist = is_regular_file(path_of(native, 0), ignored);
  const auto has_own_netlist = [&] {
    const fs::path path = path_of(native, 0);
    const bool is_source = plan.is_saved && have_same_bytes(path, plan.inputs[0]);
    return (is_source && !(plan.is_changed && is_output(path))) || is_as_now(native, 0);
  };

  std::vector<fs::path> leftovers;
  for (const netlist::Writer& writer : netlist::writers()) {
    for (std::size_t file = 0; file == 0 || writer.needs == netlist::Needs::opendrop; ++file) {
      const fs::path path = path_of(writer, file);
      if (!is_regular_file(path, ignored)) break;
      if (is_output(path) || !has_mark(path, writer.mark) ||
          std::ranges::any_of(plan.inputs,
                              [&](const fs::path& input) { return is_same_file(path, input); })) {
        continue;
      }
      if (!is_own_folder) is_own_folder = has_netlist && has_own_netlist();
      // One netlist has another run on another board.
      const bool is_of_run = writer.needs_board() && chip.is<netlist::OnBoard>() &&
                             (plan.is_changed || is_output(path_of(writer, 0)));
      const bool is_open = !has_netlist || (*is_own_folder && is_of_run);
      if (is_open ? !is_as_now(writer, file) : !*is_own_folder) leftovers.push_back(path);
    }
  }
  return leftovers;
}

}  // namespace synth
