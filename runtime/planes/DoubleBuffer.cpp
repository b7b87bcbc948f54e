#include "runtime/planes/DoubleBuffer.h"

#include <cstring>

#include <unistd.h>

namespace mgs::runtime {
namespace {

/// Changes are placed no more exactly than this.
constexpr int64_t chunkBytes = 64;

int64_t cacheBytes() {
  constexpr int64_t smallest = 256 << 10;
  static const int64_t bytes = std::max<int64_t>(sysconf(_SC_LEVEL2_CACHE_SIZE), smallest);
  return bytes;
}

/// Widens `found` to the bytes of `searched` in which two rows differ. It compares inwards from
/// both ends, which stops at once where much is going on.
void widen(Window &found, const std::byte *a, const std::byte *b, Window searched) {
  auto differs = [&](int64_t begin, int64_t end) {
    // A constant length lets the comparison be inlined.
    return end - begin == chunkBytes ? std::memcmp(a + begin, b + begin, chunkBytes) != 0
                                     : std::memcmp(a + begin, b + begin, end - begin) != 0;
  };
  if (found.isEmpty() && !differs(searched.first, searched.end))
    return;
  const int64_t limit = std::min(found.first, searched.end);
  for (int64_t at = searched.first; at < limit; at += chunkBytes)
    if (const int64_t end = std::min(at + chunkBytes, searched.end); differs(at, end)) {
      found = found.unite({at, end});
      break;
    }
  for (int64_t at = searched.end; at > found.end; at -= chunkBytes)
    if (differs(std::max(at - chunkBytes, searched.first), at))
      found.end = at;
}

} // namespace

DoubleBuffer::DoubleBuffer(const Launch &launch, std::array<Turn, 2> both, bool seeksFixpoint)
    : skipsUnchanged(launch.kernel.skipsUnchanged != 0),
      tracksChanges(skipsUnchanged || seeksFixpoint), launch(launch), turns(std::move(both)),
      sweepers{Sweeper(launch, turns[0].inputs, turns[0].outputs),
               Sweeper(launch, turns[1].inputs, turns[1].outputs)} {
  // Thin bands skip more; thick ones read fewer of their neighbours' layers.
  constexpr int64_t leastBytes = 4 << 10, ampleBytes = 32 << 10, ampleLayers = 8;
  const Frame &frame = launch.frame;
  const int64_t step = launch.layerStep();
  int64_t stepBytes = 0;
  for (const SharedPlane &plane : turns[0].outputs)
    stepBytes += plane->digits * plane->bytesOf(frame.strides.front() * step);
  const int64_t thickness =
      std::max({roundUp(frame.padding.margins.front(), step) / step, leastBytes / stepBytes,
                std::clamp<int64_t>(ampleBytes / stepBytes, 1, ampleLayers)});
  bandLayers = thickness * step;
  bandBytes = thickness * stepBytes;
  bands = std::max<int64_t>(frame.box.layers() / bandLayers, 1);
  bandCost = launch.layerCost() * static_cast<double>(bandLayers);
  wraps = launch.ghosts == Ghosts::FarSide;
  if (frame.box.rank > 1) {
    columns = frame.box.width();
    columnMargin = frame.padding.margins[frame.box.rank - 1];
  }
}

int64_t DoubleBuffer::stepsInCache() const {
  constexpr int64_t mostSteps = 32;
  return std::clamp<int64_t>(std::min(cacheBytes() / 6 / bandBytes, bands / 4), 1, mostSteps);
}

bool DoubleBuffer::advance(int64_t source, int64_t band, Window window) const {
  return sweepers[source].sweep(bandBegin(band), bandBegin(band + 1), window);
}

Window DoubleBuffer::difference(int64_t band, Window window) const {
  const Frame &frame = launch.frame;
  const bool isRow = frame.box.rank == 1;
  const Window cells = isRow ? Window{bandBegin(band), bandBegin(band + 1)} : window;
  const int64_t rowsInLayer = frame.box.rows() / frame.box.layers();
  const int64_t firstRow = isRow ? 0 : bandBegin(band) * rowsInLayer;
  const int64_t endRow = isRow ? 1 : bandBegin(band + 1) * rowsInLayer;

  Window changed;
  for (size_t index = 0; index < turns[0].outputs.size(); ++index) {
    const Plane &a = *turns[0].outputs[index];
    const Plane &b = *turns[1].outputs[index];
    // Bits past the end of a row are ghosts, which change only with the cells.
    const Window bytes{a.bytesOf(cells.first),
                       a.bytesOf(frame.isBits ? roundUp(cells.end, 8) : cells.end)};
    Window found;
    auto isOpen = [&] {
      return isRow ? found.isEmpty() : found.first > bytes.first || found.end < bytes.end;
    };
    for (int64_t digit = 0; digit < a.digits; ++digit)
      for (int64_t row = firstRow; row < endRow && isOpen(); ++row) {
        const int64_t start = a.bytesOf(frame.rowStart(row));
        widen(found, a.firstCell(digit) + start, b.firstCell(digit) + start, bytes);
      }
    if (found.isEmpty())
      continue;
    const int64_t cellBits = frame.isBits ? 1 : 8 * a.format.bytes;
    changed =
        changed.unite({8 * found.first / cellBits, std::min(8 * found.end / cellBits, columns)});
    if (isRow || (changed.first <= window.first && changed.end >= window.end))
      return window;
  }
  return changed;
}

} // namespace mgs::runtime
