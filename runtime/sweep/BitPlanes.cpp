// Each row has a ghost word at both ends, and each other axis has ghost layers as deep as the rule
// reaches. Ghosts hold what lies across the edge: the far side of a torus, or zeros. So the kernel
// has no edge to think about, and runs straight through a band as one stretch of words. What it
// writes over the ghosts on the way is mended afterwards.
#include "runtime/sweep/BitPlanes.h"

#include "runtime/Objects.h"
#include "runtime/Threads.h"

#include <atomic>
#include <bit>
#include <emmintrin.h>

namespace mgs::runtime {
namespace {

constexpr int64_t wordBits = 64;
/// The kernel takes a whole vector at least, and reads a word beyond either end.
constexpr int64_t vectorWords = 8;

using Cells = std::array<uint8_t, wordBits>;

uint64_t gatherBit(const Cells &cells, int64_t bit) {
  uint64_t word = 0;
  for (int part = 0; part < wordBits; part += 16) {
    __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i *>(&cells[part]));
    int tops = _mm_movemask_epi8(_mm_slli_epi64(bytes, static_cast<int>(7 - bit)));
    word |= static_cast<uint64_t>(tops) << part;
  }
  return word;
}

void scatterBit(uint64_t word, int64_t bit, Cells &cells) {
  static constexpr auto spread = [] {
    std::array<uint64_t, 256> table{};
    for (uint64_t byte = 0; byte < table.size(); ++byte)
      for (int place = 0; place < 8; ++place)
        table[byte] |= (byte >> place & 1) << 8 * place;
    return table;
  }();
  auto *bytes = reinterpret_cast<std::byte *>(cells.data());
  for (int part = 0; part < wordBits; part += 8)
    store(bytes + part, load<uint64_t>(bytes + part) | spread[word >> part & 0xFF] << bit);
}

} // namespace

bool BitPlanes::suit(const Stencil &stencil, const Geometry &box, int64_t steps) {
  for (int64_t axis = 0; axis < box.rank; ++axis)
    if (stencil.margins[axis] > box.extents[axis])
      return false;
  return stencil.bitKernel && steps != 1 && box.width() >= wordBits &&
         box.size >= wordBits * vectorWords;
}

BitPlanes::BitPlanes(const Stencil &stencil, const void *environment, const Geometry &box)
    : stencil(stencil), environment(environment), box(box),
      kernel(!box.wraps && stencil.boundedBitKernel ? stencil.boundedBitKernel : stencil.bitKernel),
      planes(static_cast<int64_t>(std::bit_width(static_cast<uint64_t>(stencil.states - 1)))),
      rowWords((box.width() + wordBits - 1) / wordBits) {
  int64_t total = rowWords + 2;
  for (int64_t axis = box.rank - 1; axis-- > 0;) {
    strides[axis] = total;
    total *= box.extents[axis] + 2 * stencil.margins[axis];
  }
  planeStride = (total / vectorWords + 2) * vectorWords;
  bool needsCells = kernel != stencil.bitKernel;
  // A kernel also sweeps the ghosts of the middle axes, and looks as far again from there.
  int64_t slack = vectorWords;
  for (int64_t axis = 1; axis < box.rank - 1; ++axis)
    slack += (stencil.margins[axis] * strides[axis] / vectorWords + 1) * vectorWords;
  memory = mgs_scratch((2 * planes + (needsCells ? 1 : 0)) * planeStride + 2 * slack, sizeof(Word));
  words = reinterpret_cast<Word *>(memory) + slack;

  // Along a single axis, a layer is a word.
  constexpr int64_t bandWords = 512;
  int64_t layerWords = box.rank == 1 ? 1 : strides.front();
  cut(box.rank == 1 ? rowWords : box.layers(),
      std::max(stencil.margins[0], bandWords / layerWords));
  bandBytes = bandLayers * layerWords * planes * 8;
  // The two ends of a ring mend each other's words, so one thread must have both.
  bandCost = box.rank == 1 && box.wraps ? 0 : instructionsFor(stencil, bandBytes);
  wraps = box.wraps;

  for (int64_t row = 0; needsCells && row < box.size / box.width(); ++row) {
    std::fill_n(plane(2, 0) + rowStart(row), rowWords, ~Word{0});
    mendRows(plane(2, 0) + rowStart(row) - 1, 1);
  }
}

BitPlanes::~BitPlanes() { mgs_free_scratch(memory); }

int64_t BitPlanes::rowStart(int64_t row) const {
  int64_t start = 1;
  for (int64_t axis = box.rank - 1; axis-- > 0; row /= box.extents[axis])
    start += (row % box.extents[axis] + stencil.margins[axis]) * strides[axis];
  return start;
}

Window BitPlanes::wordsOf(int64_t band) const {
  auto start = [&](int64_t layer) {
    return box.rank == 1 ? layer + 1 : (layer + stencil.margins[0]) * strides.front();
  };
  return {start(bandBegin(band)), start(bandBegin(band + 1))};
}

