// `read_image` and `write_image`. An enlarged picture notes the size of its cells in a text chunk,
// so that reading it gives the grid back. libpng's simplified interface is of no use here: it
// corrects gamma, and would change the numbers that people store in images.
#include "runtime/files/Png.h"

#include "runtime/FileAbi.h"
#include "runtime/Numbers.h"
#include "runtime/files/Disk.h"

#include <png.h>

namespace mgs::runtime {
namespace {

constexpr const char *cellSizeKey = "Cell size";
constexpr int64_t maxPixels = int64_t{1} << 26;

/// libpng's state. Its errors are thrown, through its own frames, which hold nothing to free.
struct Codec {
  enum class Direction : uint8_t { Read, Write };

  Codec(Direction direction, std::string errorPrefix)
      : direction(direction), errorPrefix(std::move(errorPrefix)),
        png((direction == Direction::Read ? png_create_read_struct : png_create_write_struct)(
            PNG_LIBPNG_VER_STRING, this, onError, [](png_structp, const char *) {})),
        info(png_create_info_struct(png)) {
    if (!info)
      outOfMemory();
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  Codec(const Codec &) = delete;
  Codec &operator=(const Codec &) = delete;
  ~Codec() {
    if (direction == Direction::Read)
      png_destroy_read_struct(&png, &info, nullptr);
    else
      png_destroy_write_struct(&png, &info);
  }

  static void onError(png_structp png, const char *message) {
    fail(static_cast<Codec *>(png_get_error_ptr(png))->errorPrefix + message);
  }

  Direction direction;
  std::string errorPrefix;
  png_structp png;
  png_infop info;
};

void supplyBytes(png_structp png, png_bytep to, size_t count) {
  auto &rest = *static_cast<std::string_view *>(png_get_io_ptr(png));
  if (count > rest.size())
    png_error(png, "it ends too soon");
  rest.remove_prefix(rest.copy(reinterpret_cast<char *>(to), count));
}

/// libpng would allocate the length that a chunk claims before reading it.
void checkChunkLengths(png_structp png, std::string_view bytes) {
  constexpr size_t signatureBytes = 8;
  constexpr size_t frameBytes = 12; // The length, the name and a checksum.
  for (size_t at = signatureBytes; at + 8 <= bytes.size() && bytes.substr(at + 4, 4) != "IEND";) {
    at += frameBytes + png_get_uint_32(reinterpret_cast<png_const_bytep>(&bytes[at]));
    if (at > bytes.size())
      png_error(png, "it ends too soon");
  }
}

void checkSize(const Codec &codec, const std::string &name, const Picture &claimed, size_t bytes) {
  constexpr int64_t bestCompression = 1032;
  std::string claim = name + ": the header claims " + std::to_string(claimed.width) + " by " +
                      std::to_string(claimed.height) + " pixels, ";
  if (claimed.height * claimed.width > maxPixels)
    fail(claim + "but the limit is " + std::to_string(maxPixels));
  if (claimed.height * png_get_rowbytes(codec.png, codec.info) / bestCompression > bytes)
    fail(claim + "which " + counted(bytes, "byte") + " cannot hold");
}

int64_t statedCellSize(const Codec &codec) {
  png_textp chunks = nullptr;
  int count = png_get_text(codec.png, codec.info, &chunks, nullptr);
  for (const png_text &chunk : std::span(chunks, count))
    if (std::string_view(chunk.key) == cellSizeKey)
      return parseInt(chunk.text).value_or(1);
  return 1;
}

/// Leaves the picture alone if an editor has changed it since it was enlarged.
Picture shrink(Picture pixels, int64_t cellSize) {
  if (cellSize <= 1 || pixels.height % cellSize != 0 || pixels.width % cellSize != 0)
    return pixels;
  Picture cells{pixels.height / cellSize, pixels.width / cellSize};
  for (int64_t row = 0; row < pixels.height; ++row)
    for (int64_t column = 0; column < pixels.width; ++column) {
      if (row % cellSize == 0 && column % cellSize == 0)
        cells.cells.push_back(pixels.at(row, column));
      if (pixels.at(row, column) != cells.at(row / cellSize, column / cellSize))
        return pixels;
    }
  return cells;
}

template <class Cell>
void writeRows(png_structp png, const Picture &picture, const std::vector<Cell> &cells) {
  for (int64_t row = 0; row < picture.height; ++row) {
    std::vector<Cell> pixels =
        enlarge(std::span(cells).subspan(row * picture.width, picture.width), picture.cellSize());
    for (int64_t copy = 0; copy < picture.cellSize(); ++copy)
      png_write_row(png, reinterpret_cast<png_const_bytep>(pixels.data()));
  }
}

void encodePng(OutputFile &file, const Picture &picture) {
  if (picture.cells.empty())
    file.failBecause("the grid has no cells");
  Codec codec(Codec::Direction::Write, "cannot encode the image: ");
  png_structp png = codec.png;
  auto takeBytes = [](png_structp from, png_bytep bytes, size_t count) {
    static_cast<OutputFile *>(png_get_io_ptr(from))
        ->write({reinterpret_cast<char *>(bytes), count});
  };
  png_set_write_fn(png, &file, takeBytes, [](png_structp) {});

  std::optional<IndexedColours> indexed = indexColours(picture.cells);
  png_set_IHDR(png, codec.info, picture.width * picture.cellSize(),
               picture.height * picture.cellSize(), 8,
               indexed ? PNG_COLOR_TYPE_PALETTE : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  if (indexed)
    png_set_PLTE(png, codec.info, reinterpret_cast<png_const_colorp>(indexed->palette.data()),
                 static_cast<int>(indexed->palette.size()));
  std::string key = cellSizeKey;
  std::string value = std::to_string(picture.cellSize());
  png_text note{PNG_TEXT_COMPRESSION_NONE, key.data(), value.data(), 0, 0, nullptr, nullptr};
  png_set_text(png, codec.info, &note, 1);
  png_write_info(png, codec.info);
  if (indexed)
    writeRows(png, picture, indexed->indices);
  else
    writeRows(png, picture, picture.cells);
  png_write_end(png, nullptr);
}

} // namespace

Picture decodePng(const std::string &name, std::string_view bytes) {
  if (!bytes.starts_with("\x89PNG"))
    fail(name + ": expected a PNG image; convert other formats first");
  Codec codec(Codec::Direction::Read, name + ": the PNG image is damaged: ");
  png_structp png = codec.png;
  std::string_view rest = bytes;
  png_set_read_fn(png, &rest, supplyBytes);
  checkChunkLengths(png, bytes);
  png_read_info(png, codec.info);
  Picture picture{png_get_image_height(png, codec.info), png_get_image_width(png, codec.info)};
  checkSize(codec, name, picture, bytes.size());

  png_set_expand(png);
  png_set_scale_16(png);
  png_set_gray_to_rgb(png);
  png_set_add_alpha(png, UINT8_MAX, PNG_FILLER_AFTER);
  int passes = png_set_interlace_handling(png);
  png_read_update_info(png, codec.info);
  std::vector<std::array<uint8_t, 4>> pixels(picture.height * picture.width);
  for (int pass = 0; pass < passes; ++pass)
    for (int64_t row = 0; row < picture.height; ++row)
      png_read_row(png, pixels[row * picture.width].data(), nullptr);
  png_read_end(png, nullptr);

  picture.cells.reserve(pixels.size());
  for (const auto &pixel : pixels) {
    auto overWhite = [&](size_t channel) -> uint8_t {
      return UINT8_MAX - ((UINT8_MAX - pixel[channel]) * pixel[3] + UINT8_MAX / 2) / UINT8_MAX;
    };
    picture.cells.push_back({overWhite(0), overWhite(1), overWhite(2)});
  }
  return shrink(std::move(picture), statedCellSize(codec));
}

View mgs_png_read(const char *place, const String *path, const Layout *colours) {
  return reportingAt(place, [&] {
    return gridOf(decodePng(inputName(textOf(path)), readBytes(textOf(path))), *colours);
  });
}

void mgs_png_write(const char *place, const String *path, View colours) {
  reportingAt(place, [&] {
    OutputFile file(path);
    encodePng(file, pictureOf(colours));
    file.commit();
  });
}

} // namespace mgs::runtime
