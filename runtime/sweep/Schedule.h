// The order in which the steps of an iterated stencil are done.
#pragma once

#include "runtime/Abi.h"

#include <algorithm>

namespace mgs::runtime {

/// A range of columns.
struct Window {
  int64_t first = INT64_MAX;
  int64_t end = 0;

  bool isEmpty() const { return first >= end; }
  Window unite(Window other) const {
    return {std::min(first, other.first), std::max(end, other.end)};
  }
};

/// Two copies of a box, which take turns to be read and written. The box is cut into bands of
/// layers, each so thick that the rule reaches no further than the next.
class Medium {
public:
  Medium() = default;
  Medium(const Medium &) = delete;
  Medium &operator=(const Medium &) = delete;
  virtual ~Medium() = default;

  int64_t bands = 1;
  int64_t bandBytes = 0;
  /// About how many instructions a whole band takes.
  double bandCost = 0;
  /// A band is told apart into this many columns, and the rule reaches across `columnMargin`.
  int64_t columns = 1;
  int64_t columnMargin = 0;
  bool wraps = false;

  /// Applies the rule to a window of a band of copy `source`, and writes the other copy.
  virtual void advance(int source, int64_t band, Window window) = 0;
  /// The columns of a window in which the bytes of the two copies differ.
  virtual Window difference(int64_t band, Window window) const = 0;
  /// Whether a band whose bytes differ holds different values.
  virtual bool reallyDiffers(int64_t /*band*/) const { return true; }

protected:
  /// Chooses bands of at least `thickness` of the `layers`. The last takes what is left over.
  void cut(int64_t layers, int64_t thickness);
  int64_t bandBegin(int64_t band) const { return band == bands ? allLayers : band * bandLayers; }

  int64_t bandLayers = 1;
  int64_t allLayers = 1;
};

/// Runs one or more `steps` from copy 0, or, if that is negative, until one changes nothing.
/// Returns the copy that holds the result.
int runSteps(Medium &medium, const Stencil &stencil, int64_t steps, Progress *run);

} // namespace mgs::runtime
