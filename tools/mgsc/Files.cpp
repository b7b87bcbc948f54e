#include "Files.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <memory>

namespace mgs {
namespace {

/// Also stops an endless stream from filling the memory.
constexpr std::size_t maxSourceMegabytes = 16;

using File = std::unique_ptr<std::FILE, int (*)(std::FILE *)>;

void complain(std::string_view action, std::string_view path, std::string_view reason) {
  fmt::print(stderr, "mgsc: error: cannot {} {}: {}\n", action, path, reason);
}

} // namespace

std::optional<std::string> readSource(const std::string &path) {
  const File file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  while (file && !std::feof(file.get()) && !std::ferror(file.get())) {
    char block[BUFSIZ];
    bytes.append(block, std::fread(block, 1, sizeof block, file.get()));
    if (bytes.size() > maxSourceMegabytes << 20) {
      complain("read", path, fmt::format("it is larger than {} MB, the limit", maxSourceMegabytes));
      return std::nullopt;
    }
  }
  if (!file || std::ferror(file.get())) {
    complain("read", path, std::strerror(errno));
    return std::nullopt;
  }
  return bytes;
}

bool writeText(const std::optional<std::string> &path, std::string_view text) {
  const File file(path ? std::fopen(path->c_str(), "wb") : nullptr, std::fclose);
  std::FILE *stream = path ? file.get() : stdout;
  if (stream && std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
      std::fflush(stream) == 0)
    return true;
  complain("write", path.value_or("standard output"), std::strerror(errno));
  return false;
}

} // namespace mgs
