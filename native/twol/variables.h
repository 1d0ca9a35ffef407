// The values that a `where` gives to a rule's variables.
#pragma once

#include <vector>

#include "twol/syntax.h"

namespace fst::hfst::twol {

// One value for each variable.
class Binding {
 public:
  void bind(const Term& variable, const Term& value) { values_.push_back({&variable, &value}); }
  std::size_t size() const { return values_.size(); }
  Binding joined_with(const Binding& later) const;
  WrittenPair fill(const WrittenPair& pair) const;

 private:
  const Term& value_of(const Term& term) const;

  std::vector<std::pair<const Term*, const Term*>> values_;
};

// One for each rule that `rule` stands for, in hfst-twolc's order. They point into `rule`.
// Throws a Fault.
std::vector<Binding> bindings_of(const WrittenRule& rule, Allowance& size);

}  // namespace fst::hfst::twol
