#pragma once

#include "repl/Lines.h"

namespace mgs::repl {

/// Cuts lines of text at each `;;` that is not in a string or comment.
class Reader {
public:
  explicit Reader(std::unique_ptr<Lines> lines) : lines(std::move(lines)) {}

  /// The text up to the next `;;` or the end, placed where it was in the whole input.
  std::optional<SourceFile> next();
  /// Forgets the rest of the latest line.
  void discardPending() { take(pending.size()); }
  /// Whether the input was given up for holding a phrase larger than any source file may be.
  bool hasOverflowed() const { return overflowed; }

private:
  std::optional<std::size_t> findEnd();
  bool hasTokens() const;
  SourceFile take(std::size_t bytes);

  std::unique_ptr<Lines> lines;
  std::string pending;
  /// How much of `pending` is known to end no phrase.
  std::size_t searched = 0;
  /// Where `pending` starts.
  std::uint32_t line = 1, column = 1;
  bool hasEnded = false, overflowed = false;
};

} // namespace mgs::repl
