#include "synth/flow/answers.h"

#include <algorithm>
#include <functional>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/frames.h"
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
using mixgraph::Rational;

using netlist::JsonWriter;

/// `members` writes into the object while it is open.
std::string json_line(const std::function<void(JsonWriter&)>& members) {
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
  out.key("faults").begin_list();
  for (const netlist::Fault& fault : review.faults) {
    out.begin_object().member("id", fault.id).member("message", fault.message);
    out.member("rule", fault.rule);
    if (fault.place) out.key("place").tuple(fault.place->x, fault.place->y);
    out.end();
  }
  out.end();
}

void write_contender(JsonWriter& out, const Contender& contender) {
  out.begin_object().member("algorithm", contender.algorithm);
  out.member("status", contender.outcome ? netlist::name_of(contender.outcome->status) : "error");
  if (!reason_of(contender).empty()) out.member("reason", reason_of(contender));
  const std::vector<Rational> figures = figures_of(contender);
  for (std::size_t c = 0; c < figures.size(); ++c) {
    out.member(figure_keys[c], netlist::JsonNumber{mixgraph::decimal_text(figures[c], 9)});
  }
  if (!figures.empty()) {
    out.member("share_holding", contender.share_holding).member("fails", contender.fails);
    out.member("rounding", contender.rounding);
  }
  out.member("out_of_budget", contender.is_out_of_budget()).end();
}

void write_comparison(JsonWriter& out, const Comparison& comparison) {
  const Outcome verdict = comparison.verdict();
  write_status(out, netlist::name_of(verdict.status), verdict.reason, comparison.notices);
  out.key("results").begin_list();
  for (const Contender& contender : comparison.contenders) write_contender(out, contender);
  out.end();
}

void write_counts(JsonWriter& out, const mixgraph::Counts& counts) {
  out.member("mixers", counts.mixers)
      .member("waste", counts.waste)
      .member("reactant", counts.reactant);
  out.member("depth", counts.depth).member("components", counts.components);
}

}  // namespace

