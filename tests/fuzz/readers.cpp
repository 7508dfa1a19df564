#include "tests/fuzz/readers.h"

#include <zip.h>

#include <algorithm>
#include <memory>
#include <sstream>
#include <stdexcept>

#include "mixgraph/estimate.h"
#include "mixgraph/synthesize.h"
#include "netlist/figures/figures.h"
#include "netlist/io/formats/gds_cells.h"
#include "netlist/retime.h"
#include "synth/flow/netlist_file.h"
#include "synth/quantity/quantity.h"
#include "synth/saved.h"
#include "synth/spec.h"
#include "synth/tables/table.h"
#include "synth/text/words.h"

namespace fuzz {
namespace {

template <class Read>
void reading(const Read& read) {
  try {
    read();
  } catch (const synth::BadInput& bad) {
    for (const synth::Diagnostic& error : bad.errors()) {
      if (error.message.empty() || error.message.size() > 2000) {
        throw std::logic_error("a message is empty, or too long to read");
      }
    }
  }
}

/// Where widths differ, a narrow window may be too fine for whole micrometres.
void require_retimed(netlist::Netlist& chip) {
  retime(chip);
  const bool is_plain = std::ranges::all_of(chip.layout().tracks, [&](const netlist::Track& track) {
    return track.width == chip.technology().channel_width;
  });
  for (const netlist::Fault& fault : check(chip).faults) {
    if (fault.rule == "release" || (is_plain && fault.rule == "arrival")) {
      throw std::logic_error("retiming left a fault");
    }
  }
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& parts) {
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  zip_source_keep(buffer.get());
  zip_t* archive = zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
  }
  zip_stat_t stat;
  if (zip_close(archive) != 0 || zip_source_stat(buffer.get(), &stat) != 0 ||
      zip_source_open(buffer.get()) != 0) {
    throw std::logic_error("the archive could not be packed");
  }
  std::string bytes(stat.size, 0);
  zip_source_read(buffer.get(), bytes.data(), bytes.size());
  return bytes;
}

}  // namespace

void spec(const std::string& bytes) {
  // A spec that names a file would read whatever this machine has there.
  const std::string text = synth::replaced(
      synth::lower(synth::with_plain_spaces(synth::decode(bytes).text)), "technology: {", "");
  if (text.find("file") != std::string::npos || text.find("gds") != std::string::npos ||
      text.find("technology") != std::string::npos) {
    return;
  }
  reading([&] {
    const synth::Spec read = synth::parse_spec(bytes);
    if (read.problem.target_droplets() > 50 || read.problem.fluids.size() > 50) return;
    mixgraph::estimate(read.problem);
    if (!needs_search(read.problem)) decide(read.problem);
  });
}

void quantity(const std::string& bytes) {
  reading([&] {
    synth::Documents documents;
    const synth::Source& source =
        documents.sources.emplace_back(text_source("value", bytes, documents.diagnostics));
    synth::Node& node = documents.add(synth::Node::Type::text, {&source, 0},
                                      std::string(synth::trimmed(source.text)));
    node.mark = static_cast<synth::DecimalMark>(bytes.size() % 3);
    synth::attempt([&] {
      const synth::Quantity read = read_quantity(node, "concentration");
      if (read.value < 0 || read.unit.size <= 0) throw std::logic_error("a quantity is negative");
    });
    synth::attempt([&] { read_concentration_unit(node); });
    synth::attempt([&] { read_percentage(node, "tolerance"); });
    synth::attempt([&] { read_whole(node, "droplets", 1, 100); });
    documents.diagnostics.stop_on_errors();
  });
}

void table(const std::string& bytes) {
  const synth::Words keys = {"name",       "concentration", "droplets",
                             "replicates", "tolerance",     "volume"};
  const synth::TableUse plain{keys};
  const synth::TableUse stocks{
      keys, false, false, true, {"dntp", "salt", "water"}, false, "water", {{"salt", "1 M"}}};
  const synth::TableUse parts{keys, false, false, true, {}, true};
  for (const synth::TableUse* use : {&stocks, &parts, &plain}) {
    reading([&] {
      synth::Documents documents;
      synth::attempt([&] { read_table("plate", bytes, {}, *use, documents); });
      documents.diagnostics.stop_on_errors();
    });
  }
}

void workbook(const std::string& bytes) {
  const auto relation = [](const std::string& type) {
    return "<Relationship Id='" + type + "' Type='/" + type + "' Target='" + type + ".xml'/>";
  };
  synth::Words texts = synth::split(bytes, '\f');
  texts.resize(4);
  table(
      zipped({{"_rels/.rels", "<Relationships>" + relation("officeDocument") + "</Relationships>"},
              {"_rels/officeDocument.xml.rels", "<Relationships>" + relation("worksheet") +
                                                    relation("sharedStrings") + relation("styles") +
                                                    "</Relationships>"},
              {"worksheet.xml", std::string(texts[0])},
              {"sharedStrings.xml", std::string(texts[1])},
              {"styles.xml", std::string(texts[2])},
              {"officeDocument.xml", std::string(texts[3])}}));
}

void netlist(const std::string& bytes) {
  reading([&] {
    synth::ReadNetlist read = synth::parse_netlist("chip.netlist.json", bytes);
    netlist::Netlist& chip = read.file.chip;
    if (!read.file.faults.empty() || !read.is_well_formed()) return;
    check(chip);
    accuracy_of(chip, {{1, 50}, {1, 50}});
    if (!chip.is<netlist::Placed>() || !can_meet_window(chip.layout().technology.timing)) return;
    require_retimed(chip);
    std::ostringstream written;
    write_retimed(read.source.text, read.file, written);
  });
}

void routes(const std::string& bytes) {
  static const netlist::Netlist placed =
      synth::read_chip(SOURCE_DIR "/tests/fuzz/seeds/netlist/placed");
  reading([&] {
    netlist::Netlist chip = placed;
    synth::parse_routes("routes", bytes, chip);
    require_retimed(chip);
  });
}

void gds(const std::string& bytes) {
  netlist::LibraryCell cell{"merge_split", {5000, 3000}};
  try {
    cell.drawing = drawing_in(bytes, cell);
  } catch (const netlist::BadDrawing&) {
    return;
  }
  netlist::Technology technology;
  technology.cells[0] = cell;
  std::string top = cell.name;
  if (joined_drawings(technology, 1000, top).size() != cell.drawing.size() || top == cell.name) {
    throw std::logic_error("a drawing changed on its way to the mask");
  }
}

}  // namespace fuzz
