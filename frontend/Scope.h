#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace mgs {

/// The visible names of one kind. A definition hides earlier ones until its block ends.
template <typename Meaning> class Scope {
public:
  struct Definition {
    llvm::StringMapEntry<std::vector<Meaning>> *name;
    Meaning meaning;
    std::size_t number;
  };
  using Definitions = std::vector<Definition>;

  /// Takes back, when it ends, the definitions made during its life.
  class Block {
  public:
    explicit Block(Scope &scope) : scope(scope), mark(scope.history.size()) {}
    Block(const Block &) = delete;
    Block &operator=(const Block &) = delete;
    ~Block() {
      for (; scope.history.size() > mark; scope.history.pop_back())
        scope.history.back().name->getValue().pop_back();
    }

  private:
    Scope &scope;
    std::size_t mark;
  };

  void define(llvm::StringRef name, Meaning meaning) {
    add({&*meanings.try_emplace(name).first, std::move(meaning), definitionCount++});
  }

  /// Makes the definitions so far permanent.
  void settle() { history.clear(); }

  /// Takes back every definition that is not permanent.
  Definitions withdraw() {
    for (const Definition &definition : history)
      definition.name->getValue().pop_back();
    return std::exchange(history, {});
  }

  /// Makes withdrawn definitions again, except for names whose last one has been made again
  /// already.
  void restore(const Definitions &definitions) {
    llvm::DenseSet<std::size_t> present;
    for (const Definition &definition : history)
      present.insert(definition.number);
    llvm::DenseMap<const void *, std::size_t> lastOfName;
    for (const Definition &definition : definitions)
      lastOfName[definition.name] = definition.number;
    for (const Definition &definition : definitions)
      if (!present.contains(definition.number) && !present.contains(lastOfName[definition.name]))
        add(definition);
  }

  /// Null if the name is unknown. Valid until the next definition.
  const Meaning *find(llvm::StringRef name) const {
    const auto found = meanings.find(name);
    return found == meanings.end() || found->second.empty() ? nullptr : &found->second.back();
  }

  /// Visits each visible name with its meaning, in no particular order.
  template <typename Visit> void forEach(Visit visit) const {
    for (const auto &entry : meanings)
      if (!entry.getValue().empty())
        visit(entry.getKey().str(), entry.getValue().back());
  }

  /// Hides, for good, the names with a prefix. No block may be open.
  void hideAll(llvm::StringRef prefix) {
    for (auto &entry : meanings)
      if (entry.getKey().starts_with(prefix))
        entry.getValue().clear();
  }

  /// The visible name that a misspelt one most resembles, or nothing if none is close.
  llvm::StringRef nearest(llvm::StringRef name) const {
    constexpr std::size_t longestCompared = 64;
    if (name.size() > longestCompared)
      return {};
    // The shorter a name, the more others are close to it by chance.
    const unsigned maxDistance = name.size() < 3 ? 0 : name.size() < 5 ? 1 : 2;
    std::pair<unsigned, llvm::StringRef> best{maxDistance + 1, ""};
    for (const auto &entry : meanings) {
      const llvm::StringRef known = entry.getKey();
      if (entry.getValue().empty() || known.size() > longestCompared)
        continue;
      unsigned distance = name.edit_distance_insensitive(known, true, maxDistance + 1);
      if (distance == 2 && std::ranges::is_permutation(name, known))
        distance = 1; // Letters out of order are one slip.
      best = std::min(best, {distance, known});
    }
    return best.second;
  }

private:
  void add(Definition definition) {
    definition.name->getValue().push_back(definition.meaning);
    history.push_back(std::move(definition));
  }

  /// For each name, its meanings from the outermost to the innermost.
  llvm::StringMap<std::vector<Meaning>> meanings;
  Definitions history;
  std::size_t definitionCount = 0;
};

} // namespace mgs
