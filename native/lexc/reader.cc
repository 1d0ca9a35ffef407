// Reads all that hfst-lexc reads, and a little more: an empty LEXICON, or a ; on the next line.
#include <array>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "hfst/file.h"
#include "lexc/lexc.h"
#include "lexc/regex.h"
#include "lexc/symbols.h"

namespace fst::hfst::lexc {
namespace {

constexpr std::size_t kMaxSyntaxErrors = 20, kMaxSymbolBytes = 1000;
constexpr auto npos = std::string_view::npos;

constexpr std::array<bool, 256> kInWord = [] {
  std::array<bool, 256> table{};
  for (int c = '!'; c < 256; ++c) table[c] = c != 0x7F;
  for (const char c : std::string_view("<>%!;:\"")) table[c] = false;
  return table;
}();

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

class Reader {
 public:
  explicit Reader(std::shared_ptr<const std::vector<std::string>> files)
      : splitter_(lexicon_.symbols) {
    lexicon_.files = std::move(files);
    names_.add("#");
  }

  Lexicon read() && {
    for (const std::string& file : *lexicon_.files) {
      text_ = file;
      at_ = 0;
      line_ = 1;
      may_declare_ = true;
      while (errors_ < kMaxSyntaxErrors && skip_blanks()) read_item();
      abandon_entry();
      ++file_;
    }
    if (lexicon_.first == kEnd && errors_ == 0) error("no-lexicon", 0, "", "");
    // Only now are all the names known.
    for (Fault& fault : split_entries_) {
      if (const Sym name = names_.find(fault.subject);
          name != kNone && name >= kFirstName && lexicon_.is_defined(name - kFirstName))
        lexicon_.faults.push_back(std::move(fault));
    }
    std::sort(lexicon_.binding_lines.begin(), lexicon_.binding_lines.end());
    return std::move(lexicon_);
  }

 private:
  enum class Section { kNone, kSymbols, kNoFlags, kDefinitions, kLexicons };
  static constexpr Sym kFirstName = kIdentity + 1;

  // A part of an entry. Its kind is w for a word, : for a colon, " for a gloss, or < for an
  // expression.
  struct Token {
    char kind;
    std::string_view text;
    std::uint32_t line;
  };

  void note(const char* code, std::uint32_t line, std::string_view subject,
            std::string_view context = "") {
    const auto last =
        static_cast<std::uint32_t>(std::max<std::size_t>(lexicon_.files->size(), 1) - 1);
    lexicon_.faults.push_back(
        {code, {std::min(file_, last), line}, std::string(subject), std::string(context)});
  }
  void error(const char* code, std::uint32_t line, std::string_view subject,
             std::string_view context = "") {
    note(code, line, subject, context);
    lexicon_.has_syntax_error = true;
    ++errors_;
  }
  void bind(std::uint32_t first, std::uint32_t last) {
    for (; first <= last; ++first) lexicon_.binding_lines.push_back(pack(file_, first));
  }

  Range range_of(std::string_view part) const {
    const auto start = static_cast<std::uint32_t>(part.data() - text_.data());
    return {start, start + static_cast<std::uint32_t>(part.size())};
  }

  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
  }
  void skip_line() { at_ = std::min(text_.find('\n', at_), text_.size()); }
  void skip_spaces() {
    while (peek() == ' ' || peek() == '\t') ++at_;
  }
  // Says whether any text is left.
  bool skip_blanks() {
    for (; at_ < text_.size(); ++at_) {
      if (text_[at_] == '!') skip_line();
      const char c = peek();
      if (c == '\n') {
        ++line_;
      } else if (c != ' ' && c != '\t' && c != '\r') {
        return true;
      }
    }
    return false;
  }
  bool starts_line(std::string_view word) const {
    const std::size_t before = text_.substr(0, word.data() - text_.data()).find_last_not_of(" \t");
    return before == npos || text_[before] == '\n';
  }

  std::string_view take_word() {
    const std::size_t start = at_;
    for (;; at_ += 2) {
      while (kInWord[static_cast<std::uint8_t>(peek())]) ++at_;
      if (peek() != '%' || static_cast<std::uint8_t>(peek(1)) < ' ')
        return text_.substr(start, at_ - start);
    }
  }

  // Gives up the rest of the line.
  void stray_character() {
    const std::size_t end = std::min(text_.find_first_of("\n \t;", at_ + 1), text_.size());
    const std::size_t close = text_.substr(0, end).find('>', at_);
    if (peek() == '<' && close != npos) {
      error("unescaped-tag", line_, text_.substr(at_, close + 1 - at_));
    } else {
      error("stray-character", line_, text_.substr(at_, 1));
    }
    tokens_.clear();
    skip_line();
  }

