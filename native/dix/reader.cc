// Builds a Dictionary from XML in one pass, with no tree in between.
#include <locale>
#include <sstream>
#include <unordered_map>
#include <unordered_set>

#include "dix/cursor.h"
#include "dix/model.h"

namespace fst::dix {
namespace {

// ICU's u_isspace, by which lt-comp takes an alphabet to be empty.
bool is_unicode_space(char32_t c) {
  return (c >= 9 && c <= 13) || (c >= 28 && c <= 32) || (c >= 0x2000 && c <= 0x200A) ||
         std::u32string_view(U"\x85\xA0\x1680\x2028\x2029\x202F\x205F\x3000").find(c) !=
             std::u32string_view::npos;
}

template <class Container>
std::uint32_t size_of(const Container& items) {
  return static_cast<std::uint32_t>(items.size());
}

class Reader {
 public:
  explicit Reader(std::string_view xml) : at_(xml, out_), first_byte_(xml.data()) {
    out_.source_bytes = xml.size();
    out_.filters.emplace_back();
  }

  Dictionary read() && {
    for (Token token; (token = at_.tokens.next()) != Token::kEnd;) {
      const std::string_view text = at_.tokens.text;
      if (token == Token::kOpen && text != "dictionary") {
        at_.report("not-a-dictionary", text);
        break;
      }
      if (token == Token::kOpen) read_root();
      if (token == Token::kInstruction && text.substr(0, text.find_first_of(" \t\n")) != "xml")
        at_.report("instruction");
      if (token == Token::kDoctype) read_doctype(text);
    }
    return std::move(out_);
  }

 private:
  void read_doctype(std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n")));
    if (text.substr(0, text.find_first_of(" \t\n[")) != "dictionary") at_.report("doctype-name");
    if (text.find("<!ENTITY") != text.npos || text.find("<!ATTLIST") != text.npos)
      at_.report("declarations");
  }

  void read_root() {
    at_.check_attributes(kDictionary);
    const Line line = at_.line();
    if (lists("separable sequential", at_.attribute("type"))) at_.report("separable");
    Element last = kUnknown;
    bool has_section = false;
    at_.children(kDictionary, [&](Element child) {
      if (last != kUnknown && (child < last || (child == last && child != kSection))) {
        at_.report("out-of-order", kRules[child].name, kRules[last].name);
      }
      last = child;
      has_section |= child == kSection;
      if (child == kAlphabet) read_alphabet();
      if (child == kSdefs) require_children(kSdefs, [&](Element) { read_sdef(); });
      if (child == kPardefs) at_.children(kPardefs, [&](Element) { read_pardef(); });
      if (child == kSection) read_section();
    });
    if (!has_section) out_.faults.push_back({"childless", line, "dictionary"});
  }

  template <class OnElement>
  void require_children(Element parent, OnElement on_element) {
    const Line line = at_.line();
    if (!at_.children(parent, on_element))
      out_.faults.push_back({"childless", line, std::string(kRules[parent].name)});
  }

  // lt-comp takes whatever node follows the start tag for the letters, be it even a comment.
  void read_alphabet() {
    std::u32string& letters = out_.alphabet.letters;
    letters.clear();
    if (at_.tokens.self_closing) {
      Tokens ahead = at_.tokens;
      const Token next = ahead.next();
      if (next != Token::kText && (next != Token::kOpen || ahead.text == "section"))
        at_.report("odd-alphabet");
    }
    bool first = true;
    at_.mixed_content(
        kAlphabet, [](Element) {},
        [&](Token token) {
          if (token == Token::kText) {
            for (std::string_view raw = at_.tokens.text; !raw.empty();) {
              const char32_t c = take_character(raw);
              if (c == 0) at_.report("entity");
              if (first) letters.push_back(c);
            }
          } else if (token != Token::kComment) {
            at_.report("odd-alphabet");
          } else if (first) {
            letters = decode_utf8(at_.tokens.text);
          }
          first = false;
        });
    if (std::all_of(letters.begin(), letters.end(), is_unicode_space)) letters.clear();
  }

