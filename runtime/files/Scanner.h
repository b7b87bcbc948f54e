// Takes apart the text that `show` writes. The caller knows the type, and asks for each piece.
#pragma once

#include "runtime/FileAbi.h"
#include "runtime/files/Text.h"

#include <functional>
#include <optional>
#include <vector>

namespace mgs::runtime {

class Scanner {
public:
  explicit Scanner(std::string_view source) : text{"<text>", std::string(source)} {}
  Scanner(const Scanner &) = delete;
  Scanner &operator=(const Scanner &) = delete;

  /// A token is a whole word or one mark.
  bool accept(std::string_view token);
  void expect(std::string_view token);
  void expectEnd();
  int64_t integer();
  double real();
  std::string string();
  int64_t choice(const Choices &choices);

  /// Reads lists nested `rank` deep, all of one length at each depth, and gives those lengths.
  std::vector<int64_t> box(size_t rank, const std::function<void()> &element);

  [[noreturn]] void failExpected(const std::string &what);

private:
  std::string_view peek();
  template <class Number> Number take(std::optional<Number> number, const char *what);
  void list(size_t axis, std::vector<int64_t> &extents, const std::function<void()> &element);

  const Text text;
  std::string_view rest = text.contents;
};

} // namespace mgs::runtime
