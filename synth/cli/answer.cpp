#include "synth/cli/answer.h"

#include <algorithm>

#include "netlist/io/boards/frames.h"
#include "netlist/physics/figures/summary.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/physics/figures/verdict.h"
#include "netlist/physics/runs.h"
#include "synth/cli/chip_text.h"
#include "synth/cli/terminal_text.h"

namespace synth {
namespace {

void write_verdict(JsonWriter& out, const netlist::PlainAnswer& verdict) {
  using Tone = netlist::PlainAnswer::Tone;
  out.key("verdict").begin_object().key("holds");
  verdict.tone == Tone::plain ? out.value(nullptr) : out.value(verdict.tone == Tone::good);
  out.member("headline", verdict.headline).member("detail", verdict.detail).end();
}

void write_pumps(JsonWriter& out, const netlist::Netlist& chip) {
  out.key("pumps").begin_list();
  const auto runs = runs_of(chip);
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const netlist::Component& part = chip.components[c];
    if (part.kind != netlist::Kind::dispenser) continue;
    out.begin_object().member("id", part.id).member("fluid", chip.fluids[part.label].name);
    out.member("pressure_pa", part.pressure_pa).member("release_ms", part.release_ms);
    out.member("full_pressure_pa", netlist::simulated(runs->full_pressures_pa[c])).end();
  }
  out.end();
}

}  // namespace

std::string json_line(const Members& members) {
  return netlist::json_text([&](JsonWriter& out) {
           members(out.begin_object());
           out.end();
         }) +
         '\n';
}

void write_status(JsonWriter& out, std::string_view status, const std::string& reason,
                  const std::vector<std::string>& notices) {
  out.member("status", status);
  if (!reason.empty()) out.member("reason", reason);
  out.member("notices", notices);
}

void write_paths(JsonWriter& out, const Written& written) {
  const auto write = [&](std::string_view key, const std::vector<std::filesystem::path>& paths) {
    out.key(key).begin_list();
    for (const std::filesystem::path& path : paths) out.value(path.string());
    out.end();
  };
  write("files", written.files);
  if (!written.backups.empty()) write("backups", written.backups);
}

void write_run(JsonWriter& out, const netlist::Netlist& chip) {
  out.member("frames", chip.run->frames.size()).member("frames_lower_bound", chip.run->lower_bound);
  out.member("stops", chip.run->stops()).member("seconds", mixgraph::Rational(run_ms(chip) / 1000));
  write_loading(chip, "holds", "parked", out);
}

std::string paths_text(const Written& written) {
  std::string text;
  for (const auto& path : written.backups) {
    text += line("kept the earlier file as " + path.string());
  }
  for (const auto& path : written.files) text += line("wrote " + path.string());
  return text;
}

Exit exit_of(const mixgraph::Outcome& outcome) {
  if (outcome.is_solvable()) return Exit::done;
  return outcome.status == mixgraph::Status::undecided ? Exit::undecided : Exit::negative;
}

Answer answer_of(netlist::Netlist chip, const Written& written,
                 const std::vector<std::string>& notices, bool json) {
  if (!json) return {Exit::done, chip_text(chip) + paths_text(written)};
  std::vector<std::string>& all = chip.summary.notices;
  for (const std::string& notice : notices) {
    if (std::ranges::count(all, notice) == 0) all.push_back(notice);
  }
  const netlist::Margins margins = margins_of(chip, chip.technology.split_error);
  return {Exit::done, json_line([&](JsonWriter& out) {
            write_summary(chip, margins, out);
            write_verdict(out, verdict_on(chip, margins));
            if (chip.run) write_run(out, chip);
            if (is_routed(chip)) write_pumps(out, chip);
            write_paths(out, written);
          })};
}

Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors, bool json) {
  if (!json) return {exit, ""};
  return {exit, json_line([&](JsonWriter& out) {
            write_status(out, "error", errors[0].message, {});
            out.key("errors").begin_list();
            for (const Diagnostic& error : errors) {
              out.begin_object().member("file", error.file).member("line", error.line);
              out.member("column", error.column).member("message", error.message).end();
            }
            out.end();
          })};
}

}  // namespace synth
