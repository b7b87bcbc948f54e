// Graphs: compressed adjacency arrays, in which each vertex's neighbours are ascending.
#include "codegen/topology/Space.h"

namespace mgs::codegen {
namespace {

class Graph : public Space {
public:
  Graph(Code &code, const ir::Type *type, View view)
      : Space(code, type, view),
        firstEdges(code.read(shapeOf(code, view), MGS_MEMBER(Shape, firstEdge))),
        targets(code.read(shapeOf(code, view), MGS_MEMBER(Shape, targets))) {}

  Value *candidateCount(const Position &from) override {
    return code.subtract(firstEdge(code.add(from.index, 1)), firstEdge(from.index));
  }

  Step candidate(const Position &from, Value *number) override {
    return {code.getTrue(), Position(target(code.add(firstEdge(from.index), number)))};
  }

  void forEachNeighbor(const Position &of, bool /*moore*/,
                       llvm::function_ref<void(Value *)> visit) override {
    code.forRange(firstEdge(of.index), firstEdge(code.add(of.index, 1)),
                  [&](Value *edge) { visit(target(edge)); });
  }

  std::unique_ptr<Replacer> newReplacer(const ir::Type *result) override {
    return newPositionwiseReplacer(*this, result);
  }

private:
  Value *firstEdge(Value *vertex) {
    return code.load(code.getInt64Ty(), code.element(firstEdges, vertex, 8), Memory::Header);
  }

  Value *target(Value *edge) {
    return code.CreateZExt(
        code.load(code.getInt32Ty(), code.element(targets, edge, 4), Memory::Header),
        code.getInt64Ty());
  }

  Value *firstEdges, *targets;
};

} // namespace

std::unique_ptr<Space> newGraphSpace(Code &code, const ir::Type *type, View view) {
  return std::make_unique<Graph>(code, type, view);
}

} // namespace mgs::codegen