  void read_item() {
    const std::size_t start = at_;
    const std::string_view word = take_word();
    if (!word.empty() && word[0] >= 'D' && word[0] <= 'N' && read_keyword(word)) return;
    if (section_ == Section::kLexicons) return read_entry_part(word);
    bind(line_, line_);
    if (section_ == Section::kNoFlags && word.empty() && peek() == ';') {
      ++at_;
    } else if (word.empty()) {
      stray_character();
    } else if (section_ == Section::kSymbols && word.size() > kMaxSymbolBytes) {
      error("too-large", line_, "a symbol is longer than the limit of 1000 bytes");
    } else if (section_ == Section::kSymbols) {
      lexicon_.declared.emplace_back(splitter_.declare(word), Place{file_, line_});
      lexicon_.declared_ranges.push_back(range_of(word));
    } else if (section_ == Section::kDefinitions) {
      at_ = start + std::min(word.find('='), word.size());
      read_definition(text_.substr(start, at_ - start));
    } else if (section_ == Section::kNone) {
      error("outside-lexicon", line_, word);
      section_ = Section::kSymbols;
    }
  }

  bool read_keyword(std::string_view word) {
    if (peek() != ' ' && peek() != '\t' && peek() != '\n') return false;
    const bool in_entries = section_ == Section::kLexicons;
    if (word == "LEXICON" || (word == "Lexicon" && (!in_entries || starts_line(word)))) {
      const std::size_t after = at_;
      skip_spaces();
      const std::string_view name = take_word();
      if (name.empty()) return at_ = after, false;
      if (word == "Lexicon") note("lexicon-in-small-letters", line_, name);
      start_sublexicon(name);
    } else if (word == "END" && starts_line(word)) {
      skip_spaces();
      if (peek() == ';') note("end-as-entry", line_, word);
      at_ = text_.size();
    } else if (!may_declare_ || !starts_line(word)) {
      return false;
    } else if (is_among(word, {"Multichar_Symbols", "MULTICHAR_SYMBOLS"})) {
      section_ = Section::kSymbols;
    } else if (is_among(word, {"NOFLAGS", "NoFlags"})) {
      section_ = Section::kNoFlags;
    } else if (is_among(word, {"Definitions", "DEFINITIONS", "Declarations", "DECLARATIONS"})) {
      section_ = Section::kDefinitions;
    } else {
      return false;
    }
    bind(line_, line_);
    return true;
  }

  std::uint32_t sublexicon_named(std::string_view name) {
    // The table of names starts with HFST's three special symbols, which name no lexicon.
    Sym number = names_.add(name);
    if (number < kFirstName) number = names_.add(std::string(name) + ' ');
    if (number - kFirstName == lexicon_.sublexicons.size())
      lexicon_.sublexicons.push_back({std::string(name)});
    return number - kFirstName;
  }

  void start_sublexicon(std::string_view name) {
    abandon_entry();
    section_ = Section::kLexicons;
    may_declare_ = false;
    current_ = sublexicon_named(name);
    Place& place = lexicon_.sublexicons[current_].place;
    if (lexicon_.is_defined(current_))
      return error("lexicon-defined-twice", line_, name, std::to_string(place.line));
    place = {file_, line_};
    lexicon_.sublexicons[current_].written = range_of(name);
    if (lexicon_.first == kEnd) lexicon_.first = lexicon_.root = current_;
    if (name == "Root") lexicon_.root = current_;
  }

  // The text up to `closer`, which is passed. If a ; or a comment comes first, nothing is.
  std::optional<std::string_view> take_expression(char closer) {
    for (std::size_t end = at_ + 1; end < text_.size(); ++end) {
      const char c = text_[end];
      if (c == closer && (c == ';' || text_[end - 1] != '^' || text_[end - 2] == '%')) {
        const std::string_view inside = text_.substr(at_ + 1, end - at_ - 1);
        line_ += static_cast<std::uint32_t>(std::count(inside.begin(), inside.end(), '\n'));
        at_ = end + 1;
        return inside;
      }
      if (c == ';' || c == '!') break;
      if (c == '%' || (c == '<' && text_.substr(end, 2) == "<>")) ++end;
      if (c != '"') continue;
      if (const std::size_t close = text_.find_first_of("\"\n", end + 1);
          close != npos && text_[close] == '"')
        end = close;
    }
    return std::nullopt;
  }

