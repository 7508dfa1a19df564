#include "synth/tables/cells/archive.h"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>

namespace synth {
namespace {

/// The largest table, of a million cells, takes about 40 MB as XML.
constexpr std::size_t max_unpacked_bytes = 64 << 20;
/// Each tag takes 64 bytes once it is parsed, and each attribute 40, so they have a limit too.
constexpr std::ptrdiff_t max_tags_and_attributes = 8'000'000;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

zip_t* open(const std::string& bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_t* archive = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
  if (archive != nullptr) return archive;
  zip_source_free(source);
  throw DamagedWorkbook("it is damaged or cut short; save it again");
}

}  // namespace

Archive::Archive(const std::string& bytes) : zip_(open(bytes), zip_discard) {}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

pugi::xml_document Archive::load(const std::string& part) {
  const auto damaged = [] {
    return DamagedWorkbook("a part of it is missing or damaged; save it again");
  };
  const auto too_large = [] {
    return DamagedWorkbook(fmt::format(
        "unpacked, it is over the limit of {} MB; copy the table to a workbook of its own",
        max_unpacked_bytes >> 20));
  };
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(zip_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) throw damaged();
  std::string text;
  std::array<char, 1 << 16> chunk;
  while (const zip_int64_t got = zip_fread(file.get(), chunk.data(), chunk.size())) {
    if (got < 0) throw damaged();
    unpacked_ += static_cast<std::size_t>(got);
    if (unpacked_ > max_unpacked_bytes) throw too_large();
    text.append(chunk.data(), static_cast<std::size_t>(got));
  }
  if (std::ranges::count(text, '<') + std::ranges::count(text, '=') > max_tags_and_attributes) {
    throw too_large();
  }
  pugi::xml_document document;
  if (!document.load_buffer(text.data(), text.size(),
                            pugi::parse_default | pugi::parse_ws_pcdata_single)) {
    throw damaged();
  }
  return document;
}

bool is_named(pugi::xml_node node, std::string_view name) {
  return without_prefix(node.name()) == name;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is_named(node, name); });
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent) {
    if (is_named(node, name)) found.push_back(node);
  }
  return found;
}

std::string_view attribute(pugi::xml_node node, std::string_view name) {
  return node
      .find_attribute([&](pugi::xml_attribute one) { return without_prefix(one.name()) == name; })
      .value();
}

}  // namespace synth
