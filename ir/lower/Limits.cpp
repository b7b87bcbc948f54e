// Instances can multiply exponentially, so lowering stops once it has made too much.
#include "ir/lower/Lowering.h"

namespace mgs::ir {
namespace {

constexpr std::size_t maxInstances = 100'000;
constexpr std::size_t maxDataTypes = 10'000;
constexpr std::size_t maxOperations = 1'000'000;
constexpr std::size_t maxCaptures = 200;

constexpr DiagnosticKind ProgramTooLarge{Severity::Error, "program-too-large",
                                         "the program needs more than {} {}, which is the limit"};

} // namespace

void Lowering::checkLimits(std::size_t captures) {
  auto check = [&](std::size_t count, std::size_t limit, const char *what) {
    if (count <= limit)
      return;
    diagnostics.report(ProgramTooLarge, culprit(), limit, what);
    throw PastLimit{};
  };
  check(instanceCount, maxInstances, "instances of its definitions");
  check(dataTypeCount, maxDataTypes, "instances of its declared types");
  check(module.valueCount() - earlierValues, maxOperations, "operations");
  check(captures, maxCaptures, "values to pass between nested recursive functions");
}

} // namespace mgs::ir