  std::optional<Fst> compiled(std::string_view expression, std::uint32_t line, bool is_definition) {
    try {
      Fst fst = compile_expression(expression, definitions_);
      check_size(0, 12 * (expression_sizes_ += fst.size() + fst.arcs.size()));
      return fst;
    } catch (const NotCovered& thing) {
      note("not-covered", line, thing.what());
    } catch (const TooLarge& limit) {
      error("too-large", line, limit.what());
      errors_ = kMaxSyntaxErrors;
    } catch (const Error& fault) {
      // hfst-lexc goes on without a definition that it cannot read.
      is_definition ? note("faulty-definition", line, fault.what())
                    : error("faulty-expression", line, fault.what());
    }
    return std::nullopt;
  }

  void read_definition(std::string_view name) {
    const std::uint32_t line = line_;
    skip_blanks();
    const bool has_sign = peek() == '=' && !name.empty();
    const auto expression = has_sign ? take_expression(';') : std::nullopt;
    if (!expression) {
      error("malformed-definition", line, name);
      if (has_sign || line == line_) skip_line();
      return;
    }
    bind(line, line_);
    lexicon_.definitions.emplace_back(file_, range_of(*expression));
    if (auto fst = compiled(*expression, line, true))
      definitions_[std::string(name)] = std::move(*fst);
  }

  void read_entry_part(std::string_view word) {
    may_declare_ = false;
    const std::uint32_t line = line_;
    const char c = peek();
    if (!word.empty()) {
      tokens_.push_back({'w', word, line});
    } else if (c == ':') {
      tokens_.push_back({c, text_.substr(at_++, 1), line});
    } else if (c == ';') {
      ++at_;
      finish_entry();
    } else if (c == '"') {
      const std::size_t close = text_.find_first_of("\"\n", at_ + 1);
      if (close == npos || text_[close] != '"') return stray_character();
      tokens_.push_back({c, text_.substr(at_, close - at_), line});
      at_ = close + 1;
    } else if (c == '<' && (tokens_.empty() || tokens_.back().line != line)) {
      abandon_entry();
      const auto expression = take_expression('>');
      if (!expression) return stray_character();
      tokens_.push_back({c, *expression, line});
    } else {
      stray_character();
    }
  }

  // Reports the parts of an entry that has not come to its ;.
  void abandon_entry() {
    if (!tokens_.empty()) refuse_entry(true);
  }

  void refuse_entry(bool unfinished) {
    const std::uint32_t line = tokens_.empty() ? line_ : tokens_[0].line;
    const auto on_later_line = std::find_if(tokens_.begin(), tokens_.end(),
                                            [&](const Token& token) { return token.line != line; });
    if (!tokens_.empty() && tokens_[0].kind == '<' &&
        tokens_[0].text.find_first_of(" |[(*+") == npos && tokens_.size() > 2) {
      error("unescaped-tag", line, "<" + std::string(tokens_[0].text) + ">");
    } else if (unfinished || on_later_line != tokens_.end()) {
      error("unfinished-entry", line, tokens_[0].text);
    } else {
      error("malformed-entry", line, "");
    }
    tokens_.clear();
  }

  float weight_in(const Token& gloss) {
    const std::size_t label = gloss.text.find("weight:");
    if (label == npos) return 0;
    const std::size_t start = gloss.text.find_first_of("-.0123456789", label);
    const double weight =
        start == npos ? NAN : std::strtod(std::string(gloss.text.substr(start)).c_str(), nullptr);
    if (std::abs(weight) <= 1e30) return static_cast<float>(weight);
    error("faulty-weight", gloss.line, gloss.text.substr(label));
    return 0;
  }

  // Returns the end of the text.
  std::uint32_t add_side(const Token* side) {
    if (side && side->text != "0") {
      splitter_.split(side->text, lexicon_.text, undeclared_);
      for (const std::string& symbol : undeclared_) note("undeclared-symbol", side->line, symbol);
      undeclared_.clear();
      check_size(0, lexicon_.text.size());
    }
    return static_cast<std::uint32_t>(lexicon_.text.size());
  }

  // A side that is left out is an empty range, where it would stand.
  Written written(const Token* upper, const Token* colon, const Token* lower,
                  const Token& continuation) const {
    const std::uint32_t first = range_of(tokens_[0].text).start;
    Written found{{first - (tokens_[0].kind == '<'), static_cast<std::uint32_t>(at_)},
                  {},
                  {},
                  range_of(continuation.text)};
    found.upper = found.lower = upper ? range_of(upper->text) : Range{first, first};
    if (colon) found.lower = range_of(lower ? lower->text : colon->text.substr(1));
    return found;
  }

