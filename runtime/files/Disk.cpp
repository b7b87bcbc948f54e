#include "runtime/files/Disk.h"

#include "runtime/Output.h"
#include "runtime/Strings.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <memory>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

namespace mgs::runtime {
namespace {

namespace fs = std::filesystem;

constexpr size_t blockBytes = size_t{64} << 10;
/// It also stops an endless stream from filling the memory.
constexpr size_t maxInputBytes = size_t{1} << 30;
constexpr mode_t newFileMode = 0666;

std::string checkedPath(const String *path) {
  std::string_view text = textOf(path);
  if (text.empty() || isOneOf('\0', text))
    fail("expected the name of a file, found " + excerpt(text));
  return std::string(text);
}

bool isStandardOutput(const struct stat &file) {
  struct stat output{};
  return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev &&
         output.st_ino == file.st_ino;
}

/// The last link may lead to a file that is not there yet. `stat` has ruled out a cycle.
fs::path followLinks(fs::path path) {
  for (std::error_code notLink;;) {
    fs::path next = fs::read_symlink(path, notLink);
    if (notLink)
      return path;
    path = path.parent_path() / next;
  }
}

std::string freshNameBeside(fs::path target) {
  uint64_t number = getpid();
  getentropy(&number, sizeof number);
  return target.replace_filename(".mgs-" + std::to_string(number));
}

} // namespace

std::string inputName(const String *path) {
  return textOf(path) == "-" ? "<stdin>" : std::string(textOf(path));
}

std::string readBytes(const String *path) {
  std::string name = checkedPath(path);
  auto require = [&](bool holds, const char *reason = nullptr) {
    if (holds)
      return;
    std::string cause = reason ? reason : std::strerror(errno);
    fail("cannot read " + inputName(path) + ": " + cause);
  };
  constexpr const char *tooLarge = "it is larger than 1 GB, the limit";
  // A prompt must be seen before its answer is awaited.
  if (name == "-")
    flushOutput();
  std::unique_ptr<std::FILE, int (*)(std::FILE *)> opened(
      name == "-" ? nullptr : std::fopen(name.c_str(), "rb"), std::fclose);
  std::FILE *file = name == "-" ? stdin : opened.get();
  struct stat status{};
  require(file && fstat(fileno(file), &status) == 0);
  require(static_cast<size_t>(status.st_size) <= maxInputBytes, tooLarge);

  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, blockBytes> block;
  while (!std::feof(file)) {
    size_t count = std::fread(block.data(), 1, block.size(), file);
    require(!std::ferror(file));
    require(bytes.size() + count <= maxInputBytes, tooLarge);
    bytes.append(block.data(), count);
  }
  return bytes;
}

OutputFile::OutputFile(const String *path) : name(checkedPath(path)) {
  if (name == "-")
    return;
  // Passing a limit on the size of files is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  struct stat old{};
  bool exists = stat(name.c_str(), &old) == 0;
  check(exists || errno == ENOENT);
  if (exists && isStandardOutput(old))
    return;
  if (exists && !S_ISREG(old.st_mode)) {
    descriptor = open(name.c_str(), O_WRONLY | O_CLOEXEC);
    check(descriptor >= 0);
    return;
  }
  check(!exists || access(name.c_str(), W_OK) == 0);
  target = followLinks(name);
  openDraft();
  if (exists)
    fchmod(descriptor, old.st_mode & ACCESSPERMS);
}

void OutputFile::openDraft() {
  // A file without a name can be given one only through /proc.
  if (access("/proc/self/fd", X_OK) == 0)
    descriptor = open(fs::path(target).replace_filename(".").c_str(),
                      O_TMPFILE | O_WRONLY | O_CLOEXEC, newFileMode);
  if (descriptor >= 0)
    return;
  draft = freshNameBeside(target);
  descriptor = open(draft.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, newFileMode);
  check(descriptor >= 0);
}

OutputFile::~OutputFile() {
  if (descriptor >= 0)
    close(descriptor);
  if (!draft.empty())
    unlink(draft.c_str());
}

void OutputFile::write(std::string_view bytes) {
  pending += bytes;
  if (pending.size() >= blockBytes)
    flush();
}

void OutputFile::flush() {
  if (descriptor < 0)
    printText(pending);
  else
    check(writeAll(descriptor, pending));
  pending.clear();
}

void OutputFile::commit() {
  flush();
  if (target.empty())
    return;
  // Some file systems find out only now that they are full.
  check(fdatasync(descriptor) == 0 || errno == EINVAL);
  if (draft.empty()) {
    draft = freshNameBeside(target);
    std::string handle = "/proc/self/fd/" + std::to_string(descriptor);
    check(linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, draft.c_str(), AT_SYMLINK_FOLLOW) == 0);
  }
  check(rename(draft.c_str(), target.c_str()) == 0);
  draft.clear();
}

void OutputFile::failBecause(std::string_view reason) const {
  fail(("cannot write " + name + ": ").append(reason));
}

void OutputFile::check(bool succeeded) const {
  if (!succeeded)
    failBecause(std::strerror(errno));
}

void writeFile(const String *path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

} // namespace mgs::runtime
