#include "rules/transfer.h"

#include "rules/source.h"

namespace fst::rules {
namespace {

constexpr std::pair<const char*, const char*> kBuiltInParts[] = {
    {"lem", R"(^(([^<]|"\<")+))"},
    {"lemq", R"(\#[- _][^<]+)"},
    {"lemh", R"(^(([^<#]|"\<"|"\#")+))"},
    {"whole", "(.+)"},
    {"tags", "((<[^>]+>)+)"},
    {"chname", R"((\{([^/]+)\/))"},
    {"chcontent", R"((\{.+))"},
    {"content", R"((\{.+))"},
};

bool is_one_of(char32_t c, std::u32string_view set) { return set.find(c) != set.npos; }

// The items of a <def-attr> as a tree of characters, which is written as a regular expression.
struct Branch {
  char32_t character;
  bool ends_item = false;
  std::vector<Branch> next = {};

  void add(std::string_view tags) {
    constexpr std::size_t kLongest = 1000;  // Bounds the recursion below.
    if (tags.size() > kLongest) throw NotCovered("so long an <attr-item>");
    Branch* at = this;
    bool is_escaped = false;
    for (const char32_t c : decode_utf8(tags)) {
      if (c == '\\' && !std::exchange(is_escaped, true)) continue;
      // The real tool leaves these as they are, and only it can tell if ICU then takes the result.
      if (is_one_of(c, U"()[]{}\\^$|"))
        throw NotCovered("<attr-item tags=\"" + std::string(tags) + "\">");
      at = c == '.' && !is_escaped ? at->child('>')->child('<') : at->child(c);
      is_escaped = false;
    }
    at->ends_item = true;
  }

  Branch* child(char32_t c) {
    for (Branch& branch : next) {
      if (branch.character == c) return &branch;
    }
    return &next.emplace_back(Branch{c});
  }

  std::u32string literal() const {
    return std::u32string(is_one_of(character, U"+*?."), '\\') + character;
  }

  std::u32string expression() const {
    if (next.empty()) return literal();
    std::u32string choices, last_letters;
    std::size_t leaves = 0;
    for (const Branch& branch : next) {
      leaves += branch.next.empty();
      branch.next.empty() ? last_letters += branch.literal()
                          : choices += branch.expression() + U'|';
    }
    if (leaves > 1 && last_letters.find_first_of(U"-&:") != last_letters.npos)
      throw NotCovered("<attr-item>s that differ only in a last -, & or :");
    choices += leaves > 1 ? U'[' + last_letters + U']' : last_letters;
    if (leaves == 0) choices.pop_back();
    const bool is_one_choice = next.size() == 1 || next.size() == leaves;
    const bool is_one_unit = choices.size() == 1 && choices[0] <= 0xFFFF;
    if (!is_one_choice || (ends_item && !is_one_unit)) choices = U"(?:" + choices + U')';
    return literal() + choices + (ends_item ? U"?" : U"");
  }
};

// The children, which must be one or more of this name. An attribute that we do not know could be
// a newer Apertium's, since the file has passed that Apertium's DTD.
const std::vector<Element>& all_of(const Element& parent, std::string_view name) {
  constexpr std::string_view kKnown[] = {"n",    "tags",    "lemma", "v", "c",
                                         "name", "comment", "npar",  "id"};
  if (parent.children.empty()) throw NotCovered("an empty <" + std::string(parent.name) + '>');
  for (const Element& child : parent.children) {
    if (child.name != name) throw NotCovered("<" + std::string(child.name) + "> in this place");
    for (const auto& [attribute, value] : child.attributes) {
      if (std::find(std::begin(kKnown), std::end(kKnown), attribute) == std::end(kKnown))
        throw NotCovered("the attribute " + std::string(attribute));
    }
  }
  return parent.children;
}

class TransferReader {
 public:
  explicit TransferReader(const Element& root) {
    for (const auto& [name, expression] : kBuiltInParts) parts_[name] = expression;
    if (root.name != "transfer" && root.name != "interchunk" && root.name != "postchunk")
      throw NotCovered("<" + std::string(root.name) + '>');
    auto section = root.children.begin();
    const auto next = [&](std::string_view name, std::string_view item) -> Span<Element> {
      if (section == root.children.end() || section->name != name) return {nullptr, nullptr};
      return span_of(all_of(*section++, item));
    };
    for (const Element& each : next("section-def-cats", "def-cat")) category(each);
    for (const Element& each : next("section-def-attrs", "def-attr")) {
      Branch tree{'<'};
      for (const Element& item : all_of(each, "attr-item")) tree.add(item.get("tags"));
      parts_[std::string(each.get("n"))] = '(' + encode_utf8(tree.expression()) + ">)";
    }
    for (const Element& each : next("section-def-vars", "def-var"))
      variables_[std::string(each.get("n"))] = each.get("v");
    for (const Element& each : next("section-def-lists", "def-list")) {
      for (const Element& item : all_of(each, "list-item"))
        lists_[std::string(each.get("n"))].emplace(item.get("v"), 0);
    }
    for (const Element& each : next("section-def-macros", "def-macro")) number(each, macros_);
    for (const Element& each : next("section-rules", "rule")) rule(each);
    if (section != root.children.end() || patterns_.empty())
      throw NotCovered("these sections in this order");
  }

  CompiledTransfer compile(Dialect dialect, std::size_t limit) const {
    BinaryWriter out;
    write_patterns(categories_, patterns_, dialect, limit, out);
    out.text("");  // Once the version of PCRE.
    out.number(parts_.size());
    for (const auto& [name, expression] : parts_) {
      out.text(name);
      out.number(0);  // Once the size of the compiled expression.
      out.text(expression);
    }
    out.number(variables_.size());
    for (const auto& [name, value] : variables_) {
      out.text(name);
      out.text(value);
    }
    out.number(macros_.size());
    for (const auto& [name, place] : macros_) {
      out.text(name);
      out.number(place);
    }
    out.number(lists_.size());
    for (const auto& [name, items] : lists_) {
      out.text(name);
      out.number(items.size());
      for (const auto& item : items) out.text(item.first);
    }
    return {std::move(out.data), idle_lets_};
  }

 private:
  static void number(const Element& definition, Table<std::uint32_t>& table) {
    if (!table.emplace(definition.get("n"), table.size()).second)
      throw NotCovered("two <" + std::string(definition.name) + ">s of one name");
  }

  void category(const Element& element) {
    number(element, category_numbers_);
    categories_.emplace_back();
    for (const Element& item : all_of(element, "cat-item")) {
      const std::string tags(item.get("tags"));
      categories_.back().push_back({std::string(item.get(tags.empty() ? "name" : "lemma")), tags});
    }
  }

  [[noreturn]] static void undefined(const char* noun, const Element& use, const char* attribute) {
    throw Error(noun + (" \"" + std::string(use.get(attribute))) + "\" is not defined",
                "define it, or fix the name", use.line);
  }

  void rule(const Element& element) {
    if (element.children.size() != 2 || element.children[0].name != "pattern")
      throw NotCovered("a rule that is not one <pattern> and one <action>");
    patterns_.push_back({{}, element.line});
    for (const Element& item : all_of(element.children[0], "pattern-item")) {
      const auto found = category_numbers_.find(item.get("n"));
      if (found == category_numbers_.end()) undefined("category", item, "n");
      patterns_.back().categories.push_back(found->second);
    }
    check_action(element.children[1]);
  }

  void check_action(const Element& element) {
    if (element.name == "clip" && !parts_.count(element.get("part")))
      undefined("attribute", element, "part");
    if (element.name == "let" && !element.children.empty() && element.children[0].name == "clip" &&
        element.children[0].get("side") == "sl")
      idle_lets_.push_back(element.line);
    for (const Element& child : element.children) check_action(child);
  }

  std::vector<Category> categories_;
  std::vector<Pattern> patterns_;
  Table<std::uint32_t> category_numbers_, macros_;
  Table<std::string> parts_, variables_;
  Table<Table<std::uint32_t>> lists_;  // Only the inner names count.
  std::vector<std::size_t> idle_lets_;
};

}  // namespace

CompiledTransfer compile_transfer(std::string_view xml, Dialect dialect) {
  const TransferReader reader(read_tree(xml, true));
  return reader.compile(dialect, arc_limit(xml));
}

}  // namespace fst::rules