/// Visits each word of cells, with the index of its first cell and their number.
template <class Visit> void BitPlanes::forEachWord(Visit visit) const {
  int64_t rows = box.size / box.width();
  int64_t threads = std::min(rows, threadsFor(static_cast<double>(box.size)));
  inParallel(threads, [&](int64_t part) {
    for (int64_t row = shareOf(rows, part, threads); row < shareOf(rows, part + 1, threads); ++row)
      for (int64_t word = rowStart(row), column = 0; column < box.width(); column += wordBits)
        visit(word++, row * box.width() + column, std::min(wordBits, box.width() - column));
  });
}

bool BitPlanes::pack(const std::byte *elements, int64_t elementSize) {
  std::atomic<bool> fits = true;
  forEachWord([&](int64_t word, int64_t first, int64_t count) {
    Cells cells{};
    if (elementSize == 1)
      std::memcpy(cells.data(), elements + first, count);
    for (int64_t i = 0; elementSize > 1 && i < count; ++i) {
      auto value = load<uint64_t>(elements + (first + i) * sizeof(uint64_t));
      if (value >= static_cast<uint64_t>(stencil.states))
        fits.store(false, std::memory_order_relaxed);
      cells[i] = static_cast<uint8_t>(value);
    }
    for (int64_t bit = 0; bit < planes; ++bit)
      plane(0, bit)[word] = gatherBit(cells, bit);
  });
  for (int64_t bit = 0; bit < planes; ++bit)
    for (int64_t band = 0; band < bands; ++band)
      mendBand(plane(0, bit), band);
  return fits;
}

void BitPlanes::unpack(int copy, std::byte *elements, int64_t elementSize) const {
  forEachWord([&](int64_t word, int64_t first, int64_t count) {
    Cells cells{};
    for (int64_t bit = 0; bit < planes; ++bit)
      scatterBit(plane(copy, bit)[word], bit, cells);
    if (elementSize == 1)
      std::memcpy(elements + first, cells.data(), count);
    for (int64_t i = 0; elementSize > 1 && i < count; ++i)
      store<uint64_t>(elements + (first + i) * sizeof(uint64_t), cells[i]);
  });
}

void BitPlanes::advance(int source, int64_t band, Window /*window*/) {
  auto [begin, end] = wordsOf(band);
  Tile tile =
      tileOf(plane(source, 0), reinterpret_cast<std::byte *>(plane(1 - source, 0)), begin, end);
  tile.planeStride = planeStride;
  std::ranges::copy(strides, tile.strides);
  tile.cells = plane(2, 0);
  kernel(environment, &tile);
  for (int64_t bit = 0; bit < planes; ++bit)
    mendBand(plane(1 - source, bit), band);
}

Window BitPlanes::difference(int64_t band, Window window) const {
  auto [begin, end] = wordsOf(band);
  for (int64_t bit = 0; bit < planes; ++bit)
    if (!std::equal(plane(0, bit) + begin, plane(0, bit) + end, plane(1, bit) + begin))
      return window;
  return {};
}

void BitPlanes::mendBand(Word *bits, int64_t band) const {
  bool isFirst = band == 0;
  bool isLast = band == bands - 1;
  if (box.rank == 1) {
    if (isLast || (isFirst && wraps))
      mendRows(bits, 1);
    return;
  }
  auto [begin, end] = wordsOf(band);
  if (box.rank == 2)
    mendRows(bits + begin, bandBegin(band + 1) - bandBegin(band));
  for (; box.rank > 2 && begin < end; begin += strides.front())
    mendSlice(bits + begin, 1);
  if (wraps)
    mendGhosts(bits, 0, isFirst, isLast);
}

/// A slice is everything at given coordinates on the axes before `axis`.
void BitPlanes::mendSlice(Word *slice, int64_t axis) const {
  Word *first = slice + stencil.margins[axis] * strides[axis];
  if (axis == box.rank - 2)
    mendRows(first, box.extents[axis]);
  for (int64_t index = 0; axis < box.rank - 2 && index < box.extents[axis]; ++index)
    mendSlice(first + index * strides[axis], axis + 1);
  mendGhosts(slice, axis, true, true);
}

void BitPlanes::mendGhosts(Word *slice, int64_t axis, bool fromFirst, bool fromLast) const {
  int64_t depth = stencil.margins[axis] * strides[axis];
  int64_t period = box.extents[axis] * strides[axis];
  auto mend = [&](Word *ghosts, const Word *farSide) {
    wraps ? std::copy_n(farSide, depth, ghosts) : std::fill_n(ghosts, depth, 0);
  };
  if (fromFirst)
    mend(slice + depth + period, slice + depth);
  if (fromLast)
    mend(slice, slice + period);
}

/// `row` points at the ghost word before the first of `count` rows.
void BitPlanes::mendRows(Word *row, int64_t count) const {
  const int64_t last = rowWords;
  const int64_t used = box.width() % wordBits;
  const Word keep = wraps ? ~Word{0} : 0;
  for (; count > 0; --count, row += last + 2) {
    Word head = row[1] & keep;
    if (used == 0) {
      row[0] = row[last] & keep;
      row[last + 1] = head;
      continue;
    }
    Word tail = row[last] & ((Word{1} << used) - 1);
    row[0] = (row[last - 1] >> used | tail << (wordBits - used)) & keep;
    row[last] = tail | head << used;
    row[last + 1] = head >> (wordBits - used);
  }
}

} // namespace mgs::runtime
