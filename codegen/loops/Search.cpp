// The general search, which follows the language's definition step by step. It handles every
// transformation on every topology, and is what the other loops are tested against.
#include "codegen/loops/Matcher.h"

namespace mgs::codegen {

View emitSearch(const Application &application) {
  Emitter &e = application.e;
  Space &space = *application.space;
  std::unique_ptr<Replacer> replacer = application.newReplacer();
  // One more than the positions, so that a run of taken ones always ends.
  Scratch taken(e, e.add(space.size, 1),
                application.trans.plan.choicesOf<ir::SearchLoop>().skipsTaken ? e.getInt32Ty()
                                                                              : e.getInt8Ty());
  Matcher matcher(application, &taken);

  bool selectsOne = application.trans.rules->strategy == Strategy::Asynchronous;
  e.escapable([&](Label selected) {
    auto tryStart = [&](const ir::Rule &rule, const Position &start) {
      e.escapable([&](Label next) {
        e.jumpUnless(e.isZero(taken.get(start.index)), next);
        matcher.forEachOccurrence(rule, start, [&] {
          matcher.select(*replacer);
          e.jump(selectsOne ? selected : next);
        });
      });
    };
    auto isRowwise = [&](const ir::Rule &rule) {
      return application.trans.plan.choicesOf<ir::SearchLoop>().rowwise.contains(
          rule.items.front().guard);
    };
    for (auto left = llvm::ArrayRef(application.rules).drop_back(); !left.empty();) {
      llvm::ArrayRef<ir::Rule> plain = left.take_until(isRowwise);
      application.forEachStart(plain, tryStart);
      if (plain.empty())
        searchRowwise(application, left.front(), taken,
                      [&](const Position &start) { tryStart(left.front(), start); });
      left = left.drop_front(std::max<std::size_t>(plain.size(), 1));
    }
  });

  if (!application.trans.plan.isInPlace())
    application.replaceAllFree(taken, *replacer);
  matcher.finish();
  taken.free();
  return replacer->finish();
}

} // namespace mgs::codegen
