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
  Cursor(std::string_view xml, Dictionary& out) : tokens(xml), out_(out) {}

  Tokens tokens;
  Line entry_line = 0;  // While not 0, faults are put down to this line.

  Line line() { return entry_line ? entry_line : tokens.line(); }
  Fault fault(const char* code, std::string_view subject, std::string_view context) {
    return {code, line(), std::string(subject), std::string(context)};
  }
  // A fault of the file as a whole.
  void report(const char* code, std::string_view subject = {}, std::string_view context = {}) {
    out_.faults.push_back(fault(code, subject, context));
  }
  // One that stops lt-comp if it compiles the entry, and is no fault otherwise.
  void report_latent(const char* code, std::string_view subject = {},
                     std::string_view context = {}) {
    out_.pieces.push_back(
        {Piece::Kind::kFault, static_cast<std::uint32_t>(out_.latent_faults.size())});
    out_.latent_faults.push_back(fault(code, subject, context));
  }
  // One that the validator always minds, and lt-comp if it compiles the entry.
  void report_in_entry(const char* code, std::string_view subject = {},
                       std::string_view context = {}) {
    report(code, subject, context);
    report_latent(code, subject, context);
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
      } else if (const Element child = element_named(tokens.text); admits(parent, child)) {
        check_attributes(child);
        ++depth_;
        on_element(child);
        --depth_;
      } else {
        refuse_element(child, parent);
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

  // Reads to the end of a mark, which may hold nothing. Says whether it was written `<x></x>`.
  bool empty_element(Element element) {
    if (tokens.self_closing) return false;
    if (skip_element() == 0) return true;
    report_in_entry("not-empty", kRules[element].name);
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
      if (find(wanted->name)) continue;
      if (entry_line) {
        report_in_entry("missing-attribute", wanted->name, rule.name);
      } else if (element != kPardef) {
        report(element == kSection ? "nameless-section" : "nameless-tag", wanted->name, rule.name);
      }
    }
  }

  bool has_attribute(std::string_view name) const { return find(name) != nullptr; }

 private:
  // Bounds the reader's recursion.
  static constexpr unsigned kMaxDepth = 100;

  bool admits(Element parent, Element child) {
    if (kRules[parent].children >> child & 1) return true;
    if (!(tolerated_in(parent) >> child & 1) || depth_ > kMaxDepth) return false;
    report("invalid-nesting", kRules[child].name, kRules[parent].name);
    return true;
  }

  void refuse_element(Element child, Element parent) {
    const char* code = child == kUnknown ? "unknown-element" : "misplaced";
    if (entry_line) {
      report_in_entry(code, tokens.text, kRules[parent].name);
    } else {
      // Outside entries, lt-comp takes the elements that it knows wherever they stand.
      if (child == kE || (child >= kPardef && child != kUnknown)) code = "misplaced-part";
      report(code, tokens.text, kRules[parent].name);
    }
    ++skipped_;
    skip_element();
  }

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
    if (token == Token::kInstruction || token == Token::kCData) {
      const char* code = token == Token::kCData ? "cdata" : "instruction";
      return entry_line ? report_latent(code) : report(code);
    }
    if (token != Token::kText) return;
    const std::string_view text = tokens.text;
    for (std::string_view rest = text; !rest.empty();) {
      const std::string_view from = rest;
      const char32_t c = take_character(rest);
      if (is_xml_space(c)) continue;
      const std::string_view shown = from.substr(0, from.find('\n'));
      if (entry_line) return report_in_entry("stray-text", shown, kRules[parent].name);
      report(c == 0 ? "entity" : "ignored-text", shown, kRules[parent].name);
      out_.faults.back().place += static_cast<Line>(std::count(text.data(), from.data(), '\n'));
      return;
    }
  }

  Dictionary& out_;
  unsigned depth_ = 0;
  std::string scratch_;
  std::size_t skipped_ = 0;
};

}  // namespace fst::dix
