// `iterate` and `fixpoint` of a stencil, over two arrays of elements.
#include "runtime/Collections.h"
#include "runtime/Order.h"
#include "runtime/sweep/BitPlanes.h"
#include "runtime/sweep/Geometry.h"
#include "runtime/sweep/Schedule.h"

namespace mgs::runtime {
namespace {

/// Changes are placed no more exactly than this, which is also the least that a vector covers.
constexpr int64_t chunkBytes = 64;

bool chunkDiffers(const std::byte *a, const std::byte *b, int64_t bytes) {
  // A constant length lets the comparison be inlined.
  return bytes == chunkBytes ? std::memcmp(a, b, chunkBytes) != 0 : std::memcmp(a, b, bytes) != 0;
}

class Arrays : public Medium {
public:
  Arrays(const Stencil &stencil, const void *environment, const Geometry &box,
         std::array<Collection *, 2> copies)
      : stencil(stencil), environment(environment), copies(copies),
        layout(*copies[0]->object.layout), layerBytes(box.layerSize() * layout.size) {
    // Thin bands skip more; thick ones read fewer of their neighbours' layers.
    constexpr int64_t leastBytes = 4 << 10;
    constexpr int64_t ampleBytes = 64 << 10;
    constexpr int64_t ampleLayers = 8;
    cut(box.layers(), std::max({stencil.margins[0], leastBytes / layerBytes,
                                std::min(ampleLayers, ampleBytes / layerBytes)}));
    bandBytes = bandLayers * layerBytes;
    bandCost = instructionsFor(stencil, bandLayers * box.layerSize());
    wraps = box.wraps;
    if (box.rank > 1) {
      columns = box.width();
      columnMargin = stencil.margins[box.rank - 1];
    }
  }

  void advance(int source, int64_t band, Window window) override {
    Tile tile =
        tileOf(copies[source], copies[1 - source]->begin, bandBegin(band), bandBegin(band + 1));
    // A window narrower than a vector would be swept one element at a time.
    int64_t slack =
        window.end - window.first < 2 * chunkBytes / layout.size ? chunkBytes / layout.size : 0;
    tile.firstColumn = std::max<int64_t>(window.first - slack, 0);
    tile.endColumn = window.end + slack;
    stencil.kernel(environment, &tile);
  }

  Window difference(int64_t band, Window window) const override {
    int64_t begin = bandBegin(band) * layerBytes;
    int64_t end = bandBegin(band + 1) * layerBytes;
    if (columns == 1)
      return differs(begin, end) ? window : Window{};
    Window bytes{window.first * layout.size, window.end * layout.size};
    Window found;
    for (int64_t row = begin; row < end && (found.first > bytes.first || found.end < bytes.end);
         row += columns * layout.size)
      widen(found, row, bytes);
    return found.isEmpty() ? found
                           : Window{found.first / layout.size, (found.end - 1) / layout.size + 1};
  }

  bool reallyDiffers(int64_t band) const override {
    if (hasOneForm(layout))
      return true;
    for (int64_t at = bandBegin(band) * layerBytes; at < bandBegin(band + 1) * layerBytes;
         at += layout.size)
      if (compareValues(layout, copies[0]->begin + at, copies[1]->begin + at) != 0)
        return true;
    return false;
  }

private:
  bool differs(int64_t begin, int64_t end) const {
    return chunkDiffers(copies[0]->begin + begin, copies[1]->begin + begin, end - begin);
  }

  /// Looks only at the bytes of a row that are in `searched` and not yet in `found`.
  void widen(Window &found, int64_t row, Window searched) const {
    int64_t limit = std::min(found.first, searched.end);
    if (found.isEmpty() && !differs(row + searched.first, row + searched.end))
      return;
    for (int64_t at = searched.first; at < limit; at += chunkBytes)
      if (int64_t end = std::min(at + chunkBytes, searched.end); differs(row + at, row + end)) {
        found = found.unite({at, end});
        break;
      }
    for (int64_t at = searched.end; at > found.end; at -= chunkBytes)
      if (differs(row + std::max(at - chunkBytes, searched.first), row + at))
        found.end = at;
  }

  const Stencil &stencil;
  const void *environment;
  std::array<Collection *, 2> copies;
  const Layout &layout;
  int64_t layerBytes;
};

Collection *newLike(View view) {
  Shape *shape = view.collection->shape;
  return shape ? mgs_new_shaped(&layoutOf(view), shape)
               : mgs_new_collection(&layoutOf(view), view.size);
}

} // namespace

Collection *mgs_iterate(const Stencil *stencil, const void *environment, View view, int64_t steps,
                        Progress *run) {
  if (steps == 0 || view.size == 0)
    return view.collection;
  Geometry box(*stencil, view);
  if (BitPlanes::suit(*stencil, box, steps)) {
    BitPlanes planes(*stencil, environment, box);
    if (planes.pack(elementsOf(view), layoutOf(view).size)) {
      int last = runSteps(planes, *stencil, steps, run);
      Collection *result = isUnique(view) ? mgs_unshare(view, &layoutOf(view)) : newLike(view);
      planes.unpack(last, result->begin, layoutOf(view).size);
      if (result != view.collection)
        release(view);
      return result;
    }
  }

  Collection *first = mgs_unshare(view, &layoutOf(view));
  std::array copies{first, newLike({first, view.size})};
  Arrays arrays(*stencil, environment, box, copies);
  int last = runSteps(arrays, *stencil, steps, run);
  release(copies[1 - last]->object);
  return copies[last];
}

} // namespace mgs::runtime
