// What lttoolbox 3.8's dix.dtd allows in each element. The order of children is the reader's job.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>

namespace fst::dix {

// In the order of kRules, which has the commonest first.
enum Element : unsigned {
  kS,
  kE,
  kL,
  kR,
  kP,
  kI,
  kPar,
  kB,
  kG,
  kJ,
  kA,
  kM,
  kIg,
  kRe,
  kD,
  kT,
  kW,
  kF,
  kPardef,
  kSdef,
  kAlphabet,
  kSdefs,
  kPardefs,
  kSection,
  kDictionary,
  kUnknown,
};

constexpr std::uint32_t set_of(std::initializer_list<Element> elements) {
  std::uint32_t set = 0;
  for (const Element element : elements) set |= 1u << element;
  return set;
}

struct AttributeRule {
  std::string_view name;
  bool required = false;
  std::string_view choices = {};  // Separated by spaces. Empty if any value will do.
};

struct Rule {
  std::string_view name;
  std::uint32_t children;
  AttributeRule attributes[12] = {};
};

constexpr std::uint32_t kMarks = set_of({kA, kB, kJ, kS, kD, kT, kW, kF});
constexpr std::uint32_t kPieces = set_of({kI, kP, kPar, kRe, kIg});

// The children that lt-comp reads like any other, though the DTD does not allow them.
constexpr std::uint32_t tolerated_in(Element parent) {
  if (parent == kPar) return kPieces;
  return set_of({kL, kR, kI, kIg, kG}) >> parent & 1 ? set_of({kM, kG}) : 0;
}

inline constexpr Rule kRules[] = {
    {"s", 0, {{"n", true}}},
    {"e",
     kPieces,
     {{"lm"},
      {"r", false, "LR RL"},
      {"a"},
      {"c"},
      {"i"},
      {"slr"},
      {"srl"},
      {"alt"},
      {"v"},
      {"vl"},
      {"vr"},
      {"w"}}},
    {"l", kMarks | set_of({kG, kM}), {{"c"}}},
    {"r", kMarks | set_of({kG}), {{"c"}}},
    {"p", set_of({kL, kR})},
    {"i", kMarks | set_of({kG})},
    {"par", 0, {{"n", true}}},
    {"b", 0},
    {"g", kMarks, {{"i"}}},
    {"j", 0},
    {"a", 0},
    {"m", 0},
    {"ig", kMarks},
    {"re", 0},
    {"d", 0, {{"space", false, "auto yes no"}}},
    {"t", 0},
    {"w", 0},
    {"f", 0},
    {"pardef", set_of({kE}), {{"n", true}, {"c"}}},
    {"sdef", 0, {{"n", true}, {"c"}}},
    {"alphabet", 0},
    {"sdefs", set_of({kSdef})},
    {"pardefs", set_of({kPardef})},
    {"section",
     set_of({kE}),
     {{"id", true}, {"type", true, "standard inconditional postblank preblank"}}},
    {"dictionary",
     set_of({kAlphabet, kSdefs, kPardefs, kSection}),
     {{"type", false, "standard separable sequential"}}},
};

inline Element element_named(std::string_view name) {
  unsigned element = 0;
  for (; element < kUnknown; ++element) {
    const std::string_view known = kRules[element].name;
    if (known.size() == name.size() && known[0] == name[0] && (name.size() == 1 || known == name))
      break;
  }
  return static_cast<Element>(element);
}

// Whether `word` is among the words of `list`, which spaces separate.
inline bool lists(std::string_view list, std::string_view word) {
  while (!word.empty()) {
    const std::size_t space = list.find(' ');
    if (list.substr(0, space) == word) return true;
    if (space == list.npos) break;
    list.remove_prefix(space + 1);
  }
  return false;
}

// Whether `name` may be an ID: production 5 of XML 1.0.
inline bool is_xml_name(std::u32string_view name) {
  constexpr std::u32string_view kStart =
      U"::AZ__az\xC0\xD6\xD8\xF6\xF8\x2FF\x370\x37D\x37F\x1FFF\x200C\x200D\x2070\x218F\x2C00\x2FEF"
      U"\x3001\xD7FF\xF900\xFDCF\xFDF0\xFFFD\x10000\xEFFFF";
  constexpr std::u32string_view kLater = U"-.09\xB7\xB7\x300\x36F\x203F\x2040";
  const auto within = [](std::u32string_view ranges, char32_t c) {
    for (std::size_t i = 0; i < ranges.size(); i += 2) {
      if (ranges[i] <= c && c <= ranges[i + 1]) return true;
    }
    return false;
  };
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (!within(kStart, name[i]) && !(i > 0 && within(kLater, name[i]))) return false;
  }
  return !name.empty();
}

}  // namespace fst::dix
