#include "netlist/reading/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

#include "netlist/formats/text.h"

namespace netlist {
namespace {

using Index = std::unordered_map<std::string, std::uint32_t>;

Point read_point(const JsonValue& value) {
  return {value.list(2)[0].whole(), value.items[1].whole()};
}

Rational read_amount(const JsonValue& value, bool may_be_zero) {
  Rational amount = value.number();
  if (amount < 0 || (amount == 0 && !may_be_zero) || amount > 1'000'000) {
    value.refuse(may_be_zero ? "from 0 to 10^6" : "above 0 and at most 10^6");
  }
  return amount;
}

/// Keys may stand in any order, and the version decides how the rest is read. So one pass reads the
/// header and another the components and channels, with a third if the channels stand first.
class Reader {
 public:
  NetlistFile run(std::string_view text) {
    const auto is_bulk = [](const JsonValue& item) {
      return item.key == "components" || item.key == "channels";
    };
    bool channels_first = false;
    std::size_t components = 0;
    const JsonValue root = parse_json(text, [&](const JsonValue& item) {
      if (item.key == "channels") channels_first |= components == 0;
      if (item.key == "components" && item.type == JsonValue::Type::object) {
        ++components;
        chip_.in_shares |= item.find("shares") != nullptr;
      }
      return is_bulk(item);
    });
    read_header(root);
    chip_.components.reserve(components);
    parse_json(text, [&](const JsonValue& item) {
      if (item.key == "components") read_component(item);
      if (item.key == "channels" && !channels_first) read_channel(item);
      return true;
    });
    if (channels_first) {
      parse_json(text, [&](const JsonValue& item) {
        if (item.key == "channels") read_channel(item);
        return true;
      });
    }
    return std::move(file_);
  }

 private:
  void fault(const std::string& id, std::string message) {
    file_.faults.push_back({id, std::move(message)});
  }

  void read_header(const JsonValue& root) {
    const JsonValue* format = root.find("format");
    if (format == nullptr || format->text != "mixsynth-netlist") {
      throw ReadError((format == nullptr ? root : *format).span.offset,
                      R"(this is not a mixsynth netlist: its "format" must be "mixsynth-netlist")");
    }
    const JsonValue& version = root.at("version");
    if (version.whole() != 1) {
      throw ReadError(
          version.span.offset,
          fmt::format("this netlist is of version {}, and this mixsynth reads version 1{}",
                      version.whole(), version.whole() > 1 ? "; use a newer mixsynth" : ""));
    }
    chip_.name = root.at("name").string();
    if (const JsonValue* unit = root.find("unit")) chip_.unit = unit->string();
    const JsonValue& size = root.at("chip");
    chip_.size = read_point(size.at("size"));
    const JsonValue& timing = root.at("timing");
    file_.timing = timing.span;
    chip_.technology.timing = {read_amount(timing.at("speed_um_per_ms"), false),
                               read_amount(timing.at("mixer_ms"), true),
                               read_amount(timing.at("window_ms"), true)};
    const JsonValue& summary = root.at("summary");
    for (const JsonValue& member : summary.members()) {
      if (member.type == JsonValue::Type::number) file_.summary[member.key] = member.span;
    }
    const auto stated = [&](std::string_view key) {
      return static_cast<std::size_t>(summary.at(key).whole());
    };
    chip_.summary.counts = {stated("mixers"), stated("waste"), stated("reactant"), stated("depth"),
                            stated("components")};
    for (const JsonValue& fluid : root.at("fluids").list()) read_fluid(fluid);
    for (const std::string_view key : {"components", "channels"}) {
      static_cast<void>(root.at(key).list());
    }
    if (chip_.in_shares && chip_.fluids.size() > most_blended_fluids) {
      root.at("fluids").refuse(fmt::format("a list of at most {} in a blend", most_blended_fluids));
    }
  }

