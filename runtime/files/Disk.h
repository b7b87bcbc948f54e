// Whole files in and out. The path "-" is standard input or output.
#pragma once

#include "runtime/Abi.h"
#include "runtime/files/Text.h"

namespace mgs::runtime {

/// What messages call the file that is read from `path`.
std::string inputName(const String *path);
std::string readBytes(const String *path);
inline Text readText(const String *path) { return decode(inputName(path), readBytes(path)); }

/// A file that takes the place of its target only when it is whole. Until then it is a draft beside
/// the target, without a name where the file system allows, so that even a killed program leaves
/// nothing behind. A device or pipe is written directly.
class OutputFile {
public:
  explicit OutputFile(const String *path);
  OutputFile(const OutputFile &) = delete;
  OutputFile &operator=(const OutputFile &) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();
  [[noreturn]] void failBecause(std::string_view reason) const;

private:
  void openDraft();
  void flush();
  void check(bool succeeded) const;

  std::string name;
  /// The file to replace, with links followed; empty if there is no draft.
  std::string target;
  /// Empty while the draft has no name.
  std::string draft;
  /// Negative for standard output.
  int descriptor = -1;
  std::string pending;
};

void writeFile(const String *path, std::string_view bytes);

} // namespace mgs::runtime
