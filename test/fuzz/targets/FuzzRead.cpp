#include "Target.h"

#include "runtime/files/Scanner.h"

namespace mgs::runtime {

/// Reads a list of grids of `int * float * string * bool`, as generated code would.
void readInput(const std::string &bytes) {
  static constexpr const char *truths[] = {"false", "true"};
  Scanner scanner(bytes);
  scanner.box(1, [&] {
    int64_t cells = 0;
    std::vector<int64_t> extents = scanner.box(2, [&] {
      ++cells;
      if (scanner.accept("_"))
        return;
      scanner.expect("(");
      scanner.integer();
      scanner.expect(",");
      scanner.real();
      scanner.expect(",");
      scanner.string();
      scanner.expect(",");
      scanner.choice({2, truths});
      scanner.expect(")");
    });
    require(cells == extents[0] * extents[1]);
  });
  scanner.expectEnd();
}

} // namespace mgs::runtime
