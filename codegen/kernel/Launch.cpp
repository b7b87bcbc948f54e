#include "codegen/kernel/Launch.h"

#include "codegen/Arrays.h"
#include "codegen/Scalars.h"
#include "codegen/kernel/Patch.h"
#include "codegen/kernel/Records.h"
#include "ir/plan/KernelPlan.h"

namespace mgs::codegen {
namespace {

/// Emits the nodes that run once, in the function that starts the kernel.
class Setup : public NodeEmitter {
public:
  Setup(Emitter &emitter, const Kernel &kernel, const ir::Type *type, View self, Label failure)
      : NodeEmitter(emitter, kernel, std::min(lanesOf(kernel, emitter.unit.target), 64U), failure),
        type(type), self(self) {}

private:
  Value *emitPlace(const Node &extent) override {
    if (type->isSeq())
      return self.size;
    return e.read(e.offset(shapeOf(e, self), 8 * extent.number), MGS_MEMBER(Shape, extents));
  }

  const ir::Type *type;
  View self;
};

/// A setup may take it for granted that the collection is full, and has elements.
Value *suitsPlanes(Code &code, const ir::Type *type, View self) {
  if (type->isSeq())
    return code.CreateICmpSGE(self.size, code.integer(runtime::leastSequenceInPlanes));
  Value *positions = code.read(shapeOf(code, self), MGS_MEMBER(Shape, positions));
  return code.CreateAnd(code.CreateICmpEQ(self.size, positions),
                        code.CreateICmpSGE(self.size, code.integer(runtime::leastLatticeInPlanes)));
}

/// Sets one variant up for `self`, and gives its record, environment and sources; or goes to
/// `decline`.
Fields setUp(Emitter &e, const ir::Op &op, const Kernel &variant, View self, Label decline) {
  const ir::Type *type = op.is(ir::Family::Fold) ? op.operands[1]->type : op.type;
  if (variant.wraps && !type->isSeq()) {
    Value *wraps = e.CreateIsNotNull(e.read(shapeOf(e, self), MGS_MEMBER(Shape, wraps)));
    e.jumpUnless(e.CreateICmpEQ(wraps, e.getInt1(*variant.wraps)), decline);
  }
  if (op.is(ir::Opcode::Trans))
    e.bind(op.parameters.front(), self.fields());
  Setup setup(e, variant, type, self, decline);
  setup.emit(Scope::Setup);

  const Environment environment(setup);
  Value *address = e.stackBytes(environment.bytes);
  environment.store(setup, address);
  const Layout &view = e.layoutOf(type);
  Value *sources = e.stackBytes(view.size * variant.sources.size());
  for (auto [index, source] : llvm::enumerate(variant.sources))
    e.store(view,
            index == 0 ? self.fields()
                       : Fields{setup.valueOf(source.collection), setup.valueOf(source.size)},
            e.offset(sources, index * view.size));
  return {describeKernel(e, op, variant, environment.bytes), address, sources};
}

} // namespace

StepsLeft applyKernels(Emitter &e, const ir::Op &trans, View self, Value *count, bool seeksFixpoint,
                       Value *progress) {
  // A kernel for wide ints hands back now and then, in case a narrower one will do again.
  constexpr std::int64_t stepsBetweenTries = 1024;
  const std::vector<Kernel> &variants = trans.plan.kernels->variants;
  const Variable state(e, self.fields());
  Value *steps = e.stackBytes(sizeof(runtime::Steps));
  e.write(steps, MGS_MEMBER(Steps, left), count);
  e.write(steps, MGS_MEMBER(Steps, seeksFixpoint), e.getInt64(seeksFixpoint));
  e.write(steps, MGS_MEMBER(Steps, progress), progress);
  auto left = [&] { return e.read(steps, MGS_MEMBER(Steps, left)); };

  e.when(suitsPlanes(e, trans.type, self), [&] {
    e.loop([&](Label exit) {
      e.jumpIf(e.isZero(left()), exit);
      e.escapable([&](Label taken) {
        for (auto [index, variant] : llvm::enumerate(variants)) {
          const Kernel &kernel = variant;
          const bool isNarrowest =
              llvm::none_of(llvm::ArrayRef(variants).take_front(index),
                            [&](const Kernel &earlier) { return earlier.wraps == kernel.wraps; });
          e.escapable([&](Label decline) {
            Fields arguments = setUp(e, trans, kernel, View(state.get()), decline);
            e.write(steps, MGS_MEMBER(Steps, limit),
                    e.integer(isNarrowest ? INT64_MAX : stepsBetweenTries));
            arguments.push_back(steps);
            Value *passed = e.call(MGS_RUNTIME(mgs_apply_kernel), arguments);
            state.set(e.load(e.layoutOf(trans.type), arguments[2]));
            e.jumpIf(e.CreateIsNotNull(passed), taken);
          });
        }
        e.jump(exit);
      });
    });
  });
  return {View(state.get()), left()};
}

View generateByKernels(Emitter &e, const ir::Op &generate, llvm::function_ref<View()> otherwise) {
  const Fields extents = e.operandsOf(generate);
  const Layout list(std::vector<Field>(extents.size(), {e.getInt64Ty()}));
  const View blank =
      e.call(MGS_RUNTIME(mgs_blank_lattice),
             {describeFields(e.unit, nullptr), e.getInt64(extents.size()), e.spill(list, extents)});
  const StepsLeft left = applyKernels(e, generate, blank, e.integer(1), false,
                                      llvm::Constant::getNullValue(e.getPtrTy()));
  return View(e.choose(
      e.isZero(left.count), [&] { return left.state.fields(); },
      [&] {
        e.release(left.state.collection);
        return otherwise().fields();
      }));
}

Fields foldByKernels(Emitter &e, const ir::Op &fold, Code::Computation otherwise) {
  using Combine = ir::kernel::Reduction::Combine;
  const View self(e.valueOf(fold.operands[1]));
  const Layout &layout = e.layoutOf(fold.type);
  const Variable result(e, e.valueOf(fold.operands[0]));
  e.escapable([&](Label done) {
    e.when(suitsPlanes(e, fold.operands[1]->type, self), [&] {
      for (const Kernel &variant : fold.plan.kernels->variants)
        e.escapable([&](Label decline) {
          Fields arguments = setUp(e, fold, variant, self, decline);
          Value *totals = arguments.emplace_back(e.stackBytes(8 * layout.fields.size()));
          auto goesByRank = [&](std::size_t index) {
            return layout.fields[index].type->isDoubleTy() &&
                   variant.reductions[index].combine != Combine::InOrder;
          };
          for (auto [index, initial] : llvm::enumerate(result.get()))
            e.store(goesByRank(index) ? emitScalarOp(e, ir::Opcode::Rank, initial)
                                      : e.CreateZExtOrBitCast(initial, e.getInt64Ty()),
                    e.offset(totals, 8 * index), Memory::Header);
          e.jumpIf(e.isZero(e.call(MGS_RUNTIME(mgs_reduce_kernel), arguments)), decline);
          Fields fields;
          for (auto [index, field] : llvm::enumerate(layout.fields)) {
            Value *total = e.load(e.getInt64Ty(), e.offset(totals, 8 * index), Memory::Header);
            fields.push_back(goesByRank(index) ? floatOfRank(e, total)
                                               : e.CreateTruncOrBitCast(total, field.type));
          }
          result.set(fields);
          e.jump(done);
        });
    });
    result.set(otherwise());
  });
  return result.get();
}

} // namespace mgs::codegen