std::vector<Diagnostic> graph_faults(const Spec& spec, const Outcome& outcome) {
  std::vector<Diagnostic> faults;
  if (!spec.graph) return faults;
  for (const mixgraph::Fault& fault : outcome.faults) {
    faults.push_back(fault.node ? spec.graph->places.at(*fault.node) : spec.graph->place);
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

std::vector<Rational> figures_of(const Contender& contender) {
  if (!contender.outcome || !contender.outcome->is_solvable()) return {};
  const mixgraph::Counts& counts = contender.outcome->counts;
  return {counts.mixers,
          counts.waste,
          counts.reactant,
          counts.depth,
          counts.components,
          contender.worst_error,
          mixgraph::fraction(contender.milliseconds, 1000)};
}

const std::string& reason_of(const Contender& contender) {
  return contender.outcome ? contender.outcome->reason : contender.refusal;
}

Outcome verdict_on(const std::vector<Comparison>& comparisons) {
  for (const Comparison& comparison : comparisons) {
    Outcome own = comparison.verdict();
    own.reason = comparison.name + ": " + own.reason;
    if (!own.is_solvable()) return own;
  }
  Outcome all;
  all.status = mixgraph::Status::feasible;
  return all;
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
  const std::vector<Diagnostic> faults = graph_faults(spec, outcome);
  return json_line([&](JsonWriter& out) {
    write_status(out, netlist::name_of(outcome.status), outcome.reason, spec.notices);
    write_tables(spec.tables, out);
    if (faults.empty()) return;
    out.key("faults").begin_list();
    for (std::size_t f = 0; f < faults.size(); ++f) {
      out.begin_object()
          .member("id", name_at_fault(*spec.graph, outcome.faults[f]))
          .member("message", faults[f].message);
      out.member("rule", "job").member("line", faults[f].line);
      out.member("column", faults[f].column).end();
    }
    out.end();
  });
}

std::string errors_json(const std::vector<Diagnostic>& errors) {
  return json_line([&](JsonWriter& out) {
    write_status(out, "error", errors[0].message, {});
    out.key("errors").begin_list();
    for (const Diagnostic& error : errors) {
      out.begin_object().member("file", error.file).member("line", error.line);
      out.member("column", error.column).member("message", error.message).end();
    }
    out.end();
  });
}

std::string review_json(const Review& review, const netlist::Accuracy* accuracy) {
  return json_line([&](JsonWriter& out) {
    write_review(out, review);
    if (review.figures && review.figures->run) write_judgement(*review.chip, *review.figures, out);
    if (accuracy != nullptr) write_ranges(*review.chip, *accuracy, out);
  });
}

std::string export_json(const Review& review) {
  return json_line([&](JsonWriter& out) {
    write_review(out, review);
    if (review.figures && review.figures->run) {
      write_judgement(*review.chip, *review.figures, out);
      write_run(out, *review.chip, *review.figures->run);
    }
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
  netlist::Length added = 0;
  for (const Lengthening& one : retimed.lengthened) added += one.added_um;
  return json_line([&](JsonWriter& out) {
    write_review(out, review);
    out.member("added_um", added)
        .member("run_ms", review.figures->totals->run_ms)
        .key("lengthened")
        .begin_list();
    for (const Lengthening& one : retimed.lengthened) {
      out.begin_object().member("id", one.channel).member("added_um", one.added_um);
      out.member("length", one.length_um);
      if (one.width_um) out.member("width", one.width_um);
      out.end();
    }
    write_paths(out.end(), review.written);
  });
}

std::string simulation_json(const netlist::Netlist& chip, const netlist::Simulation& run,
                            const std::vector<std::string>& notices) {
  const bool fails = run.holds == false;
  return json_line([&](JsonWriter& out) {
    write_status(out,
                 fails       ? "fails"
                 : run.holds ? "holds"
                             : "unjudged",
                 fails ? run_text(chip, run) : "", notices);
    write_simulation(chip, run, out);
  });
}

std::string choices_json(const Choices& choices, const Spec& spec, const Written& written) {
  return json_line([&](JsonWriter& out) {
    std::vector<std::string> notices = spec.notices;
    notices.insert(notices.end(), choices.notices.begin(), choices.notices.end());
    write_status(out, netlist::name_of(choices.outcome.status), choices.outcome.reason, notices);
    out.key("choices").begin_list();
    for (const Choice& choice : choices.choices) {
      write_counts(out.begin_object(), choice.counts);
      if (choice.frames) out.member("frames", *choice.frames);
      out.member("worst_error", choice.worst_error).member("share_holding", choice.share_holding);
      out.member("grade", name_of(choice.grade)).member("stock_ul", choice.stock_ul);
      out.member("undiluted_ul", choice.undiluted_ul)
          .member("prediluted", !choice.predilutions.empty());
      out.key("spec").raw(replaced(choice.spec, "\n", "")).end();
    }
    write_paths(out.end(), written);
  });
}

std::string comparison_json(const Comparison& comparison) {
  return json_line([&](JsonWriter& out) { write_comparison(out, comparison); });
}

std::string comparisons_json(const std::vector<Comparison>& comparisons) {
  return json_line([&](JsonWriter& out) {
    const Outcome verdict = verdict_on(comparisons);
    write_status(out, netlist::name_of(verdict.status), verdict.reason, {});
    out.key("specs").begin_list();
    for (const Comparison& comparison : comparisons) {
      write_comparison(out.begin_object().member("name", comparison.name), comparison);
      out.end();
    }
    out.end().key("totals").begin_list();
    for (const Total& total : totals_of(comparisons)) {
      write_counts(
          out.begin_object().member("algorithm", total.algorithm).member("solved", total.solved),
          total.counts);
      out.member("failing", total.failing).member("out_of_budget", total.out_of_budget);
      out.member("seconds", mixgraph::fraction(total.milliseconds, 1000)).key("auto");
      if (total.of_auto) write_counts(out.begin_object(), *total.of_auto);
      (total.of_auto ? out.end() : out.value(nullptr)).end();
    }
    out.end();
  });
}

}  // namespace synth
