// The module mixsynth._core: the library's calls, with their answers as JSON. The package around it
// only translates.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <future>
#include <sstream>

#include "mixgraph/synthesize.h"
#include "netlist/figures/figures.h"
#include "netlist/io/writers.h"
#include "netlist/route.h"
#include "synth/cli/program.h"
#include "synth/flow/answers.h"
#include "synth/flow/design.h"
#include "synth/quantity/quantity.h"
#include "synth/spec/rewrite.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

namespace py = pybind11;
using netlist::Netlist;
using Text = std::optional<std::string>;

/// How long Ctrl-C, or the time limit, may go unnoticed.
constexpr std::chrono::milliseconds patience(20);

/// A chip that Python holds never changes, so its figures are worked out once.
struct Chip {
  Netlist netlist;
  std::shared_ptr<const netlist::Figures> figures;
};

std::size_t read_choice(const std::string& name, const std::string& text, const Words& choices) {
  return read_argument(name, text, [&](const Node& node) { return choice(node, name, choices); });
}

std::optional<Rational> read_share(const std::string& name, const Text& text) {
  if (!text) return std::nullopt;
  return read_argument(name, *text, [&](const Node& node) { return read_percentage(node, name); });
}

std::optional<netlist::Board> board_of(const Text& name) {
  return name ? std::optional(read_board(*name)) : std::nullopt;
}

struct Work {
  std::string effort = "default";
  unsigned threads = 0;
  std::optional<double> time_limit = std::nullopt;

  /// Runs `job` on a thread of its own and without the GIL, while this one looks out for signals.
  template <class Job>
  auto run(const Job& job) const {
    std::atomic<bool> stop = time_limit && *time_limit <= 0;
    const mixgraph::Control control{
        static_cast<mixgraph::Effort>(read_choice("effort", effort, {"fast", "default", "max"})),
        threads, &stop};
    const auto start = std::chrono::steady_clock::now();
    auto result = std::async(std::launch::async, [&] { return job(control); });
    const auto ends_soon = [&] {
      const py::gil_scoped_release released;
      return result.wait_for(patience) == std::future_status::ready;
    };
    while (!ends_soon()) {
      if (time_limit &&
          std::chrono::steady_clock::now() - start >= std::chrono::duration<double>(*time_limit)) {
        stop = true;
      }
      if (PyErr_CheckSignals() == 0) continue;
      stop = true;
      {
        const py::gil_scoped_release released;
        result.wait();
      }
      throw py::error_already_set();
    }
    return result.get();
  }
};

/// For a call that has no effort to choose.
template <class Job>
auto unlocked(const Job& job) {
  return Work().run([&](const mixgraph::Control&) { return job(); });
}

/// From `text` if there is any, and else from the file.
Spec spec_of(const std::string& path, const Text& text, const Text& board, const Text& split_error,
             const Text& dispense_error, bool ideal, const Text& minimize) {
  return unlocked([&] {
    SpecOverrides overrides{.split_error = read_share("split_error", split_error),
                            .board = board_of(board),
                            .dispense_error = read_share("dispense_error", dispense_error),
                            .ideal = ideal,
                            .board_name = board.value_or("")};
    if (minimize) overrides.minimize = read_argument("minimize", *minimize, read_costs);
    return text ? parse_spec(*text, path, overrides) : read_spec(path, overrides);
  });
}

Destination destination_of(const std::string& folder, const std::vector<std::string>& formats,
                           const Text& shrinkage) {
  Destination destination{folder, formats, {read_share("shrinkage", shrinkage).value_or(0)}};
  Words known = netlist::format_names();
  known.insert(known.end(), {"all", "default"});
  for (std::string& format : destination.formats) {
    format = known[read_choice("format", format, known)];
  }
  return destination;
}

/// The chip and its notices; or else nothing, and the answer.
py::tuple synthesize(const Spec& spec, const std::string& algorithm, bool route, const Work& work) {
  const Words names = mixgraph::algorithm_names();
  const DesignOptions options{std::string(names[read_choice("algorithm", algorithm, names)]),
                              route};
  Design design = work.run(
      [&](const mixgraph::Control& control) { return design_chip(spec, control, options); });
  if (!design.chip) return py::make_tuple(py::none(), outcome_json(design.outcome, spec));
  std::vector<std::string> notices = design.chip->summary.notices;
  notices.insert(notices.end(), design.advice.begin(), design.advice.end());
  return py::make_tuple(Chip{std::move(*design.chip), design.figures}, notices);
}

