#include "synth/yaml/node.h"

#include "synth/text/words.h"

namespace synth {

Node& Documents::add(Node::Type type, Place place, std::string text) {
  if (!is_ascii(text)) text = spellings.try_emplace(composed(text), text).first->second;
  return nodes.emplace_back(Node{type, DecimalMark::unknown, place, std::move(text), {}, {}});
}

}  // namespace synth
