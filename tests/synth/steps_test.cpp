// Targets that are made from other targets.
#include <fmt/core.h>

#include <map>

#include "mixgraph/margins/likely.h"
#include "synth/solve/solve.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

using Amounts = std::map<std::string, Rational>;

/// Replays a graph against recipes in parts. It knows nothing of `Problem::steps`.
struct Bench {
  std::map<std::string, std::map<std::string, int>> recipes;
  Rational tolerance;
  MixingGraph graph = {};
  std::vector<Fluid> fluids = {};

  [[nodiscard]] Amounts asked(const std::string& name) const {
    if (!recipes.contains(name)) return {{name, 1}};
    int total = 0;
    for (const auto& [part, count] : recipes.at(name)) total += count;
    Amounts sum;
    for (const auto& [part, count] : recipes.at(name)) {
      for (const auto& [fluid, share] : asked(part)) sum[fluid] += share * count / total;
    }
    return sum;
  }

  [[nodiscard]] Amounts held(NodeId id) const {
    const Node& node = graph.nodes[id];
    if (node.kind == Kind::dispenser) return {{fluids[node.label].name, 1}};
    Amounts sum;
    for (const NodeId source : node.from) {
      for (const auto& [fluid, share] : held(source)) sum[fluid] += share / 2;
    }
    return sum;
  }

  [[nodiscard]] bool is_mixed_from_parts(NodeId id, const std::string& name) const {
    const Node& node = graph.nodes[id];
    return std::ranges::any_of(recipes.at(name),
                               [&](const auto& part) { return is(id, part.first); }) ||
           (node.kind == Kind::mixer && is_mixed_from_parts(node.from[0], name) &&
            is_mixed_from_parts(node.from[1], name));
  }

  [[nodiscard]] bool is(NodeId id, const std::string& name) const {
    Amounts has = held(id);
    for (const auto& [fluid, share] : asked(name)) {
      if (fluid != "water" && abs(has[fluid] - share) > tolerance * share) return false;
      has.erase(fluid);
    }
    return has.empty() && (!recipes.contains(name) || is_mixed_from_parts(id, name));
  }

  /// Those whose names start with "s" are not collected.
  [[nodiscard]] std::string spec(const std::string& more) const {
    std::string text = fmt::format("job: blend\nbuffer: water\ntolerance: {}%\n{}\ntargets:\n",
                                   plain_text(tolerance * 100), more);
    for (const auto& [name, parts] : recipes) {
      text += fmt::format("  - {{name: {}, droplets: {}, parts: {{", name, name[0] == 's' ? 0 : 1);
      for (const auto& [part, count] : parts) text += fmt::format("{}: {}, ", part, count);
      text += "}}\n";
    }
    return text;
  }

  Outcome made(const std::string& more, std::string_view algorithm = "auto") {
    const std::string text = spec(more);
    INFO(text);
    const synth::Spec read = synth::parse_spec(text);
    Outcome outcome = synth::solve(read, fast, algorithm);
    REQUIRE_MESSAGE(outcome.has_graph(), outcome.reason);
    graph = outcome.graph;
    fluids = read.problem.fluids;
    for (const Node& node : graph.nodes) {
      if (node.kind == Kind::reservoir) {
        CHECK(is(node.from[0], read.problem.targets[node.label].name));
      }
    }
    CHECK(synth::evaluate(graph, read).faults.empty());
    return outcome;
  }
};

const std::string assay = R"(job: blend
ideal: true
stocks: [{name: bsa, concentration: 2 mg/mL}, {name: dye}]
buffer: pbs
targets:
  - {name: s1, concentrations: {bsa: 1 mg/mL}, droplets: 0}
  - {name: assay, parts: {s1: 1, dye: 1}}
)";

Outcome evaluated(const std::string& text) {
  const synth::Spec spec = synth::parse_spec(text);
  return synth::evaluate(spec.graph->graph, spec);
}

}  // namespace

