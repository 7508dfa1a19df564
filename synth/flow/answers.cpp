#include "synth/flow/answers.h"

#include <functional>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/io/formats/summary.h"
#include "netlist/text/json.h"
#include "netlist/text/unicode.h"
#include "synth/flow/design.h"
#include "synth/flow/lay_out.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using mixgraph::Outcome;
using netlist::JsonWriter;

/// `members` writes into the object while it is open.
std::string json_line(const std::function<void(JsonWriter&)>& members) {
  return netlist::json_text([&](JsonWriter& out) {
           members(out.begin_object());
           out.end();
         }) +
         '\n';
}

/// A list with an object for each of `items`, which `members` fills.
template <class Items, class Members>
void write_objects(JsonWriter& out, std::string_view key, const Items& items,
                   const Members& members) {
  out.key(key).begin_list();
  for (const auto& item : items) {
    out.begin_object();
    members(item);
    out.end();
  }
  out.end();
}

void write_status(JsonWriter& out, std::string_view status, const std::string& reason,
                  const std::vector<std::string>& notices) {
  out.member("status", status);
  if (!reason.empty()) out.member("reason", reason);
  out.member("notices", notices);
}

void write_status(JsonWriter& out, const Outcome& outcome,
                  const std::vector<std::string>& notices) {
  write_status(out, netlist::name_of(outcome.status), outcome.reason, notices);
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

void write_run(JsonWriter& out, const netlist::Netlist& chip, const netlist::Bench& bench) {
  out.member("frames", chip.run().frames.size())
      .member("frames_lower_bound", chip.run().lower_bound);
  out.member("stops", chip.run().stops())
      .member("seconds", mixgraph::Rational(chip.run().playing_ms(chip.board()) / 1000));
  write_loading(chip, "holds", "parked", out);
  out.key("loads_ul").begin_list();
  for (const netlist::ReservoirUse& use : bench.reservoirs) out.value(use.load_ul);
  out.end().key("refills_ul").begin_list();
  for (const netlist::ReservoirUse& use : bench.reservoirs) {
    out.value(use.load_ul ? std::optional(use.refills_ul) : std::nullopt);
  }
  out.end().key("steps").begin_list();
  for (const netlist::Step& step : checklist(chip, bench)) out.value(step.text);
  out.end();
}

void write_review(JsonWriter& out, const Review& review) {
  write_status(out, status_of(review),
               review.faults.empty() ? "" : short_sentence(review.faults[0]), review.notices);
  write_objects(out, "faults", review.faults, [&](const netlist::Fault& fault) {
    out.member("id", fault.id).member("message", fault.message).member("rule", fault.rule);
    if (fault.place) out.key("place").tuple(fault.place->x, fault.place->y);
  });
  if (review.figures && review.figures->run) write_judgement(*review.chip, *review.figures, out);
}

void write_comparison(JsonWriter& out, const Comparison& comparison) {
  write_status(out, comparison.verdict(), comparison.notices);
  write_objects(out, "results", comparison.contenders, [&](const Contender& contender) {
    out.member("algorithm", contender.algorithm).member("status", contender.status());
    if (!contender.outcome.reason.empty()) out.member("reason", contender.outcome.reason);
    for (std::size_t c = 0; const mixgraph::Rational& figure : contender.figures()) {
      out.member(figure_keys[c++], netlist::JsonNumber{mixgraph::decimal_text(figure, 9)});
    }
    if (contender.has_solved()) {
      out.member("share_holding", contender.share_holding).member("fails", contender.fails);
      out.member("rounding", contender.rounding);
    }
    out.member("out_of_budget", contender.outcome.out_of_budget);
  });
}

void write_counts(JsonWriter& out, const mixgraph::Counts& counts) {
  out.member("mixers", counts.mixers)
      .member("waste", counts.waste)
      .member("reactant", counts.reactant);
  out.member("depth", counts.depth).member("components", counts.components);
}

}  // namespace

std::vector<GraphFault> graph_faults(const Spec& spec, const Outcome& outcome) {
  std::vector<GraphFault> faults;
  if (!spec.graph) return faults;
  for (const mixgraph::Fault& fault : outcome.faults) {
    const Diagnostic& place = fault.node ? spec.graph->places.at(*fault.node) : spec.graph->place;
    faults.push_back({place, name_at_fault(*spec.graph, fault)});
    faults.back().message = fault.message;
  }
  return faults;
}

std::string_view status_of(const Review& review) {
  return review.faults.empty() ? "valid" : "invalid";
}

std::string short_sentence(const netlist::Fault& fault) {
  constexpr std::size_t most_characters = 400;
  return netlist::shortened(sentence_of(fault), most_characters);
}

std::string chip_json(const netlist::Netlist& chip, const netlist::Figures& figures,
                      const Written& written, const std::vector<std::string>& notices) {
  return json_line([&](JsonWriter& out) {
    write_summary(chip, figures, out, notices);
    write_judgement(chip, figures, out);
    if (figures.run) write_run(out, chip, *figures.run);
    write_paths(out, written);
  });
}

