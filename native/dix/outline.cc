#include "dix/outline.h"

#include <algorithm>

#include "dix/tokens.h"

namespace fst::dix {

Outline::Outline(std::string xml) : xml_(std::move(xml)) {
  Tokens tokens(xml_);
  std::uint32_t open = kNone;
  const auto close = [&](Offset inner_end, Offset end) {
    Node& node = nodes_[open];
    node.inner_end = inner_end;
    node.end = end;
    node.after = static_cast<std::uint32_t>(nodes_.size());
    open = node.parent;
  };
  for (Token token; (token = tokens.next()) != Token::kEnd;) {
    const Offset start = offset_of(tokens.start()), end = offset_of(tokens.end());
    if (token == Token::kOpen) {
      nodes_.push_back({start, end, end, end, open, 0});
      open = static_cast<std::uint32_t>(nodes_.size() - 1);
      if (tokens.self_closing) close(end, end);
    } else if (token == Token::kClose && open != kNone) {
      close(start, end);
    }
  }
  const auto size = static_cast<Offset>(xml_.size());
  while (open != kNone) close(size, size);
}

std::string_view Outline::name(std::uint32_t number) const {
  const std::string_view tag = between(node(number).start + 1, node(number).inner_start);
  std::size_t length = 0;
  while (length < tag.size() && !ends_name(tag[length])) ++length;
  return tag.substr(0, length);
}

std::vector<Outline::Value> Outline::attributes(std::uint32_t number) const {
  Tokens tag(between(node(number).start, node(number).inner_start));
  tag.next();
  std::vector<Value> values;
  std::string scratch;
  for (const auto& [name, raw] : tag.attributes) {
    values.push_back({std::string(name), std::string(attribute_value(raw, scratch)),
                      offset_of(name.data()), offset_of(raw.data()),
                      offset_of(raw.data() + raw.size())});
  }
  return values;
}

std::vector<std::uint32_t> Outline::children(std::uint32_t number) const {
  std::vector<std::uint32_t> found;
  for (std::uint32_t child = number + 1; child < node(number).after; child = nodes_[child].after)
    found.push_back(child);
  return found;
}

std::vector<Outline::Text> Outline::texts(std::uint32_t number) const {
  std::vector<Text> found;
  // A token is read only if something follows it, so each gap is taken with the tag after it.
  const auto read_gap = [&](Offset from, Offset to) {
    Tokens tokens(between(from, node(number).end));
    for (Token token; (token = tokens.next()) != Token::kEnd && offset_of(tokens.start()) < to;) {
      if (token != Token::kText && token != Token::kCData) continue;
      std::string text(token == Token::kCData ? tokens.text : std::string_view());
      for (std::string_view raw = tokens.text; token == Token::kText && !raw.empty();) {
        const char32_t c = take_character(raw);
        append_utf8(text, c ? c : kReplacement);
      }
      const Offset start = offset_of(tokens.text.data());
      found.push_back({start, start + static_cast<Offset>(tokens.text.size()), std::move(text)});
    }
  };
  Offset from = node(number).inner_start;
  for (const std::uint32_t child : children(number)) {
    read_gap(from, nodes_[child].start);
    from = nodes_[child].end;
  }
  read_gap(from, node(number).inner_end);
  return found;
}

bool Outline::has_value(std::uint32_t number, std::string_view name, std::string_view value) const {
  const std::string_view written = between(node(number).start, node(number).inner_start);
  if (written.find(value) == written.npos && written.find_first_of("&\n\t") == written.npos)
    return false;
  const std::vector<Value> values = attributes(number);
  return std::any_of(values.begin(), values.end(),
                     [&](const Value& each) { return each.name == name && each.text == value; });
}

std::vector<std::uint32_t> Outline::find(
    std::uint32_t number, const std::vector<std::string>& names,
    const std::vector<std::pair<std::string, std::string>>& values) const {
  std::vector<std::uint32_t> found;
  for (std::uint32_t inner = number + 1; inner < node(number).after; ++inner) {
    if (!names.empty() && std::find(names.begin(), names.end(), name(inner)) == names.end())
      continue;
    if (std::all_of(values.begin(), values.end(),
                    [&](const auto& each) { return has_value(inner, each.first, each.second); }))
      found.push_back(inner);
  }
  return found;
}

std::optional<std::uint32_t> Outline::at(Offset offset) const {
  const auto later = std::partition_point(nodes_.begin(), nodes_.end(),
                                          [&](const Node& each) { return each.start <= offset; });
  if (later == nodes_.begin()) return std::nullopt;
  auto number = static_cast<std::uint32_t>(later - nodes_.begin() - 1);
  while (number != kNone && nodes_[number].end <= offset) number = nodes_[number].parent;
  return number == kNone ? std::nullopt : std::optional(number);
}

}  // namespace fst::dix