std::string compare(const std::vector<Spec>& specs, const Work& work) {
  return work.run([&](const mixgraph::Control& control) {
    std::vector<Comparison> comparisons;
    comparisons.reserve(specs.size());
    for (const Spec& spec : specs) comparisons.push_back(compare_algorithms(spec, control));
    return comparisons_json(comparisons);
  });
}

Chip load(const std::string& path) {
  return Work().run([&](const mixgraph::Control& control) {
    Netlist chip = read_chip(path);
    if (chip.is<netlist::OnBoard>()) plan_and_check_run(chip, control);
    auto figures = std::make_shared<netlist::Figures>(figures_of(chip));
    return Chip{std::move(chip), std::move(figures)};
  });
}

std::string verify(const std::string& path, const Spec* spec, const Text& frames,
                   const Text& routes) {
  return unlocked([&] {
    Review review = spec != nullptr ? verify_netlist(path, *spec, routes)
                                    : verify_netlist(path, Routes(routes));
    if (frames) review = verify_frames(*frames, std::move(review));
    return review_json(review);
  });
}

/// The chip if it has no fault, and the answer.
py::tuple reviewed(Review review) {
  if (!review.faults.empty()) return py::make_tuple(py::none(), review_json(review));
  const std::string answer = export_json(review);
  return py::make_tuple(Chip{std::move(*review.chip), review.figures}, answer);
}

std::string simulate(const Chip& chip, std::optional<std::int64_t> cycles,
                     std::optional<double> period_ms, double drag, const std::string& law,
                     const Text& scatter, std::uint64_t seed, const Text& routes) {
  return Work().run([&](const mixgraph::Control& control) {
    const netlist::SimulateOptions options{
        cycles,
        period_ms,
        drag,
        static_cast<netlist::DragLaw>(read_choice("law", law, {"volume", "ends"})),
        read_share("scatter", scatter).value_or(0).get_d(),
        seed,
        control.stop};
    Netlist drawn = chip.netlist;
    const auto notices = routes ? take_routes(*routes, drawn) : std::vector<std::string>();
    return simulation_json(drawn, netlist::simulate(drawn, options), notices);
  });
}

std::string text_of(const Chip& chip, std::string_view format) {
  return unlocked([&] {
    std::ostringstream text;
    std::ranges::find(netlist::writers(), format, &netlist::Writer::format)
        ->files(chip.netlist, *chip.figures)[0](text);
    return text.str();
  });
}

/// Raises the package's own exceptions, which take their messages from JSON as other answers do.
void translate(std::exception_ptr thrown) {
  const auto raise = [](const char* kind, const std::vector<Diagnostic>& errors) {
    const py::object type = py::module_::import("mixsynth._errors").attr(kind);
    PyErr_SetObject(type.ptr(), type.attr("from_json")(errors_json(errors)).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const BadInput& bad) {
    raise("BadInput", bad.errors());
  } catch (const std::invalid_argument& misuse) {
    raise("BadInput", BadInput("", misuse.what()).errors());
  } catch (const netlist::RoutingStopped& stop) {
    PyErr_SetString(py::module_::import("mixsynth._errors").attr("Undecided").ptr(), stop.what());
  } catch (const WriteError& error) {
    PyErr_SetObject(PyExc_OSError,
                    py::bytes(error.what()).attr("decode")("utf-8", "replace").ptr());
  }
}

std::string ranges(const Chip& chip, const Text& split_error, const Text& dispense_error) {
  return unlocked([&] {
    const mixgraph::DeviceErrors& own = chip.figures->errors;
    const netlist::Accuracy accuracy = accuracy_of(
        chip.netlist, {read_share("split_error", split_error).value_or(own.split),
                       read_share("dispense_error", dispense_error).value_or(own.dispense)});
    return review_json({chip.netlist.name, {}, {}, chip.netlist}, &accuracy);
  });
}

/// The attendant's two functions are Python's. Ctrl-C, or an exception in either, halts the run,
/// and comes back beside the answer and the last steps.
py::tuple play(const std::string& frames, const std::string& port, std::size_t first_frame,
               const py::object& serve, const py::object& watch) {
  py::object raised = py::none();
  const auto ask = [&](const py::object& function, const auto&... arguments) {
    const py::gil_scoped_acquire acquired;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      return !function(arguments...).is(py::bool_(false));
    } catch (const py::error_already_set& error) {
      raised = error.value();
      return false;
    }
  };
  const Attendant attendant{
      [&](const std::vector<std::string>& steps) { return ask(serve, steps); },
      [&](std::size_t frame, std::size_t all) { return ask(watch, frame, all); }};
  const Played played = [&] {
    const py::gil_scoped_release released;
    return play_frames(frames, port, attendant, first_frame);
  }();
  return py::make_tuple(played_json(played), played.last_steps, raised);
}

