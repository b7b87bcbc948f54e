#include "runtime/Processor.h"

#include "runtime/Errors.h"

#include <string>

namespace mgs::runtime {

void requireInstructions(std::string_view features) {
  std::string missing;
  auto check = [&](const std::string &name, bool present) {
    if (!present && features.find(" " + name + " ") != std::string_view::npos)
      missing += (missing.empty() ? "" : ", ") + name;
  };
  // Those that LLVM may use for our code. The builtin takes only a literal.
#define CHECK(name) check(name, __builtin_cpu_supports(name))
  CHECK("sse3"), CHECK("ssse3"), CHECK("sse4.1"), CHECK("sse4.2"), CHECK("sse4a"), CHECK("popcnt");
  CHECK("avx"), CHECK("avx2"), CHECK("bmi"), CHECK("bmi2"), CHECK("fma"), CHECK("xop");
  CHECK("gfni"), CHECK("avx512f"), CHECK("avx512bw"), CHECK("avx512cd"), CHECK("avx512dq");
  CHECK("avx512vl"), CHECK("avx512vbmi"), CHECK("avx512vbmi2"), CHECK("avx512vnni");
  CHECK("avx512ifma"), CHECK("avx512bitalg"), CHECK("avx512vpopcntdq"), CHECK("avx512fp16");
#undef CHECK
  if (!missing.empty())
    runtimeError(nullptr, "this processor lacks instructions that the program was compiled for (" +
                              missing + "); compile it here, or with --cpu=x86-64-v2");
}

} // namespace mgs::runtime
