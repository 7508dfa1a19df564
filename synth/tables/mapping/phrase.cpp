// Cuts a heading or a title into its words and its units.
#include "synth/tables/mapping/heading.h"

namespace synth {
namespace {

/// The words that a unit may follow with nothing between, as in "CONCmM". Longer ones come first.
constexpr std::string_view unit_takers = "concentration conc dose volume vol amount";

struct Piece {
  std::string_view text;
  /// What stands between it and the piece before.
  std::string_view gap;
  bool in_brackets = false;
};

bool is_cut_at(std::string_view text, std::size_t at) {
  const bool in_number = at + 1 < text.size() && is_digit(text[at + 1]) &&
                         (at == 0 || is_digit(text[at - 1]) || text[at - 1] == ' ');
  return is_any_of(text[at], in_number ? " _()[];:=/\"" : " _()[];:=/\".,");
}

/// How much of `word` stands before a unit that is joined to it, as in "10mM" and "VolumeuL".
std::size_t joint_in(std::string_view word) {
  const std::size_t digits = word.find_first_not_of("0123456789.,");
  if (digits != std::string_view::npos && digits > 0) {
    return measure_of_unit(word.substr(digits)) == Measure::words ? word.size() : digits;
  }
  const std::string small = lower(word);
  for (const std::string_view taker : split(unit_takers, ' ')) {
    const std::size_t at = small.rfind(taker);
    if (at == std::string::npos || at + taker.size() + 1 >= word.size()) continue;
    if (measure_of_unit(word.substr(at + taker.size())) != Measure::words) return at + taker.size();
  }
  return word.size();
}

std::vector<Piece> pieces_of(std::string_view text) {
  std::vector<Piece> pieces;
  int depth = 0;
  for (std::size_t at = 0, last = 0; at < text.size();) {
    if (is_cut_at(text, at)) {
      if (text[at] == '(' || text[at] == '[') ++depth;
      if (text[at] == ')' || text[at] == ']') --depth;
      ++at;
      continue;
    }
    std::size_t end = at + 1;
    while (text[at] != '%' && end < text.size() && text[end] != '%' && !is_cut_at(text, end)) ++end;
    const std::string_view word = text.substr(at, end - at);
    pieces.push_back({word.substr(0, joint_in(word)), text.substr(last, at - last), depth > 0});
    at = last = at + pieces.back().text.size();
  }
  return pieces;
}

bool is_number(const Piece& piece) { return is_digit(piece.text[0]) && lacks_unit(piece.text); }

/// The unit that is one piece. "M", "nm" and the like are one only where a unit is expected.
std::string short_unit(std::string_view text, bool is_expected, bool stands_apart) {
  const std::string plain = plain_spelling(text);
  const std::string small = lower(plain);
  if (is_one_of(small, "% pct percent")) return "%";
  const bool may_be_unit =
      plain.size() > 2
          ? !is_one_of(small, "part parts od600 molar") || stands_apart
          : is_one_of(plain, "mM uM nM pM fM") || is_one_of(small, "ml ul nl") ||
                (is_expected &&
                 is_one_of(plain, "M m mm um nm pm MM UM NM PM Mm Um Nm g mg ug ng")) ||
                (stands_apart && is_one_of(small, "m mm um nm pm l pl x n g kg od"));
  return may_be_unit && measure_of_unit(text) != Measure::words ? std::string(text) : "";
}

/// The unit that is all of `run`, as "ug/mL", "ug_per_mL", "nmol L-1" and "% (w/v)" are.
std::string long_unit(const Piece* run, std::size_t count) {
  const std::string first = lower(run[0].text);
  const std::string second = lower(run[1].text);
  const std::string text(run[0].text.begin(), run[count - 1].text.end());
  const bool has_bar = run[1].gap.find('/') != std::string_view::npos || second == "per";
  const bool is_inverse = text.ends_with("-1") || text.ends_with("¹");
  // Any word before "/mL" counts things, but "water_mL" and "water mL" are volumes.
  const bool is_amount = measure_of_unit(first) != Measure::words || is_one_of(first, "u iu cfu");
  const bool is_joined = run[1].gap == "_" || run[1].gap == ".";
  if (is_one_of(first, unit_takers) || is_number(run[0]) ||
      !(has_bar || is_inverse || (is_amount && is_joined) || first == "%" || second == "%" ||
        is_one_of(first, "thousand million billion"))) {
    return "";
  }
  std::string unit = replaced(replaced(text, "_per_", "/"), "_", "/");
  if (count == 2 && run[1].gap == "." && !is_inverse) unit = replaced(unit, ".", "/");
  std::erase_if(unit, [](char c) { return c == '(' || c == ')'; });
  return measure_of_unit(unit) == Measure::concentration ? unit : "";
}

/// The longest unit that starts at piece `p`, and the pieces that it takes.
std::pair<std::string, std::size_t> unit_at(const std::vector<Piece>& pieces, std::size_t p) {
  constexpr std::size_t most_pieces = 4;  // as in "g per 100 mL"
  for (std::size_t count = std::min(most_pieces, pieces.size() - p); count > 1; --count) {
    if (std::string unit = long_unit(&pieces[p], count); !unit.empty()) return {unit, count};
  }
  const std::string_view gap = pieces[p].gap;
  const std::string before = p > 0 ? lower(pieces[p - 1].text) : "";
  if (before == "per") return {"", 1};
  const bool stands_apart = gap.find_first_of("([") != std::string_view::npos || before == "in" ||
                            (p > 0 && (gap.empty() || (gap == " " && is_number(pieces[p - 1]))));
  const bool is_expected = stands_apart || pieces.size() == 1 || gap == "_" || gap == "." ||
                           trimmed(gap) == "/" || is_one_of(before, unit_takers) ||
                           is_one_of(before, "unit units");
  return {short_unit(pieces[p].text, is_expected, stands_apart), 1};
}

/// "ConcUnit2" is "conc", "unit" and "2". One small letter starts no word: "pH" and "dNTP" are one.
void add_words(const Piece& piece, std::size_t offset, std::vector<Term>& terms) {
  char last = ' ';
  for (const char c : plain_spelling(composed(piece.text))) {
    const bool in_word =
        is_letter(c) || is_digit(c) || (c & 0x80) != 0 || c == '#' || c == '+' || c == '^';
    const bool is_long = last != ' ' && terms.back().text.size() > 1 && is_letter(last);
    if (in_word &&
        (last == ' ' || (is_long && (is_digit(c) || (last >= 'a' && c >= 'A' && c <= 'Z'))))) {
      terms.push_back({Term::Kind::word, "", offset, piece.in_brackets});
    }
    if (in_word) terms.back().text += lower({&c, 1});
    last = in_word ? c : ' ';
  }
}

}  // namespace

std::vector<Term> terms_of(std::string_view phrase) {
  constexpr std::size_t most_bytes = 1000;  // each word is tried as a unit
  const std::vector<Piece> pieces = pieces_of(phrase.substr(0, most_bytes));
  std::vector<Term> terms;
  for (std::size_t p = 0; p < pieces.size();) {
    const Piece& piece = pieces[p];
    const auto offset = static_cast<std::size_t>(piece.text.data() - phrase.data());
    const bool has_number =
        is_number(piece) && p + 1 < pieces.size() && trimmed(pieces[p + 1].gap).empty();
    const auto [unit, count] = unit_at(pieces, has_number ? p + 1 : p);
    p += unit.empty() ? 1 : count + (has_number ? 1 : 0);
    if (unit.empty()) {
      add_words(piece, offset, terms);
      continue;
    }
    const std::string text = has_number ? fmt::format("{} {}", piece.text, unit) : unit;
    const Term::Kind kind = has_number ? Term::Kind::strength : Term::Kind::unit;
    terms.push_back({kind, text, offset, piece.in_brackets});
  }
  return terms;
}

std::string unit_in_titles(const std::vector<Row>& titles, Diagnostics& diagnostics) {
  constexpr int reach_of_stock = 3;  // as in "stock conc in mM"
  std::string stated;
  std::string mentioned;
  for (const Row& title : titles) {
    std::string text;
    for (const Cell& cell : title) text += cell.text + " ";
    int of_stock = 0;
    for (std::string before; const Term& term : terms_of(text)) {
      of_stock = term.text == "stock" ? reach_of_stock + 1 : of_stock - 1;
      const bool is_sign = term.text == "%" && before != "in" && !term.in_brackets;
      before = term.text;
      const bool is_strength = term.kind == Term::Kind::strength;
      const std::string unit = term.text.substr(is_strength ? term.text.find(' ') + 1 : 0);
      if (term.kind == Term::Kind::word || measure_of_unit(unit) != Measure::concentration) {
        continue;
      }
      if (mentioned.empty()) mentioned = unit;
      if (is_strength || is_sign || of_stock > 0) continue;
      if (!stated.empty() && unit_named(stated)->symbol != unit_named(unit)->symbol) {
        title[0].refuse("the title has the units {1} and {2}; put the right one in each heading",
                        quote(stated), quote(unit));
      }
      stated = unit;
    }
  }
  if (mentioned.empty()) return "";
  diagnostics.notice(
      "title", stated.empty()
                   ? "The table's title mentions " + mentioned +
                         ", which was not taken as the unit of its bare numbers."
                   : "The table's bare numbers were read in " + stated + ", as its title says.");
  return stated;
}

}  // namespace synth