TEST_CASE("random recipes are mixed from finished steps, in any order of listing") {
  Random random(1);
  for (int round = 0; round < 12; ++round) {
    Bench bench{{}, Rational(1, 20)};
    std::vector<std::string> known = {"a", "b", "water"};
    for (const std::string name : {"s1", "t2", "s3", "r4"}) {
      auto& recipe = bench.recipes[name];
      recipe[known.back()] = 1 + random.below(3);
      recipe[known[random.below(known.size() - 1)]] = 1 + random.below(4);
      if (random.percent(50)) recipe[name == "r4" ? "dye" : "water"] = 1 + random.below(4);
      known.push_back(name);
    }
    const Outcome ours = bench.made("ideal: true");
    CHECK(ours.counts.components <= bench.made("ideal: true", "min-mix").counts.components);
  }
}

TEST_CASE("steps are kept under every demand") {
  Bench bench{{{"s1", {{"a", 1}, {"water", 2}}},
               {"t2", {{"s1", 1}, {"water", 2}}},
               {"u1", {{"s1", 1}, {"dye", 2}}},
               {"u2", {{"t2", 1}, {"dye", 2}}}},
              Rational(1, 20)};
  const Outcome smallest = bench.made("ideal: true");
  CHECK(is_surely_likely(bench.made("").graph, synth::parse_spec(bench.spec("")).problem) == true);
  bench.made("ideal: true\nsplit_error: 1%");
  CHECK(bench.made("ideal: true\nminimize: depth").counts.depth <= smallest.counts.depth);
  CHECK(bench.made("ideal: true\nlimits: {depth: 18}").counts.depth <= 18);
  bench.made("ideal: true\nreplicates: 6");
  bench.made("ideal: true\nreplicates: 3\ntechnology: {chip: {layers: 1}}");
}

TEST_CASE("a twofold series with a dye in each well wastes only what it must") {
  Bench bench{{{"s1", {{"a", 1}, {"water", 1}}}}, 0};
  for (int i = 1; i <= 6; ++i) {
    if (i > 1) {
      bench.recipes[fmt::format("s{}", i)] = {{fmt::format("s{}", i - 1), 1}, {"water", 1}};
    }
    bench.recipes[fmt::format("w{}", i)] = {{fmt::format("s{}", i), 1}, {"dye", 1}};
  }
  CHECK(bench.made("").counts.mixers == 12);
}

TEST_CASE("a graph with the right contents in the wrong order is invalid") {
  const auto with = [](const std::string& mixers) {
    return evaluated(assay + "graph: {mixers: {" + mixers + "}, targets: {assay: z}}");
  };
  CHECK(with("x: [bsa, pbs], z: [x, dye]").status == Status::optimal);
  const Outcome early = with("x: [bsa, dye], y: [pbs, dye], z: [x, y]");
  CHECK(early.status == Status::invalid);
  CHECK(has(early.reason, "finished droplet of s1"));
}

TEST_CASE("a step must be within its own tolerance, and cannot be passed by") {
  const std::string weak = R"(job: blend
buffer: pbs
tolerance: 30%
targets:
  - {name: s1, parts: {bsa: 3, pbs: 2}, droplets: 0, tolerance: {}}
  - {name: assay, parts: {s1: 1, dye: 1}}
graph: {mixers: {x: [bsa, pbs], z: [x, dye]}, targets: {assay: z}})";
  const auto at = [&](const std::string& tolerance) {
    return evaluated(std::string(weak).replace(weak.find("{}"), 2, tolerance));
  };
  CHECK(at("20%").has_graph());
  CHECK(at("10%").status == Status::invalid);

  const Outcome passed = evaluated(R"(job: blend
targets:
  - {name: s1, parts: {a: 1, b: 1}, droplets: 0}
  - {name: t, parts: {s1: 2, a: 1, b: 1, c: 4}}
graph: {mixers: {x: [a, c], y: [b, c], z: [x, y]}, targets: {t: z}})");
  CHECK(has(passed.reason, "takes only 0"));
}

