#pragma once

#include <string>

namespace mgs::codegen {

/// What the matching loops need to know about the processor.
struct Target {
  std::string cpu, features;
  /// The features that are on, each between spaces.
  std::string instructions;
  unsigned vectorBytes = 16;
  /// Whether one instruction packs the chosen bytes of a vector. AVX-512 does so for wider lanes.
  bool compressesBytes = false;
  /// Whether kernels call the vector versions of the C library's functions.
  bool usesVectorMath = false;

  bool hasAvx512() const { return vectorBytes == 64; }
};

} // namespace mgs::codegen
