// `animate`. Each frame is written as it comes, and only the one before is kept. A frame covers the
// box around the cells that changed, and has a palette of its own.
#include "runtime/FileAbi.h"
#include "runtime/files/Disk.h"
#include "runtime/files/Picture.h"

#include <gif_lib.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <utility>

namespace mgs::runtime {
namespace {

constexpr int paletteSize = 256;
/// In hundredths of a second.
constexpr int frameTime = 6, lastFrameTime = 150;

struct Box {
  int64_t top, left, bottom, right;
};

/// One cell if none changed, since a frame cannot be empty.
Box boxOfChanges(const Picture &before, const Picture &after) {
  if (before.cells.empty())
    return {0, 0, after.height, after.width};
  Box box{after.height, after.width, 0, 0};
  for (int64_t row = 0; row < after.height; ++row)
    for (int64_t column = 0; column < after.width; ++column)
      if (before.at(row, column) != after.at(row, column))
        box = {std::min(box.top, row), std::min(box.left, column), row + 1,
               std::max(box.right, column + 1)};
  return box.bottom > 0 ? box : Box{0, 0, 1, 1};
}

/// Rounds the colours ever more coarsely until a palette holds them. giflib's own quantiser errs
/// more, and not every build of it has one.
IndexedColours fitPalette(std::span<const Colour> colours) {
  std::optional<IndexedColours> result = indexColours(colours);
  std::vector<Colour> rounded(colours.size());
  for (int step = 2; !result; step += (step + 3) / 4) {
    auto round = [&](int channel) -> uint8_t {
      return std::min((channel + step / 2) / step * step, UINT8_MAX);
    };
    std::ranges::transform(colours, rounded.begin(), [&](Colour colour) {
      return Colour{round(colour[0]), round(colour[1]), round(colour[2])};
    });
    result = indexColours(rounded);
  }
  return std::move(*result);
}

/// Makes the cells that did not change transparent, where so many did not that it saves space.
int hideUnchanged(IndexedColours &frame, const std::vector<bool> &isUnchanged) {
  constexpr size_t rarity = 20;
  auto spare = static_cast<int>(frame.palette.size());
  size_t changed = std::ranges::count(isUnchanged, false);
  if (spare == paletteSize || changed > isUnchanged.size() / rarity)
    return NO_TRANSPARENT_COLOR;
  frame.palette.emplace_back();
  for (size_t at = 0; at < isUnchanged.size(); ++at)
    if (isUnchanged[at])
      frame.indices[at] = spare;
  return spare;
}

class Film {
public:
  Film(const String *path, int64_t frames) : file(path), framesLeft(frames) {
    if (frames < 1)
      file.failBecause("expected at least 1 frame, found " + std::to_string(frames));
    gif.reset(EGifOpen(this, takeBytes, nullptr));
    if (!gif)
      outOfMemory();
  }

  /// Tells whether more frames are to come.
  bool add(Picture picture) {
    if (previous.cells.empty())
      begin(picture);
    else if (picture.height != previous.height || picture.width != previous.width)
      file.failBecause("expected every frame to be " + sizeOf(previous) + ", found " +
                       sizeOf(picture));
    --framesLeft;
    putFrame(picture, boxOfChanges(previous, picture));
    previous = std::move(picture);
    if (framesLeft == 0)
      gif.reset();
    file.write(std::exchange(encoded, {}));
    if (framesLeft == 0)
      file.commit();
    return framesLeft > 0;
  }

private:
  struct Close {
    void operator()(GifFileType *gif) const { EGifCloseFile(gif, nullptr); }
  };

  static int takeBytes(GifFileType *gif, const GifByteType *bytes, int count) {
    static_cast<Film *>(gif->UserData)
        ->encoded.append(reinterpret_cast<const char *>(bytes), count);
    return count;
  }

  static std::string sizeOf(const Picture &picture) {
    return std::to_string(picture.height) + " by " + std::to_string(picture.width);
  }

  void check(int status) const {
    if (status != GIF_OK)
      file.failBecause(GifErrorString(gif->Error));
  }

  void begin(const Picture &first) {
    if (first.cells.empty() || std::max(first.height, first.width) > UINT16_MAX)
      file.failBecause("expected sides of 1 to 65535 cells, found " + sizeOf(first));
    EGifSetGifVersion(gif.get(), true);
    check(EGifPutScreenDesc(gif.get(), first.width * first.cellSize(),
                            first.height * first.cellSize(), 8, 0, nullptr));
    constexpr std::string_view application = "NETSCAPE2.0";
    constexpr std::array<GifByteType, 3> loopForEver{1, 0, 0};
    check(EGifPutExtensionLeader(gif.get(), APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(gif.get(), application.size(), application.data()));
    check(EGifPutExtensionBlock(gif.get(), loopForEver.size(), loopForEver.data()));
    check(EGifPutExtensionTrailer(gif.get()));
  }

  void putFrame(const Picture &picture, Box box) {
    std::vector<Colour> colours;
    std::vector<bool> isUnchanged;
    for (int64_t row = box.top; row < box.bottom; ++row)
      for (int64_t column = box.left; column < box.right; ++column) {
        colours.push_back(picture.at(row, column));
        isUnchanged.push_back(!previous.cells.empty() &&
                              previous.at(row, column) == colours.back());
      }
    IndexedColours frame = fitPalette(colours);

    GraphicsControlBlock control{DISPOSE_DO_NOT, false, framesLeft > 0 ? frameTime : lastFrameTime,
                                 hideUnchanged(frame, isUnchanged)};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(gif.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    putPixels(frame, box, picture.cellSize());
  }

  void putPixels(IndexedColours &frame, Box box, int64_t cellSize) {
    frame.palette.resize(std::bit_ceil(std::max<size_t>(frame.palette.size(), 2)));
    ColorMapObject map{static_cast<int>(frame.palette.size()),
                       std::countr_zero(frame.palette.size()), false,
                       reinterpret_cast<GifColorType *>(frame.palette.data())};
    int64_t height = box.bottom - box.top;
    int64_t width = box.right - box.left;
    check(EGifPutImageDesc(gif.get(), box.left * cellSize, box.top * cellSize, width * cellSize,
                           height * cellSize, false, &map));
    for (int64_t row = 0; row < height; ++row) {
      std::vector<uint8_t> pixels =
          enlarge(std::span<const uint8_t>(frame.indices).subspan(row * width, width), cellSize);
      for (int64_t copy = 0; copy < cellSize; ++copy)
        check(EGifPutLine(gif.get(), pixels.data(), static_cast<int>(pixels.size())));
    }
  }

  OutputFile file;
  int64_t framesLeft;
  Picture previous;
  /// What giflib has made and the file has not yet taken.
  std::string encoded;
  std::unique_ptr<GifFileType, Close> gif;
};

} // namespace

int64_t mgs_gif_open(const char *place, const String *path, int64_t frames) {
  return reportingAt(place, [&] { return std::bit_cast<int64_t>(new Film(path, frames)); });
}

void mgs_gif_add_frame(const char *place, int64_t film, View colours) {
  reportingAt(place, [&] {
    std::unique_ptr<Film> owner(std::bit_cast<Film *>(film));
    if (owner->add(pictureOf(colours)))
      std::ignore = owner.release();
  });
}

} // namespace mgs::runtime