TEST_CASE("what is proved of steps is true, and nothing else is claimed") {
  const auto status = [](const std::string& text) {
    return synth::solve(synth::parse_spec(text), fast).status;
  };
  CHECK(status(assay) == Status::optimal);
  CHECK(status(assay + "limits: {mixers: 1}") == Status::impossible);
  const std::string thirds =
      "job: blend\ntargets: [{name: s, parts: {a: 1, b: 2}, droplets: 0, tolerance: 0}, {parts: "
      "{s: 3, c: 1}}]";
  CHECK(status(thirds) == Status::impossible);
  CHECK(synth::decide(synth::parse_spec(thirds), fast).status == Status::impossible);
  // In any order this takes one mixer, so only the order rules it out.
  const std::string deep = R"(job: blend
limits: {depth: 2}
targets:
  - {name: s, parts: {a: 3, b: 1}, droplets: 0}
  - {name: r, parts: {a: 1, b: 3}, droplets: 0}
  - {parts: {s: 1, r: 1}})";
  CHECK(!synth::solve(synth::parse_spec(deep), fast).has_graph());
  CHECK(!synth::decide(synth::parse_spec(deep), fast).is_solvable());
}

TEST_CASE("a series as a part gives a target for each point") {
  const Problem problem = synth::parse_spec(R"(job: blend
stocks: [{name: bsa, concentration: 8}]
targets:
  - {name: well, parts: {std: 1, dye: 3}}
  - {name: std, concentrations: {bsa: [4, 2, 1]}, droplets: 0}
  - {name: check, parts: {std_2: 1, buffer: 1}})")
                              .problem;
  REQUIRE(problem.targets.size() == 4);
  CHECK(problem.targets[2].name == "well_3");
  CHECK(problem.targets[2].ideal[0] == Rational(1, 32));
  CHECK(problem.steps[problem.targets[3].made_from.at(0).step].name == "std_2");
  CHECK(problem.fluids.size() == 3);
}

TEST_CASE("a stock is prediluted only as far as the buffer of its own step allows") {
  const synth::Spec spec = synth::parse_spec(R"(job: blend
ideal: true
stocks: [{name: bsa, concentration: 100, predilute: true}, {name: dye, predilute: true}]
targets:
  - {name: s1, concentrations: {bsa: 1}, droplets: 0}
  - {name: assay, parts: {s1: 15, dye: 1}})");
  CHECK(spec.blended[0].predilution == 100);
  CHECK(spec.blended[1].predilution == 1);
  CHECK(synth::solve(spec, fast).counts.mixers == 4);
}

TEST_CASE("steps that cannot be meant are refused at their place") {
  struct Case {
    std::string targets;
    int line;
    std::string says;
  };
  for (const Case& one : std::vector<Case>{
           {"- {name: one, parts: {two: 1, a: 1}}\n- {name: two, parts: {one: 1, b: 1}}", 5,
            "'one' is made from 'two'"},
           {"- {name: one, parts: {one: 1, a: 1}}", 4, "a target and of a fluid"},
           {"- {name: dye, parts: {a: 1, b: 1}}\n- {parts: {dye: 1, a: 1}}", 5,
            "a target and of a fluid"},
           {"- {name: s1, parts: {a: 1, b: 1}}\n- {parts: {S1: 1, a: 1}}", 5, "write 's1'"},
           {"- {name: s1, parts: {a: 1}, droplets: 0}\n- {parts: {b: 1}}", 4, "only a step"},
           {"- {name: s1, parts: {a: 1}, droplets: 0, volume: 1 uL}\n- {parts: {s1: 1}}", 4,
            "not collected"},
           {"- {name: s, concentrations: {dye: [1, 2]}}\n- {parts: {s_3: 1}}", 5, "s_1 to s_2"},
           {"- {name: s, parts: {a: 1}}\n- {parts: {s: 1}}\ntolerance: tightest\nsplit_error: "
            "1%\nlimits: {mixers: 9}",
            5, "tightest"}}) {
    const auto errors =
        errors_of("job: blend\nstocks: [{name: dye, concentration: 4}]\ntargets:\n" + one.targets);
    INFO(one.targets);
    REQUIRE(errors.size() == 1);
    CHECK(errors[0].line == one.line);
    CHECK(has(errors[0].message, one.says));
  }
  std::string chain = "job: blend\ntargets:\n- {name: s0, parts: {a: 1}}\n";
  for (int i = 1; i < 200; ++i) {
    chain += fmt::format("- {{name: s{}, parts: {{s{}: 1}}}}\n", i, i - 1);
  }
  CHECK(has(errors_of(chain).at(0).message, "limit of 100 steps"));
  CHECK(errors_of("job: blend\ntargets: [{name: dye, parts: {dye: 1}}, {parts: {dye: 1, a: 1}}]")
            .empty());
}