  void finish_entry() {
    // An entry is [word] [: [word]] word [gloss], or expression word [gloss].
    const Token *next = tokens_.data(), *end = next + tokens_.size();
    const Token* gloss = next != end && end[-1].kind == '"' ? --end : nullptr;
    if (next == end || (--end)->kind != 'w') return refuse_entry(false);
    const auto take = [&](char kind) {
      return next != end && next->kind == kind ? next++ : nullptr;
    };
    const Token* expression = take('<');
    const Token* upper = expression ? nullptr : take('w');
    const Token* colon = expression ? nullptr : take(':');
    const bool is_pair = colon != nullptr;
    const Token* lower = is_pair ? take('w') : nullptr;
    if (next != end) return refuse_entry(false);

    Entry entry{{file_, tokens_[0].line},
                current_,
                sublexicon_named(end->text),
                add_side(nullptr),
                add_side(upper),
                add_side(lower),
                is_pair,
                kNone,
                gloss ? weight_in(*gloss) : 0,
                written(expression ? expression : upper, colon, lower, *end)};
    if (entry.place.line != line_) bind(entry.place.line, line_);
    if (const Token* last = lower ? lower : upper; last && last->line != end->line)
      split_entries_.push_back({"missing-semicolon",
                                {file_, last->line},
                                std::string(last->text),
                                std::string(end->text)});
    if (expression) {
      entry.expression = static_cast<std::uint32_t>(lexicon_.expressions.size());
      lexicon_.expressions.push_back(
          compiled(expression->text, entry.place.line, false).value_or(FstBuilder().build({})));
    }
    lexicon_.entries.push_back(entry);
    tokens_.clear();
  }

  Lexicon lexicon_;
  SymbolSplitter splitter_;
  Symbols names_;
  Definitions definitions_;
  std::string_view text_;
  std::size_t at_ = 0, errors_ = 0, expression_sizes_ = 0;
  std::uint32_t file_ = 0, line_ = 1, current_ = kEnd;
  Section section_ = Section::kNone;
  bool may_declare_ = true;
  std::vector<Token> tokens_;
  std::vector<std::string> undeclared_;
  // Entries whose string ends a line. If it names a sublexicon, a ; was left out.
  std::vector<Fault> split_entries_;
};

// Calls `visit(line, start, end)` for each line of `file` that holds `mark`.
template <class Visit>
void for_lines_with(const std::string& file, const std::string& mark, Visit visit) {
  std::uint32_t line = 1;
  std::size_t start = 0;
  for (std::size_t found = file.find(mark); found < file.size(); found = file.find(mark, start)) {
    std::size_t end;
    for (; (end = std::min(file.find('\n', start), file.size())) < found; start = end + 1) ++line;
    visit(line++, start, end);
    start = end + 1;
  }
}

}  // namespace

Lexicon read(std::vector<std::string> files) {
  return Reader(std::make_shared<const std::vector<std::string>>(std::move(files))).read();
}

Lexicon without_lines(const Lexicon& lexicon, const std::vector<std::string>& marks) {
  const std::vector<std::string>& files = *lexicon.files;
  const auto for_marked = [&](auto visit) {
    for (std::uint32_t file = 0; file < files.size(); ++file) {
      for (const std::string& mark : marks)
        for_lines_with(files[file], mark, [&](auto line, auto start, auto end) {
          visit(Place{file, line}, start, end);
        });
    }
  };
  std::vector<std::uint64_t> marked;
  bool read_again = false;
  for_marked([&](Place place, auto, auto) {
    marked.push_back(place.key());
    read_again |=
        lexicon.has_syntax_error ||
        std::binary_search(lexicon.binding_lines.begin(), lexicon.binding_lines.end(), place.key());
  });
  if (read_again) {
    std::vector<std::string> blanked = files;
    for_marked([&](Place place, auto start, auto end) {
      std::fill(blanked[place.file].begin() + start, blanked[place.file].begin() + end, ' ');
    });
    return read(std::move(blanked));
  }
  std::sort(marked.begin(), marked.end());
  const auto drop_marked = [&](auto& items) {
    const auto is_marked = [&](const auto& item) {
      return std::binary_search(marked.begin(), marked.end(), item.place.key());
    };
    items.erase(std::remove_if(items.begin(), items.end(), is_marked), items.end());
  };
  Lexicon kept = lexicon;
  drop_marked(kept.entries);
  drop_marked(kept.faults);
  return kept;
}

}  // namespace fst::hfst::lexc
