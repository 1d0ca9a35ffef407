// Where each element and attribute of an XML file stands, for tools that edit the text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fst::dix {

// Elements are numbered in the order in which they open, so those inside one follow it directly.
// Text that is not well-formed is safe to give, but its outline means little.
class Outline {
 public:
  using Offset = std::uint32_t;

  struct Node {
    // `<e>` runs from `start` to `inner_start`, and `</e>` from `inner_end` to `end`.
    Offset start, inner_start, inner_end, end;
    std::uint32_t parent;  // kNone for the root.
    std::uint32_t after;   // The first element that is not inside it.
  };

  struct Value {
    std::string name, text;
    Offset name_start, start, end;  // `start` and `end` lie within the quotes.
  };

  struct Text {
    Offset start, end;
    std::string text;
  };

  explicit Outline(std::string xml);

  std::size_t size() const { return nodes_.size(); }
  const Node& node(std::uint32_t number) const { return nodes_.at(number); }
  std::string_view name(std::uint32_t number) const;
  std::vector<Value> attributes(std::uint32_t number) const;
  std::vector<std::uint32_t> children(std::uint32_t number) const;
  // The runs of text directly inside it.
  std::vector<Text> texts(std::uint32_t number) const;
  // The elements at any depth inside it that have one of `names`, if any, and all of `values`.
  std::vector<std::uint32_t> find(
      std::uint32_t number, const std::vector<std::string>& names,
      const std::vector<std::pair<std::string, std::string>>& values) const;
  // The innermost element that holds the byte.
  std::optional<std::uint32_t> at(Offset offset) const;

 private:
  std::string_view between(Offset start, Offset end) const {
    return std::string_view(xml_).substr(start, end - start);
  }
  Offset offset_of(const char* place) const { return static_cast<Offset>(place - xml_.data()); }
  bool has_value(std::uint32_t number, std::string_view name, std::string_view value) const;

  std::string xml_;
  std::vector<Node> nodes_;
};

}  // namespace fst::dix
