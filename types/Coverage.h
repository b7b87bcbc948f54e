#pragma once

#include "types/TypedProgram.h"

#include <llvm/ADT/ArrayRef.h>

#include <memory>

namespace mgs {

/// A growing list of rows of well-typed patterns, all of one width, that can be asked whether
/// another row would match anything new.
class Coverage {
public:
  /// The question can take exponential time, so all the answers share a budget of work.
  enum class Verdict : std::uint8_t { Covered, Uncovered, TooComplex };
  struct Answer {
    Verdict verdict;
    /// If uncovered, a value of the first column that shows it, written as a pattern.
    std::string example = {};
  };

  explicit Coverage(const TypedProgram &types);
  ~Coverage();

  void add(llvm::ArrayRef<const Pattern *> row);
  /// Whether the rows so far match all that `row` matches. A null pattern is a wildcard.
  Answer covers(llvm::ArrayRef<const Pattern *> row);
  /// Whether the rows so far, of one column, match every value.
  Answer coversEverything() { return covers(static_cast<const Pattern *>(nullptr)); }

private:
  class Matrix;
  std::unique_ptr<Matrix> matrix;
};

} // namespace mgs
