#pragma once

#include "frontend/Program.h"

#include <map>

namespace mgs {

/// Tells which named piece of the user's source a place lies in. Optimisation moves code about but
/// keeps its place, so this is how debuggers and profilers are given its name.
class Sections {
public:
  /// A top-level phrase, or a function or transformation that a `let` names.
  struct Section {
    std::string name;
    SourceLocation location;
  };

  explicit Sections(const Program &program);

  /// The innermost section; null outside the user's files.
  const Section *at(SourceLocation place) const;

private:
  using Key = std::tuple<const SourceFile *, std::uint32_t, std::uint32_t>;

  void mark(SourceLocation place, const Section &section);
  void visit(const Expr &expression, const Section &section);
  void visit(const LetGroup &group, const Section &outer);

  std::deque<Section> sections;
  /// Each entry holds up to the next.
  std::map<Key, const Section *> starts;
};

} // namespace mgs
