#pragma once

#include <llvm/ADT/StringMap.h>

#include <string>
#include <vector>

namespace mgs {

/// The visible names of one kind. A definition hides earlier ones until its block ends.
template <typename Meaning> class Scope {
public:
  /// Takes back, when it ends, the definitions made during its life.
  class Block {
  public:
    explicit Block(Scope &scope) : scope(scope), mark(scope.history.size()) {}
    Block(const Block &) = delete;
    Block &operator=(const Block &) = delete;
    ~Block() {
      for (; scope.history.size() > mark; scope.history.pop_back())
        scope.history.back()->pop_back();
    }

  private:
    Scope &scope;
    std::size_t mark;
  };

  void define(llvm::StringRef name, Meaning meaning) {
    history.push_back(&meanings[name]);
    history.back()->push_back(std::move(meaning));
  }

  /// Null if the name is unknown. Valid until the next definition.
  const Meaning *find(llvm::StringRef name) const {
    const auto found = meanings.find(name);
    return found == meanings.end() || found->second.empty() ? nullptr : &found->second.back();
  }

  /// Hides, for good, the names with a prefix. No block may be open.
  void hideAll(llvm::StringRef prefix) {
    for (auto &entry : meanings)
      if (entry.getKey().starts_with(prefix))
        entry.getValue().clear();
  }

  /// The visible name that a misspelt one most resembles, or nothing if none is close.
  llvm::StringRef nearest(llvm::StringRef name) const {
    // Two swapped letters count as two edits. A short name is close to too many others.
    const unsigned maxDistance = name.size() < 3 ? 0 : name.size() < 4 ? 1 : 2;
    std::pair<unsigned, llvm::StringRef> best{maxDistance + 1, ""};
    for (const auto &entry : meanings)
      if (!entry.getValue().empty())
        best = std::min(best, {name.edit_distance_insensitive(entry.getKey(), true, best.first + 1),
                               entry.getKey()});
    return best.second;
  }

private:
  /// For each name, its meanings from the outermost to the innermost.
  llvm::StringMap<std::vector<Meaning>> meanings;
  std::vector<std::vector<Meaning> *> history;
};

} // namespace mgs
