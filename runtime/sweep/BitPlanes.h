#pragma once

#include "runtime/sweep/Geometry.h"
#include "runtime/sweep/Schedule.h"

namespace mgs::runtime {

/// A box of small values, held as one array for each bit, with 64 cells to a word.
class BitPlanes : public Medium {
public:
  /// Whether the stencil has a circuit, and packing the box would pay.
  static bool suit(const Stencil &stencil, const Geometry &box, int64_t steps);

  BitPlanes(const Stencil &stencil, const void *environment, const Geometry &box);
  BitPlanes(const BitPlanes &) = delete;
  BitPlanes &operator=(const BitPlanes &) = delete;
  ~BitPlanes() override;

  /// Fills copy 0 from bytes or ints. Returns false if a value is not one of the circuit's states.
  bool pack(const std::byte *elements, int64_t elementSize);
  void unpack(int copy, std::byte *elements, int64_t elementSize) const;

  void advance(int source, int64_t band, Window window) override;
  Window difference(int64_t band, Window window) const override;

private:
  using Word = uint64_t;

  Word *plane(int copy, int64_t bit) const { return words + (copy * planes + bit) * planeStride; }
  /// Where the first cell of a row lies in a plane.
  int64_t rowStart(int64_t row) const;
  /// The words of a plane that a band covers.
  Window wordsOf(int64_t band) const;
  template <class Visit> void forEachWord(Visit visit) const;

  void mendBand(Word *bits, int64_t band) const;
  void mendSlice(Word *slice, int64_t axis) const;
  void mendGhosts(Word *slice, int64_t axis, bool fromFirst, bool fromLast) const;
  void mendRows(Word *row, int64_t count) const;

  const Stencil &stencil;
  const void *environment;
  Geometry box;
  Kernel kernel;
  int64_t planes;
  int64_t rowWords;
  std::array<int64_t, maxRank> strides{};
  int64_t planeStride;
  std::byte *memory;
  Word *words;
};

} // namespace mgs::runtime
