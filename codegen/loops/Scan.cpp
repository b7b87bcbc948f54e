// Rules that read a sequence from left to right. One pass walks the sequence and writes each
// replacement where it belongs, so nothing is staged.
//
// A rule takes its occurrences over the whole sequence before the next one looks. So each rule but
// the last two first has a pass of its own, which only marks its occurrences with its number.
#include "codegen/loops/Matcher.h"

#include <numeric>

namespace mgs::codegen {

namespace {

/// With one rule before the last, and no output to keep in step, only its occurrences need work.
View scanInPlace(const Application &application) {
  Emitter &e = application.e;
  Space &space = *application.space;
  std::unique_ptr<Replacer> replacer = application.newReplacer();
  Matcher matcher(application, nullptr);
  Variable next(e, e.integer(0));
  e.loop([&](Label exit) {
    Position start = space.positionAt(*next);
    e.jumpUnless(e.CreateICmpSLT(start.index, space.size), exit);
    next.increment();
    matcher.forEachOccurrence(application.rules.front(), start, [&] {
      replacer->replace(matcher.path(), [&](Sink sink) { matcher.emitReplacement(sink); });
      next.set(e.add(start.index, matcher.path().length));
    });
  });
  return replacer->finish();
}

} // namespace

View emitScan(const Application &application) {
  if (application.trans.plan.isInPlace())
    return scanInPlace(application);
  Emitter &e = application.e;
  Space &space = *application.space;
  const ir::Op &trans = application.trans;
  llvm::ArrayRef<ir::Rule> marked = llvm::ArrayRef(application.rules).drop_back(2);
  const ir::Rule &direct = application.rules[marked.size()];

  std::optional<Scratch> marks;
  if (!marked.empty())
    marks.emplace(e, space.size, marked.size() < 256 ? e.getInt8Ty() : e.getInt32Ty());
  Matcher matcher(application, marks ? &*marks : nullptr);
  application.forEachStart(marked, [&](const ir::Rule &rule, const Position &start) {
    e.when(e.isZero(marks->get(start.index)), [&] {
      matcher.forEachOccurrence(rule, start, [&] { matcher.mark(&rule - marked.data() + 1); });
    });
  });

  Appender output = application.newAppender();
  auto append = [&](FieldsRef value) { output.append(value); };
  Variable next(e, e.integer(0));
  auto replaceMarked = [&](const ir::Rule &rule, const Position &start) {
    e.bind(trans.parameter(rule.start), start.fields());
    for (auto [step, item] : llvm::enumerate(rule.items))
      application.bindItem(item, space.positionAt(e.add(start.index, e.getInt64(step))));
    e.emitReplacement(trans.region(rule.replacement), append);
    next.increment(std::ssize(rule.items));
  };
  auto replaceFree = [&](const Position &start) {
    e.escapable([&](Label done) {
      matcher.forEachOccurrence(direct, start, [&] {
        matcher.emitReplacement(append);
        next.set(e.add(start.index, matcher.path().length));
        e.jump(done);
      });
      application.replaceLeftOver(start, append);
      next.increment();
    });
  };

  std::vector<std::int64_t> numbers(marked.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  e.loop([&](Label exit) {
    Position start = space.positionAt(*next);
    e.jumpUnless(e.CreateICmpSLT(start.index, space.size), exit);
    e.select(marks ? marks->get(start.index) : e.integer(0), numbers, [&](std::size_t rule) {
      if (rule < marked.size())
        replaceMarked(marked[rule], start);
      else
        replaceFree(start);
      return Fields();
    });
  });
  matcher.finish();
  if (marks)
    marks->free();
  return output.finish();
}

} // namespace mgs::codegen