std::string outcome_json(const Outcome& outcome, const Spec& spec) {
  const std::vector<GraphFault> faults = graph_faults(spec, outcome);
  return json_line([&](JsonWriter& out) {
    write_status(out, outcome, spec.notices);
    write_tables(spec.tables, out);
    if (faults.empty()) return;
    write_objects(out, "faults", faults, [&](const GraphFault& fault) {
      out.member("id", fault.id).member("message", fault.message).member("rule", "job");
      out.member("line", fault.line).member("column", fault.column);
    });
  });
}

std::string undecided_json(const std::string& reason) {
  return json_line([&](JsonWriter& out) { write_status(out, "undecided", reason, {}); });
}

std::string errors_json(const std::vector<Diagnostic>& errors) {
  return json_line([&](JsonWriter& out) {
    write_status(out, "error", errors[0].message, {});
    write_objects(out, "errors", errors, [&](const Diagnostic& error) {
      out.member("file", error.file).member("line", error.line);
      out.member("column", error.column).member("message", error.message);
    });
  });
}

std::string review_json(const Review& review, const netlist::Accuracy* accuracy) {
  return json_line([&](JsonWriter& out) {
    write_review(out, review);
    if (accuracy != nullptr) write_ranges(*review.chip, *accuracy, out);
  });
}

std::string export_json(const Review& review) {
  return json_line([&](JsonWriter& out) {
    write_review(out, review);
    if (review.figures && review.figures->run) write_run(out, *review.chip, *review.figures->run);
    write_paths(out, review.written);
  });
}

std::string played_json(const Played& played) {
  return json_line([&](JsonWriter& out) {
    write_status(out, played.reason.empty() ? "played" : "halted", played.reason, {});
    out.member("frames", played.frames).member("from", played.next_frame);
  });
}

std::string retiming_json(const Retimed& retimed) {
  const Review& review = retimed.review;
  return json_line([&](JsonWriter& out) {
    write_review(out, review);
    out.member("added_um", retimed.added_um).member("run_ms", review.figures->totals->run_ms);
    write_objects(out, "lengthened", retimed.lengthened, [&](const Lengthening& one) {
      out.member("id", one.channel)
          .member("added_um", one.added_um)
          .member("length", one.length_um);
      if (one.width_um) out.member("width", one.width_um);
    });
    write_paths(out, review.written);
  });
}

std::string simulation_json(const netlist::Netlist& chip, const netlist::Simulation& run,
                            const std::vector<std::string>& notices) {
  const bool fails = run.holds == false;
  const std::string_view status = fails ? "fails" : run.holds ? "holds" : "unjudged";
  return json_line([&](JsonWriter& out) {
    write_status(out, status, fails ? run_text(chip, run) : "", notices);
    write_simulation(chip, run, out);
  });
}

std::string choices_json(const Choices& choices, const Spec& spec, const Written& written) {
  return json_line([&](JsonWriter& out) {
    std::vector<std::string> notices = spec.notices;
    notices.insert(notices.end(), choices.notices.begin(), choices.notices.end());
    write_status(out, choices.outcome, notices);
    write_objects(out, "choices", choices.choices, [&](const Choice& choice) {
      write_counts(out, choice.counts);
      if (choice.frames) out.member("frames", *choice.frames);
      out.member("worst_error", choice.worst_error).member("share_holding", choice.share_holding);
      out.member("grade", name_of(choice.grade)).member("stock_ul", choice.stock_ul);
      out.member("undiluted_ul", choice.undiluted_ul)
          .member("prediluted", !choice.predilutions.empty());
      out.key("spec").raw(replaced(choice.spec, "\n", ""));
    });
    write_paths(out, written);
  });
}

std::string comparison_json(const Comparison& comparison) {
  return json_line([&](JsonWriter& out) { write_comparison(out, comparison); });
}

std::string comparisons_json(const std::vector<Comparison>& comparisons) {
  return json_line([&](JsonWriter& out) {
    write_status(out, verdict_on(comparisons), {});
    write_objects(out, "specs", comparisons, [&](const Comparison& comparison) {
      write_comparison(out.member("name", comparison.name), comparison);
    });
    write_objects(out, "totals", totals_of(comparisons), [&](const Total& total) {
      out.member("algorithm", total.algorithm).member("solved", total.solved);
      write_counts(out, total.counts);
      out.member("failing", total.failing).member("out_of_budget", total.out_of_budget);
      out.member("seconds", mixgraph::fraction(total.milliseconds, 1000)).key("auto");
      if (total.of_auto) write_counts(out.begin_object(), *total.of_auto);
      total.of_auto ? out.end() : out.value(nullptr);
    });
  });
}

}  // namespace synth