  // Tags and sections draw their names from one pool.
  std::string declare(std::string_view attribute) {
    std::string name(at_.attribute(attribute));
    if (!at_.has_attribute(attribute)) return name;
    if (!is_xml_name(decode_utf8(name))) at_.report("bad-name", name);
    const auto [known, added] = id_lines_.try_emplace(name, at_.line());
    if (!added) at_.report("duplicate-name", name, std::to_string(known->second));
    return name;
  }

  void read_sdef() {
    out_.alphabet.tag(declare("n"));
    at_.children(kSdef, [](Element) {});
  }

  std::uint32_t paradigm_number(std::string_view name) {
    key_ = name;
    const auto [known, added] = paradigm_numbers_.try_emplace(key_, size_of(out_.paradigm_names));
    if (added) out_.paradigm_names.push_back(key_);
    return known->second;
  }

  void read_pardef() {
    const std::string name(at_.attribute("n"));
    Group group{name, paradigm_number(name), at_.line(), size_of(out_.entries), 0};
    if (name.empty()) at_.report("nameless-paradigm");
    const auto [known, added] = pardef_lines_.try_emplace(group.paradigm, group.line);
    if (!added) at_.report("duplicate-paradigm", name, std::to_string(known->second));
    if (!at_.tokens.self_closing) {
      hollow_.erase(group.paradigm);
    } else if (added) {
      hollow_.insert(group.paradigm);
    }
    require_children(kPardef, [&](Element) { read_entry(); });
    group.end_entry = size_of(out_.entries);
    out_.groups.push_back(std::move(group));
  }

  void read_section() {
    Group group{declare("id"), kNone, at_.line(), size_of(out_.entries), 0};
    for (const char* needed : {"id", "type"}) {
      if (at_.has_attribute(needed) && at_.attribute(needed).empty())
        at_.report("nameless-section", needed, "section");
    }
    group.name.append("@").append(at_.attribute("type"));
    at_.children(kSection, [&](Element) { read_entry(); });
    group.end_entry = size_of(out_.entries);
    out_.groups.push_back(std::move(group));
  }

  void read_entry() {
    if (at_.tokens.self_closing) return at_.report("empty-entry");
    Entry entry{};
    entry.line = at_.entry_line = at_.line();
    entry.start = static_cast<std::uint32_t>(at_.tokens.start() - first_byte_);
    entry.first_piece = size_of(out_.pieces);
    entry.first_lemma_byte = size_of(out_.lemmas);
    out_.lemmas += at_.attribute("lm");
    entry.end_lemma_byte = size_of(out_.lemmas);
    if (at_.tokens.attributes.size() > at_.has_attribute("lm")) {
      entry.filter = read_filter();
      entry.weight = read_weight();
    }
    if (!at_.children(kE, [&](Element child) { read_piece(child); })) at_.report("pieceless-entry");
    entry.end_piece = size_of(out_.pieces);
    entry.end = static_cast<std::uint32_t>(at_.tokens.end() - first_byte_);
    out_.entries.push_back(entry);
    at_.entry_line = 0;
  }

  std::uint32_t read_filter() {
    static constexpr std::pair<std::string_view, std::string Filter::*> kFields[] = {
        {"r", &Filter::restriction}, {"i", &Filter::ignore},        {"alt", &Filter::alt},
        {"v", &Filter::variant},     {"vl", &Filter::left_variant}, {"vr", &Filter::right_variant}};
    key_.clear();
    for (const auto& [name, field] : kFields) key_.append(at_.attribute(name)).push_back('\0');
    const auto [known, added] = filter_numbers_.try_emplace(key_, size_of(out_.filters));
    if (added) {
      Filter& filter = out_.filters.emplace_back();
      for (const auto& [name, field] : kFields) filter.*field = at_.attribute(name);
    }
    return known->second;
  }

  // ICU reads other forms (1e3, inf, "1,5") by the locale, so those are left to lt-comp.
  double read_weight() {
    const std::string text(at_.attribute("w"));
    if (text.empty()) return 0;
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double weight = 0;
    if (text.size() < 30 && text.find_first_not_of("-.0123456789") == text.npos &&
        stream >> weight && stream.eof()) {
      return weight + 0.0;  // Turns -0 into 0.
    }
    at_.report_latent("odd-weight", text);
    return 0;
  }

