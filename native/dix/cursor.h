// Walks a dictionary's elements, and notes where they break the rules of dix/grammar.h.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "dix/grammar.h"
#include "dix/tokens.h"

namespace fst::dix {

class Cursor {
 public:
  Cursor(std::string_view xml, std::vector<Fault>& faults) : tokens(xml), faults_(faults) {}

  Tokens tokens;
  Line entry_line = 0;  // While not 0, faults are put down to this line.

  Line line() { return entry_line ? entry_line : tokens.line(); }
  void report(const char* code, std::string_view subject = {}, std::string_view context = {}) {
    faults_.push_back({code, line(), std::string(subject), std::string(context)});
  }

  // An attribute of the element just opened, or nothing. Valid until the next call.
  std::string_view attribute(std::string_view name) {
    const Attribute* found = find(name);
    return found ? attribute_value(found->raw, scratch_) : std::string_view();
  }

  // Reads to the end of `parent`, which has just opened. `on_element` gets each child that may
  // stand there, and must read to its end. `on_other` gets every token that is not a tag.
  template <class OnElement, class OnOther>
  void mixed_content(Element parent, OnElement on_element, OnOther on_other) {
    if (tokens.self_closing) return;
    for (Token token; (token = tokens.next()) != Token::kClose && token != Token::kEnd;) {
      if (token != Token::kOpen) {
        on_other(token);
      } else if (const Element child = element_named(tokens.text);
                 kRules[parent].children >> child & 1) {
        check_attributes(child);
        on_element(child);
      } else {
        report(child == kUnknown ? "unknown-element" : "misplaced", tokens.text,
               kRules[parent].name);
        ++skipped_;
        skip_element();
      }
    }
  }

  // As `mixed_content`, where no text may stand. Says whether there was any child, good or bad.
  template <class OnElement>
  bool children(Element parent, OnElement on_element) {
    const std::size_t skipped_before = skipped_;
    bool any = false;
    mixed_content(
        parent,
        [&](Element child) {
          any = true;
          on_element(child);
        },
        [&](Token token) { refuse_text(token, parent); });
    return any || skipped_ != skipped_before;
  }

  // Reads to the end of an element that may hold nothing. Says whether it was written `<x></x>`.
  bool empty_element(Element element) {
    if (tokens.self_closing) return false;
    if (skip_element() == 0) return true;
    report("not-empty", kRules[element].name);
    return false;
  }

  void check_attributes(Element element) {
    const Rule& rule = kRules[element];
    for (const auto& [name, raw] : tokens.attributes) {
      const auto known =
          std::find_if(std::begin(rule.attributes), std::end(rule.attributes),
                       [name = name](const AttributeRule& one) { return one.name == name; });
      if (known == std::end(rule.attributes)) {
        report("unknown-attribute", name, rule.name);
      } else if (!known->choices.empty() && !lists(known->choices, attribute(name))) {
        report("unknown-value", std::string(name) + "=\"" + std::string(attribute(name)) + '"',
               known->choices);
      }
    }
    // Required attributes come first in each rule.
    for (const AttributeRule* wanted = rule.attributes; wanted->required; ++wanted) {
      if (!find(wanted->name)) report("missing-attribute", wanted->name, rule.name);
    }
  }

  bool has_attribute(std::string_view name) const { return find(name) != nullptr; }

 private:
  const Attribute* find(std::string_view name) const {
    for (const Attribute& attribute : tokens.attributes) {
      if (attribute.name == name) return &attribute;
    }
    return nullptr;
  }

  // Returns how many tokens the element held.
  std::size_t skip_element() {
    std::size_t held = 0;
    for (std::size_t depth = !tokens.self_closing; depth > 0; held += depth > 0) {
      const Token token = tokens.next();
      if (token == Token::kEnd) break;
      if (token == Token::kClose) --depth;
      if (token == Token::kOpen && !tokens.self_closing) ++depth;
    }
    return held;
  }

  void refuse_text(Token token, Element parent) {
    if (token == Token::kInstruction) report("instruction");
    if (token != Token::kText && token != Token::kCData) return;
    const std::string_view text = tokens.text;
    for (std::string_view rest = text; !rest.empty() || token == Token::kCData;) {
      const std::string_view from = rest;
      if (token == Token::kText && is_xml_space(take_character(rest))) continue;
      report("stray-text", from.substr(0, from.find('\n')), kRules[parent].name);
      if (!entry_line)
        faults_.back().line += static_cast<Line>(std::count(text.data(), from.data(), '\n'));
      return;
    }
  }

  std::vector<Fault>& faults_;
  std::string scratch_;
  std::size_t skipped_ = 0;
};

}  // namespace fst::dix