  void read_fluid(const JsonValue& value) {
    Fluid fluid{value.at("name").string(), std::nullopt, ""};
    const JsonValue* concentration =
        chip_.in_shares ? value.find("concentration") : &value.at("concentration");
    if (concentration != nullptr) fluid.concentration = concentration->exact();
    if (const JsonValue* unit = value.find("unit")) fluid.unit = unit->string();
    if (!fluids_.emplace(fluid.name, chip_.fluids.size()).second) {
      fault("", "two fluids are named " + fluid.name);
    }
    chip_.fluids.push_back(std::move(fluid));
  }

  std::uint32_t fluid_named(const std::string& name, const std::string& id) {
    const auto found = fluids_.find(name);
    if (found != fluids_.end()) return found->second;
    fault(id, "names the unknown fluid " + name);
    return 0;
  }

  Mixture read_contents(const JsonValue& value, const std::string& id) {
    if (!chip_.in_shares) return {value.at("concentration").exact()};
    Mixture shares(std::max<std::size_t>(1, chip_.fluids.size()));
    for (const JsonValue& share : value.at("shares").members()) {
      shares[fluid_named(share.key, id)] = share.exact();
    }
    return shares;
  }

  void read_component(const JsonValue& value) {
    Component part;
    part.id = value.at("id").string();
    const auto* const kind =
        std::ranges::find(all_kinds, value.at("kind").string(), [](Kind k) { return name_of(k); });
    if (kind == all_kinds.end()) value.at("kind").refuse("dispenser, mixer, reservoir or waste");
    part.kind = *kind;
    const auto& box = value.at("box").list(4);
    part.box = {box[0].whole(), box[1].whole(), box[2].whole(), box[3].whole()};
    const auto names = port_names(part.kind);
    for (std::size_t port = 0; port < names.size(); ++port) {
      part.ports[port] = read_point(value.at("ports").at(names[port]));
    }
    file_.releases.emplace_back();
    if (part.kind == Kind::dispenser) {
      part.label = fluid_named(value.at("fluid").string(), part.id);
      part.release_ms = value.at("release_ms").number();
      file_.releases.back() = value.at("release_ms").span;
    } else if (part.kind != Kind::waste) {
      part.holds = read_contents(value, part.id);
    }
    if (part.kind == Kind::reservoir) {
      const auto [entry, is_new] =
          targets_.emplace(value.at("target").string(), chip_.targets.size());
      if (is_new) chip_.targets.push_back({entry->first, part.holds});
      part.label = entry->second;
    }
    if (!components_.emplace(part.id, chip_.components.size()).second) {
      fault(part.id, "is the id of two components");
    }
    chip_.components.push_back(std::move(part));
  }

  End read_end(const JsonValue& value, const std::string& id) {
    const std::string& name = value.list(2)[0].string();
    const std::string& port = value.items[1].string();
    const auto found = components_.find(name);
    if (found == components_.end()) {
      fault(id, "names the unknown component " + name);
      return {};
    }
    const auto names = port_names(chip_.components[found->second].kind);
    const auto at = std::ranges::find(names, port);
    if (at == names.end()) {
      fault(id, fmt::format("names port {}, which {} does not have", port, name));
    }
    return {found->second, static_cast<std::uint32_t>(at - names.begin())};
  }

  void read_channel(const JsonValue& value) {
    Channel channel;
    channel.id = value.at("id").string();
    channel.from = read_end(value.at("from"), channel.id);
    channel.to = read_end(value.at("to"), channel.id);
    channel.width = value.at("width").whole();
    channel.layer = value.at("layer").whole();
    channel.length = value.at("length").whole();
    file_.lengths.push_back(value.at("length").span);
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& ends = value.at("stubs").list(2)[side].list(2);
      channel.stubs[side] = {read_point(ends[0]), read_point(ends[1])};
    }
    if (!channels_.insert(channel.id).second) fault(channel.id, "is the id of two channels");
    chip_.channels.push_back(std::move(channel));
  }

  NetlistFile file_;
  Netlist& chip_ = file_.chip;
  Index fluids_;
  Index targets_;
  Index components_;
  std::unordered_set<std::string> channels_;
};

}  // namespace

NetlistFile read_netlist(std::string_view text) { return Reader().run(text); }

}  // namespace netlist
