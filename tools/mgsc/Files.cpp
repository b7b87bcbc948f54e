#include "Files.h"

#include "frontend/Colour.h"

#include <fmt/core.h>
#include <llvm/Support/FileSystem.h>

#include <cerrno>
#include <cstring>
#include <memory>

namespace mgs {
namespace {

namespace fs = llvm::sys::fs;

using File = std::unique_ptr<std::FILE, int (*)(std::FILE *)>;

void complain(std::string_view action, std::string_view path, std::string_view reason) {
  mgs::complain(fmt::format("cannot {} {}: {}", action, path, reason));
}

std::error_code writeInPlace(const std::optional<std::string> &path, std::string_view bytes) {
  const File file(path ? std::fopen(path->c_str(), "wb") : nullptr, std::fclose);
  std::FILE *stream = path ? file.get() : stdout;
  bool written = stream && std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size() &&
                 std::fflush(stream) == 0;
  return written ? std::error_code() : llvm::errnoAsErrorCode();
}

std::error_code replaceFile(const std::string &path, std::string_view bytes, FileKind kind) {
  unsigned mode = fs::all_read | fs::all_write;
  llvm::Expected<fs::TempFile> draft = fs::TempFile::create(
      path + ".%%%%%%", kind == FileKind::Executable ? mode | fs::all_exe : mode);
  if (!draft)
    return llvm::errorToErrorCode(draft.takeError());
  if (std::error_code failure = writeInPlace(draft->TmpName, bytes)) {
    llvm::consumeError(draft->discard());
    return failure;
  }
  return llvm::errorToErrorCode(draft->keep(path));
}

} // namespace

std::optional<std::string> readSource(const std::string &path) {
  const File file = path == standardStream ? File(stdin, [](std::FILE *) { return 0; })
                                           : File(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  while (file && !std::feof(file.get()) && !std::ferror(file.get())) {
    char block[BUFSIZ];
    bytes.append(block, std::fread(block, 1, sizeof block, file.get()));
    if (bytes.size() > maxSourceBytes) {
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

bool writeFile(const std::optional<std::string> &path, std::string_view bytes, FileKind kind) {
  // A device, a pipe or a link to one must be written to, not replaced.
  bool isReplaced = path && (!fs::exists(*path) || fs::is_regular_file(*path));
  std::error_code failure =
      isReplaced ? replaceFile(*path, bytes, kind) : writeInPlace(path, bytes);
  if (failure)
    complain("write", path.value_or("standard output"), failure.message());
  return !failure;
}

void complain(std::string_view message) {
  fmt::print(stderr, "mgsc: {} {}\n", Painter(stderr)(Colour::Red, "error:"), message);
}

} // namespace mgs