  void read_piece(Element element) {
    Piece piece{Piece::Kind::kIdentity, size_of(out_.symbols)};
    if (element == kPar) return read_par();
    if (element == kRe) return read_regex();
    if (element == kP) {
      read_pair(piece);
    } else {
      read_symbols(element);
    }
    if (element == kIg) {
      piece = {Piece::Kind::kPair, piece.left, size_of(out_.symbols)};
      out_.symbols.push_back('#');
      for (std::uint32_t i = piece.left; i < piece.right; ++i)
        out_.symbols.push_back(Symbol{out_.symbols[i]});
    }
    piece.end = size_of(out_.symbols);
    out_.pieces.push_back(piece);
  }

  void read_pair(Piece& piece) {
    piece = {Piece::Kind::kPair, piece.left, piece.left};
    std::string sides;
    at_.children(kP, [&](Element side) {
      sides += kRules[side].name;
      read_symbols(side);
      if (side == kL) piece.right = size_of(out_.symbols);
    });
    if (sides != "lr") at_.report_in_entry("bad-pair");
  }

  void read_par() {
    const Piece piece{Piece::Kind::kParadigm, paradigm_number(at_.attribute("n"))};
    const bool is_named = at_.has_attribute("n");
    if (hollow_.count(piece.left)) at_.report_latent("hollow-paradigm", at_.attribute("n"));
    if (is_named) out_.pieces.push_back(piece);
    if (at_.tokens.self_closing) return;
    at_.children(kPar, [&](Element child) { read_piece(child); });
    if (!is_named) return;
    // lt-comp takes the end tag for a second reference.
    at_.report("doubled-paradigm", out_.paradigm_names[piece.left]);
    out_.pieces.push_back(piece);
  }

  void read_regex() {
    const std::uint32_t first = size_of(out_.symbols);
    bool plain = true;
    at_.mixed_content(
        kRe, [](Element) {},
        [&](Token token) {
          plain &= token == Token::kText;
          if (token == Token::kText) read_text();
        });
    if (!plain) return at_.report_latent("odd-regex");
    out_.pieces.push_back({Piece::Kind::kRegex, first, first, size_of(out_.symbols)});
  }

  void read_symbols(Element parent) {
    at_.mixed_content(
        parent, [&](Element child) { read_mark(child); },
        [&](Token token) {
          if (token == Token::kText) return read_text();
          at_.report_latent(token == Token::kComment ? "comment"
                            : token == Token::kCData ? "cdata"
                                                     : "instruction");
        });
  }

  void read_text() {
    for (std::string_view raw = at_.tokens.text; !raw.empty();) {
      const char32_t c = take_character(raw);
      if (c == 0) at_.report_latent("entity");
      out_.symbols.push_back(static_cast<Symbol>(c ? c : kReplacement));
    }
  }

  void read_mark(Element element) {
    Symbol symbol = kReplacement;
    switch (element) {
      case kG:
        out_.symbols.push_back('#');
        return read_symbols(kG);
      case kS:
        key_ = at_.attribute("n");
        if (const Symbol tag = out_.alphabet.find_tag(key_)) {
          symbol = tag;
        } else if (at_.has_attribute("n")) {
          at_.report_in_entry("undefined-tag", key_);
        }
        break;
      case kB:
        symbol = ' ';
        break;
      case kJ:
        symbol = '+';
        break;
      case kA:
        symbol = '~';
        break;
      case kM:
        symbol = kBoundary;
        break;
      default:
        at_.report_latent("separable-only", kRules[element].name);
    }
    out_.symbols.push_back(symbol);
    if (at_.empty_element(element)) at_.report_latent("end-tag", kRules[element].name);
  }

  Dictionary out_;
  Cursor at_;
  const char* first_byte_;
  std::string key_;
  std::unordered_map<std::string, std::uint32_t> paradigm_numbers_, filter_numbers_;
  std::unordered_map<std::string, Line> id_lines_;
  std::unordered_map<std::uint32_t, Line> pardef_lines_;
  std::unordered_set<std::uint32_t> hollow_;  // Written <pardef/>, which lt-comp does not define.
};

}  // namespace

Dictionary read_dictionary(std::string_view xml) { return Reader(xml).read(); }

}  // namespace fst::dix
