// Reading tables and arrays at an index that differs from lane to lane.
#include "codegen/Arrays.h"
#include "codegen/Scalars.h"
#include "codegen/kernel/NodeEmitter.h"

#include <llvm/Analysis/VectorUtils.h>
#include <llvm/IR/IntrinsicsX86.h>

namespace mgs::codegen {
namespace {

/// A permutation takes its entries from two of AVX-512's vectors.
constexpr std::uint64_t pairBytes = 128;
constexpr std::uint64_t maxPairs = 4;

std::uint64_t entryCount(const Node &lookup) { return lookup.operands.size() - 1; }

} // namespace

llvm::Type *NodeEmitter::entryType(const Node &lookup) const {
  const Target &target = e.unit.target;
  const unsigned own = lookup.sort == Sort::Float ? 64 : lookup.range.laneBits();
  const unsigned filling =
      std::max({own, std::min(512 / lanes, 64U), target.compressesBytes ? 8U : 16U});
  const bool isPermuted =
      target.hasAvx512() && lanes >= 8 && entryCount(lookup) * filling / 8 <= maxPairs * pairBytes;
  // A gather reads 32 bits at least.
  return e.getIntNTy(isPermuted ? filling : std::max(own, 32U));
}

std::uint64_t NodeEmitter::tableBytes(const Node &lookup) const {
  return llvm::alignTo(entryCount(lookup) * entryType(lookup)->getIntegerBitWidth() / 8, pairBytes);
}

bool NodeEmitter::hasConstantEntries(const Node &lookup) const {
  return llvm::all_of(llvm::drop_begin(lookup.operands),
                      [&](Id id) { return kernel.constant(id).has_value(); });
}

void NodeEmitter::fillTable(const Node &lookup, Value *table) {
  llvm::Type *type = entryType(lookup);
  e.CreateMemSet(table, e.getInt8(0), tableBytes(lookup), llvm::Align(8));
  for (auto [place, id] : llvm::enumerate(llvm::drop_begin(lookup.operands))) {
    Value *entry = valueOf(id);
    entry = lookup.sort == Sort::Float ? e.CreateBitCast(entry, type)
                                       : e.CreateZExtOrTrunc(entry, type);
    e.store(entry, e.CreateGEP(type, table, e.getInt64(place)), Memory::Header);
  }
}

Value *NodeEmitter::permute(Value *table, Value *index, const Node &lookup) {
  llvm::Type *type = entryType(lookup);
  const unsigned bits = type->getIntegerBitWidth();
  const unsigned perVector = 512 / bits;
  auto *vector = llvm::FixedVectorType::get(type, perVector);
  const llvm::Intrinsic::ID instruction =
      bits == 8    ? llvm::Intrinsic::x86_avx512_vpermi2var_qi_512
      : bits == 16 ? llvm::Intrinsic::x86_avx512_vpermi2var_hi_512
      : bits == 32 ? llvm::Intrinsic::x86_avx512_vpermi2var_d_512
                   : llvm::Intrinsic::x86_avx512_vpermi2var_q_512;
  Fields parts;
  for (unsigned first = 0; first < lanes; first += perVector) {
    Value *places = e.CreateShuffleVector(index, llvm::createSequentialMask(first, perVector, 0));
    Value *found = nullptr;
    for (std::uint64_t pair = 0; pair * pairBytes < tableBytes(lookup); ++pair) {
      auto half = [&](std::uint64_t which) {
        return e.load(vector, e.offset(table, pair * pairBytes + which * pairBytes / 2),
                      Memory::Header);
      };
      Value *entries = e.CreateIntrinsic(vector, instruction, {half(0), places, half(1)});
      Value *isLater =
          e.CreateICmpUGE(places, llvm::ConstantInt::get(vector, pair * 2 * perVector));
      found = found ? e.CreateSelect(isLater, entries, found) : entries;
    }
    parts.push_back(found);
  }
  return parts.size() == 1 ? parts.front() : llvm::concatenateVectors(e, parts);
}

Value *NodeEmitter::lookup(Id id) {
  const Node &node = kernel[id];
  llvm::Type *type = entryType(node);
  const unsigned bits = type->getIntegerBitWidth();
  Value *table = tables.contains(id) ? tables.at(id) : nullptr;
  if (hasConstantEntries(node)) {
    std::vector<llvm::Constant *> entries(tableBytes(node) * 8 / bits,
                                          llvm::Constant::getNullValue(type));
    for (auto [place, entry] : llvm::enumerate(llvm::drop_begin(node.operands)))
      entries[place] = llvm::ConstantInt::getSigned(type, kernel[entry].number);
    table = e.unit.record(
        llvm::ConstantArray::get(llvm::ArrayType::get(type, entries.size()), entries));
  } else if (!table) {
    fillTable(node, table = e.stackBytes(tableBytes(node)));
  }

  Value *index = valueOf(node.operands.front());
  const bool isPermuted = isVector(index) && e.unit.target.hasAvx512() && lanes * bits >= 512 &&
                          tableBytes(node) <= maxPairs * pairBytes &&
                          (bits > 8 || entryCount(node) <= 256);
  if (isVector(index))
    index = vectorOf(node.operands.front(), isPermuted ? type : e.getInt32Ty());
  index = e.CreateSub(index, llvm::ConstantInt::getSigned(index->getType(), node.number));
  Value *found = nullptr;
  if (isPermuted) {
    found = permute(table, index, node);
  } else {
    // A lane whose result is not used may have any index.
    Value *last = llvm::ConstantInt::get(index->getType(), entryCount(node) - 1);
    Value *address =
        e.CreateGEP(type, table, e.CreateBinaryIntrinsic(llvm::Intrinsic::umin, index, last));
    found = isVector(index)
                ? e.CreateMaskedGather(shapedLike(index, type), address, llvm::Align(bits / 8))
                : static_cast<Value *>(e.load(type, address, Memory::Header));
  }
  llvm::Type *wanted = shapedLike(found, isVector(found) ? laneType(node) : scalarType(node.sort));
  return node.sort == Sort::Float ? e.CreateBitCast(found, wanted)
                                  : e.CreateSExtOrTrunc(found, wanted);
}

Value *NodeEmitter::gather(const Node &node) {
  const llvm::ArrayRef<Id> operands = llvm::ArrayRef(node.operands).drop_front();
  const ir::Type *type = node.value ? node.value->type : nullptr;
  const Layout *layout = node.is(Kind::Gather) ? &e.layoutOf(type->content()) : nullptr;
  auto read = [&](FieldsRef in) -> Fields {
    if (node.is(Kind::Shape))
      return {e.read(e.offset(shapeOf(e, {in[0], nullptr}), 8 * node.number),
                     MGS_MEMBER(Shape, extents))};
    if (node.is(Kind::Elements))
      return {elementsOf(e, type, View(in)).start};
    return {Array{e, *layout, in[0]}.load(in[1])[node.number]};
  };
  llvm::Type *result = layout ? layout->fields[node.number].type : scalarType(node.sort);
  Fields in(llvm::map_range(operands, [&](Id id) { return valueOf(id); }));
  if (!node.isVarying)
    return fromField(ifAnyActive(node, result, [&] { return read(in); }).front(), node);
  if (!layout)
    return fromField(inEachLane(node, operands, result, read).front(), node);

  const Field &field = layout->fields[node.number];
  auto *stored = llvm::FixedVectorType::get(field.storedType(), lanes);
  Value *mask = maskOf(node);
  Value *zeros = llvm::Constant::getNullValue(stored);
  Value *index = vectorOf(operands[1], e.getInt64Ty());
  auto addressOf = [&](Value *at) {
    return e.CreateGEP(e.getInt8Ty(), e.element(in[0], at, layout->size), e.getInt64(field.offset));
  };
  auto scattered = [&] {
    return Fields{
        e.CreateMaskedGather(stored, addressOf(index), llvm::Align(field.size()), mask, zeros)};
  };
  // However a rule spells the way round an edge, away from the edge its cells lie side by side.
  Value *first = e.CreateExtractElement(index, std::uint64_t{0});
  Value *isApart = e.getTrue();
  if (!type->isSeq() && !isVector(in[0]) && field.size() == layout->size)
    isApart = any(e.CreateAnd(
        mask, e.CreateICmpNE(index, e.CreateAdd(spread(first), steps(e.getInt64Ty())))));
  Value *found = e.choose(isApart, scattered, [&] {
                    return Fields{e.CreateMaskedLoad(stored, addressOf(first),
                                                     llvm::Align(field.size()), mask, zeros)};
                  }).front();
  return node.sort == Sort::Bool ? e.CreateIsNotNull(found) : fromField(found, node);
}

} // namespace mgs::codegen
