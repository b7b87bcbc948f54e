#include "ir/passes/WindowLoops.h"

namespace mgs::ir {
namespace {

/// Keeps the side of a window from overflowing. No program lives through a loop so long.
constexpr std::int64_t maxReach = std::int64_t{1} << 61;

class WindowLoops {
public:
  WindowLoops(Builder &builder, const Op &window)
      : b(builder), self(window.operands[0]), wraps(b.wraps(self)) {
    Value *wanted = least(window.operands[2], b.integer(maxReach));
    for (std::int64_t axis = 0; axis < self->type->topology->rank; ++axis) {
      Value *reach = b.ifElse(
          wraps, [&] { return wanted; }, [&] { return least(wanted, b.extent(self, axis)); });
      Value *side = b.compute(Opcode::Add, {b.compute(Opcode::Add, {reach, reach}), b.integer(1)});
      Value *centre =
          b.add(Opcode::Coordinate, b.types.integer, {self, window.operands[1]}, {.index = axis});
      axes.push_back({centre, reach, side});
    }
  }

  Value *size() {
    Value *cells = b.integer(1);
    for (std::int64_t number = 0; number < std::ssize(axes); ++number) {
      const Axis &axis = axes[number];
      auto upToEdges = [&] {
        Value *before = least(axis.centre, axis.reach);
        Value *ahead = b.compute(Opcode::Subtract, {b.extent(self, number), axis.centre});
        return b.compute(
            Opcode::Add,
            {before, least(ahead, b.compute(Opcode::Add, {axis.reach, b.integer(1)}))});
      };
      cells = b.compute(Opcode::Multiply,
                        {cells, b.ifElse(wraps, [&] { return axis.side; }, upToEdges)});
    }
    return b.compute(Opcode::Subtract, {cells, b.integer(1)});
  }

  /// `outer` has a coordinate for each earlier axis. `isCentral` tells if they are the position's.
  Value *fold(Value *initial, const Values &outer, Value *isCentral, Builder::Step step,
              bool stopsAtTrue) {
    if (outer.size() == axes.size())
      return b.ifElse(
          isCentral, [&] { return initial; },
          [&] { return step(initial, b.cell(self, outer, true)); });
    const Axis &axis = axes[outer.size()];
    auto turn = [&](Value *total, Value *number) {
      Value *offset = b.compute(Opcode::Subtract, {number, axis.reach});
      Value *coordinate = b.compute(Opcode::Add, {axis.centre, offset});
      auto visit = [&] {
        Values inner = outer;
        inner.push_back(coordinate);
        Value *staysCentral =
            b.andAlso(isCentral, [&] { return b.test(Opcode::Equal, offset, b.integer(0)); });
        return fold(total, inner, staysCentral, step, stopsAtTrue);
      };
      Value *exists =
          b.orElse(wraps, [&] { return b.within(self, std::ssize(outer), coordinate); });
      return b.ifElse(exists, visit, [&] { return total; });
    };
    return b.fold(initial, {axis.side}, turn, stopsAtTrue);
  }

private:
  struct Axis {
    Value *centre, *reach, *side;
  };

  Value *least(Value *x, Value *y) {
    return b.ifElse(b.test(Opcode::Less, y, x), [&] { return y; }, [&] { return x; });
  }

  Builder &b;
  Value *self, *wraps;
  std::vector<Axis> axes;
};

} // namespace

Value *foldWindowInLoops(Builder &builder, Value *initial, const Op &window, Builder::Step step,
                         bool stopsAtTrue) {
  return WindowLoops(builder, window).fold(initial, {}, builder.boolean(true), step, stopsAtTrue);
}

Value *measureWindow(Builder &builder, const Op &window) {
  return WindowLoops(builder, window).size();
}

} // namespace mgs::ir
