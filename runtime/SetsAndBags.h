// Sets and bags are ascending arrays, which rules scan, or tallies, which `::` updates.
#pragma once

#include "runtime/Abi.h"
#include "runtime/Tally.h"

#include <memory>

namespace mgs::runtime {

[[noreturn]] void failForFullBag(const char *place = nullptr);

/// The first element of a set or bag that is not empty, and how often it occurs.
Run firstRun(View view);

template <class Visit> void forEachRun(View view, Visit visit) {
  while (view.size > 0) {
    Run run = firstRun(view);
    visit(run);
    view.size -= run.count;
  }
}

View viewOf(std::unique_ptr<Tally> tally, const Layout &layout);

} // namespace mgs::runtime
