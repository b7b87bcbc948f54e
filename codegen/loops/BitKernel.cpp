// A circuit, run on a vector of words from each bit plane: 512 cells at once with AVX-512.
// The planes have ghost cells all round, so a neighbour is a load at a fixed distance and a shift.
#include "codegen/DebugInfo.h"
#include "codegen/loops/Sweep.h"
#include "ir/circuit/Circuit.h"

#include <llvm/IR/IntrinsicsX86.h>

namespace mgs::codegen {
namespace {

/// The last step of a shortest way to make a function of three wires from two-input logic.
struct Recipe {
  enum class Step : std::uint8_t { Given, And, AndNot, Or, Xor };
  Step step;
  std::uint8_t left, right;
  unsigned cost;
};

/// The tables of true, and of each operand by itself.
constexpr std::array<std::uint8_t, 4> givenTables{0xFF, 0xAA, 0xCC, 0xF0};

const std::array<Recipe, 256> &recipes() {
  static const auto table = [] {
    using enum Recipe::Step;
    constexpr unsigned unknown = 100;
    std::array<Recipe, 256> best{};
    best.fill({Given, 0, 0, unknown});
    for (std::uint8_t given : givenTables)
      best[given].cost = 0;
    for (bool improved = true; std::exchange(improved, false);)
      for (unsigned a = 0; a < best.size(); ++a)
        for (unsigned b = 0; b < best.size(); ++b)
          for (auto [step, made] :
               {std::pair(And, a & b), {AndNot, a & ~b}, {Or, a | b}, {Xor, a ^ b}})
            if (unsigned cost = best[a].cost + best[b].cost + 1; cost < best[made].cost) {
              best[made] = {step, static_cast<std::uint8_t>(a), static_cast<std::uint8_t>(b), cost};
              improved = true;
            }
    return best;
  }();
  return table;
}

class BitKernel {
public:
  BitKernel(Emitter &e, const ir::Op &stencil, const Tile &tile, bool hasEdges)
      : e(e), circuit(*stencil.plan.circuit), tile(tile), hasEdges(hasEdges),
        words(e.unit.target.vectorBytes / 8),
        vector(llvm::FixedVectorType::get(e.getInt64Ty(), words)),
        planeStride(e.read(tile.record, MGS_MEMBER(Tile, planeStride))),
        settings(e.emit(stencil.region(circuit.settings))) {}

  /// The last vector overlaps the one before, since it must not reach into the next band.
  void run() {
    Value *last = e.add(tile.end, -std::int64_t{words});
    Variable next(e, tile.begin);
    e.loop([&](Label exit) {
      update(e.min(*next, last));
      next.increment(words);
      e.jumpUnless(e.CreateICmpSLT(*next, tile.end), exit);
    });
  }

private:
  void update(Value *word) {
    std::vector<Value *> wires{llvm::Constant::getNullValue(vector),
                               llvm::Constant::getAllOnesValue(vector)};
    for (const ir::Input &input : circuit.inputs)
      wires.push_back(read(input, word));
    for (const auto &[table, operands] : circuit.gates)
      wires.push_back(gate(table, {wires[operands[0]], wires[operands[1]], wires[operands[2]]}));
    for (auto [bit, output] : llvm::enumerate(circuit.outputs))
      e.store(wires[output], e.element(plane(tile.to, bit), word, 8), Memory::Element);
  }

  Value *plane(Value *first, std::size_t bit) {
    return e.element(first, e.CreateMul(planeStride, e.getInt64(bit)), 8);
  }

  Value *read(const ir::Input &input, Value *word) {
    using enum ir::Input::Kind;
    if (input.kind == Setting)
      return e.CreateVectorSplat(words, e.CreateSExt(settings[input.index], e.getInt64Ty()));
    if (input.kind == Exists && !hasEdges)
      return llvm::Constant::getAllOnesValue(vector);
    Value *row = input.kind == Exists ? e.read(tile.record, MGS_MEMBER(Tile, cells))
                                      : plane(tile.from, input.index);
    for (auto [axis, distance] : llvm::enumerate(llvm::drop_end(input.offset))) {
      Value *stride = e.read(e.offset(tile.record, 8 * axis), MGS_MEMBER(Tile, strides));
      row = e.element(row, e.CreateMul(stride, e.integer(distance)), 8);
    }
    auto load = [&](std::int64_t beside) {
      return e.load(vector, e.element(row, e.add(word, beside), 8), Memory::Element);
    };
    std::int64_t shift = input.offset.back();
    if (shift == 0)
      return load(0);
    Value *amount = llvm::ConstantInt::get(vector, std::abs(shift));
    return shift > 0
               ? e.CreateIntrinsic(vector, llvm::Intrinsic::fshr, {load(1), load(0), amount})
               : e.CreateIntrinsic(vector, llvm::Intrinsic::fshl, {load(0), load(-1), amount});
  }

  Value *gate(std::uint8_t table, const std::array<Value *, 3> &in) {
    // LLVM can simplify plain logic, which pays when an operand is a constant.
    if (e.unit.target.hasAvx512() && llvm::none_of(in, llvm::IsaPred<llvm::Constant>))
      return e.CreateIntrinsic(vector, llvm::Intrinsic::x86_avx512_pternlog_q_512,
                               {in[2], in[1], in[0], e.getInt32(table)});
    const Recipe &recipe = recipes()[table];
    if (recipe.step == Recipe::Step::Given) {
      auto place = llvm::find(givenTables, table) - givenTables.begin();
      return place == 0 ? llvm::Constant::getAllOnesValue(vector) : in.at(place - 1);
    }
    Value *left = gate(recipe.left, in);
    Value *right = gate(recipe.right, in);
    switch (recipe.step) {
    case Recipe::Step::And: return e.CreateAnd(left, right);
    case Recipe::Step::AndNot: return e.CreateAnd(left, e.CreateNot(right));
    case Recipe::Step::Or: return e.CreateOr(left, right);
    default: return e.CreateXor(left, right);
    }
  }

  Emitter &e;
  const ir::Circuit &circuit;
  const Tile &tile;
  bool hasEdges;
  unsigned words;
  llvm::Type *vector;
  Value *planeStride;
  Fields settings;
};

} // namespace

void defineBitKernels(Kernels &kernels, const ir::Op &stencil, StencilRecord &record) {
  auto define = [&](const char *name, bool hasEdges) {
    return kernels.define(name, [&](Emitter &e, const Tile &tile) {
      if (e.unit.debug)
        e.unit.debug->markLines(e, stencil);
      BitKernel(e, stencil, tile, hasEdges).run();
    });
  };
  record.states = stencil.plan.circuit->states;
  record.bitKernel = define("bits", false);
  if (stencil.plan.circuit->seesEdges)
    record.boundedBitKernel = define("bounded_bits", true);
}

} // namespace mgs::codegen
