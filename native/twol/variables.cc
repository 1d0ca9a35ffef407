#include "twol/variables.h"

#include <set>

namespace fst::hfst::twol {
namespace {

using Matching = VariableBlock::Matching;

std::vector<Binding> matched_bindings(const std::vector<Variable>& variables) {
  const Variable& first = variables.front();
  std::vector<Binding> bindings(first.values.size());
  for (const Variable& variable : variables) {
    if (variable.values.size() != first.values.size()) {
      const auto counted = [](const Variable& each) {
        return each.name.text + " has " + std::to_string(each.values.size());
      };
      throw Fault{"unmatched", variable.name.line, counted(variable), counted(first)};
    }
    for (std::size_t i = 0; i < bindings.size(); ++i)
      bindings[i].bind(variable.name, variable.values[i]);
  }
  return bindings;
}

// Every choice of values; if `mixed`, no two from the same place in their lists.
std::vector<Binding> free_bindings(const std::vector<Variable>& variables, bool mixed,
                                   Allowance& size) {
  std::vector<Binding> bindings;
  std::vector<std::size_t> places(variables.size());
  for (std::size_t turned = 0; turned < places.size();) {
    size.spend(places.size());
    if (!mixed || std::set(places.begin(), places.end()).size() == places.size()) {
      Binding& binding = bindings.emplace_back();
      for (std::size_t i = 0; i < places.size(); ++i)
        binding.bind(variables[i].name, variables[i].values[places[i]]);
    }
    for (turned = 0; turned < places.size(); ++turned) {
      if (++places[turned] < variables[turned].values.size()) break;
      places[turned] = 0;
    }
  }
  return bindings;
}

std::vector<Binding> block_bindings(const VariableBlock& block, Line line, Allowance& size) {
  if (block.variables.empty()) return {Binding()};
  for (const Variable& variable : block.variables) {
    if (variable.values.empty())
      throw Fault{"no-values", variable.name.line, variable.name.text, ""};
  }
  if (block.matching == Matching::kMatched) return matched_bindings(block.variables);
  auto bindings = free_bindings(block.variables, block.matching == Matching::kMixed, size);
  if (bindings.empty()) throw Fault{"no-values", line, block.variables[0].name.text, ""};
  return bindings;
}

}  // namespace

Binding Binding::joined_with(const Binding& later) const {
  Binding joined = *this;
  joined.values_.insert(joined.values_.end(), later.values_.begin(), later.values_.end());
  return joined;
}

const Term& Binding::value_of(const Term& term) const {
  for (auto bound = values_.rbegin(); bound != values_.rend(); ++bound) {
    if (bound->first->is_same(term)) return *bound->second;
  }
  return term;
}

WrittenPair Binding::fill(const WrittenPair& pair) const {
  WrittenPair filled{value_of(pair.input), value_of(pair.output), pair.is_bare};
  filled.input.line = filled.output.line = pair.input.line;
  return filled;
}

std::vector<Binding> bindings_of(const WrittenRule& rule, Allowance& size) {
  std::vector<Binding> bindings(1);
  for (const Matching matching : {Matching::kFreely, Matching::kMatched, Matching::kMixed}) {
    for (const VariableBlock& block : rule.blocks) {
      if (block.matching != matching) continue;
      std::vector<Binding> joined;
      for (const Binding& later : block_bindings(block, rule.line, size)) {
        for (const Binding& earlier : bindings) {
          size.spend(1 + earlier.size() + later.size());
          joined.push_back(earlier.joined_with(later));
        }
      }
      bindings = std::move(joined);
    }
  }
  return bindings;
}

}  // namespace fst::hfst::twol
