#include "Target.h"

extern "C" int LLVMFuzzerTestOneInput(const char *data, size_t size) {
  try {
    mgs::runtime::readInput({data, size});
  } catch (const mgs::runtime::Fault &fault) {
    mgs::runtime::require(!fault.message.empty());
  }
  return 0;
}
