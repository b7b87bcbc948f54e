// Instances can multiply exponentially, so lowering stops once it has made too much.
#include "ir/lower/Lowering.h"

namespace mgs::ir {
namespace {

constexpr std::size_t maxInstances = 100'000;
constexpr std::size_t maxDataTypes = 10'000;
constexpr std::size_t maxOperations = 1'000'000;
constexpr std::size_t maxCaptures = 200;
/// Each call has code for every field.
constexpr std::size_t maxParameterWidth = 2000;
/// Off sequences, each item may be a loop within those before it.
constexpr std::size_t maxSearchedItems = 100;

constexpr DiagnosticKind ProgramTooLarge{Severity::Error, "program-too-large",
                                         "the program needs more than {} {}, which is the limit"};

} // namespace

void Lowering::checkLimit(std::size_t count, std::size_t limit, const char *what) {
  if (count <= limit)
    return;
  diagnostics.report(ProgramTooLarge, culprit(), limit, what);
  throw PastLimit{};
}

void Lowering::checkLimits() {
  checkLimit(instanceCount, maxInstances, "instances of its definitions");
  checkLimit(dataTypeCount, maxDataTypes, "instances of its declared types");
  checkLimit(module.valueCount() - earlierValues, maxOperations, "operations");
}

void Lowering::checkCaptures(const Function &function, std::size_t count) {
  location = function.location;
  checkLimit(count, maxCaptures, "values to pass between nested recursive functions");
}

void Lowering::checkParameters(const Function &function) {
  std::size_t width = 0;
  for (const Value *parameter : function.parameters)
    width += parameter->type->width();
  location = function.location;
  checkLimit(width, maxParameterWidth, "fields in the parameters of a function");
}

void Lowering::checkItems(const mgs::Rule &rule, const Topology &topology) {
  if (topology.kind != Topology::Kind::Seq)
    checkLimit(rule.items.size(), maxSearchedItems, "items in a rule that is not on a sequence");
}

} // namespace mgs::ir