void bind_chip(py::module_& module) {
  py::class_<Chip>(module, "Chip")
      .def_property_readonly("name", [](const Chip& chip) { return chip.netlist.name; })
      .def("answer",
           [](const Chip& chip, const std::vector<std::string>& notices) {
             return unlocked([&] { return chip_json(chip.netlist, *chip.figures, {}, notices); });
           })
      .def("text", text_of)
      .def("simulate", simulate)
      .def("ranges", ranges)
      .def("write", [](const Chip& chip, const Destination& destination) {
        return unlocked([&] {
          Written written = write_files(chip.netlist, destination);
          return export_json(
              {chip.netlist.name, {}, written.notices, chip.netlist, written, chip.figures});
        });
      });
}

void bind_commands(py::module_& module) {
  module.def("synth", synthesize).def("compare", compare).def("load", load).def("verify", verify);
  module.def("play", play);
  module.def("choices", [](const Spec& spec, const std::string& folder,
                           const std::vector<std::string>& formats, const Work& work) {
    for (const std::string& format : formats) read_choice("format", format, {"html", "spec"});
    return work.run([&](const mixgraph::Control& control) {
      const Choices found = find_choices(spec, control);
      return choices_json(found, spec, write_choices(found, spec, {folder, formats}));
    });
  });
  module.def("check", [](const Spec& spec, bool route, const Work& work) {
    return work.run([&](const mixgraph::Control& control) {
      return outcome_json(check_spec(spec, control, {"auto", route}), spec);
    });
  });
  module.def("route", [](const std::string& path, const Destination& destination,
                         const Text& technology, const Work& work) {
    return reviewed(work.run([&](const mixgraph::Control& control) {
      return route_netlist(path, destination, control, technology);
    }));
  });
  module.def("export", [](const std::string& path, const Destination& destination,
                          const Text& technology, const Text& board, const Work& work) {
    return reviewed(work.run([&](const mixgraph::Control& control) {
      return export_netlist(path, destination, technology, control, board_of(board));
    }));
  });
  module.def("retime", [](const std::string& path, const std::string& folder, const Text& routes) {
    return unlocked([&] {
      const Retimed retimed = retime_netlist(path, {folder}, routes);
      return retimed.review.faults.empty() ? retiming_json(retimed) : review_json(retimed.review);
    });
  });
  module.def("main", [](const std::vector<std::string>& arguments) {
    std::vector<const char*> pointers(arguments.size());
    std::ranges::transform(arguments, pointers.begin(),
                           [](const std::string& one) { return one.c_str(); });
    return run_program(static_cast<int>(pointers.size()), pointers.data());
  });
}

}  // namespace
}  // namespace synth

PYBIND11_MODULE(_core, module) {
  namespace py = pybind11;
  module.attr("version") = netlist::version();
  py::register_local_exception_translator(synth::translate);
  py::class_<synth::Work>(module, "Work")
      .def(py::init<std::string, unsigned, std::optional<double>>());
  py::class_<synth::Spec>(module, "Spec").def(py::init(&synth::spec_of));
  py::class_<synth::Destination>(module, "Destination").def(py::init(&synth::destination_of));
  synth::bind_chip(module);
  synth::bind_commands(module);
}
