#include "runtime/Sort.h"

#include "runtime/Memory.h"
#include "runtime/Order.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <vector>

namespace mgs::runtime {
namespace {

void sortBytes(std::span<std::byte> values) {
  std::array<size_t, 256> counts{};
  for (std::byte value : values)
    ++counts[std::to_integer<size_t>(value)];
  std::byte *out = values.data();
  for (size_t value = 0; value < counts.size(); ++value)
    out = std::fill_n(out, counts[value], static_cast<std::byte>(value));
}

/// Least significant digit first, over only the bits in which the values differ from the least.
void sortInts(std::span<int64_t> values) {
  constexpr size_t fewValues = 256;
  constexpr int maxDigitBits = 11;
  if (values.size() < fewValues) {
    std::ranges::sort(values);
    return;
  }
  auto [least, greatest] = std::ranges::minmax(values);
  auto origin = static_cast<uint64_t>(least);
  int bits = static_cast<int>(std::bit_width(static_cast<uint64_t>(greatest) - origin));
  if (bits == 0)
    return;
  int passes = (bits + maxDigitBits - 1) / maxDigitBits;
  int digitBits = (bits + passes - 1) / passes;

  std::byte *block = allocate(values.size_bytes());
  std::span<int64_t> from = values;
  std::span<int64_t> to(reinterpret_cast<int64_t *>(block), values.size());
  for (int shift = 0; shift < bits; shift += digitBits, std::swap(from, to)) {
    auto digit = [=](int64_t value) {
      return (static_cast<uint64_t>(value) - origin) >> shift & ((1U << digitBits) - 1);
    };
    std::array<size_t, size_t{1} << maxDigitBits> next{};
    for (int64_t value : from)
      ++next[digit(value)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), size_t{0});
    for (int64_t value : from)
      to[next[digit(value)]++] = value;
  }
  if (from.data() != values.data())
    std::ranges::copy(from, values.begin());
  deallocate(block, values.size_bytes());
}

void sortFloats(std::span<int64_t> values) {
  for (int64_t &bits : values)
    bits = floatRank(std::bit_cast<double>(bits));
  sortInts(values);
  for (int64_t &rank : values)
    rank = flipNegative(rank);
}

/// A merge sort, since the replacements of a rule come in a few ascending runs.
void sortByComparison(const Layout &layout, std::byte *values, int64_t count) {
  std::vector<std::byte> original(values, values + count * layout.size);
  std::vector<const std::byte *> order(count);
  for (int64_t i = 0; i < count; ++i)
    order[i] = &original[i * layout.size];
  std::ranges::stable_sort(
      order, [&](const std::byte *a, const std::byte *b) { return layout.compare(a, b) < 0; });
  for (const std::byte *value : order)
    values = std::copy_n(value, layout.size, values);
}

} // namespace

void sortValues(const Layout &layout, std::byte *values, int64_t count) {
  auto size = static_cast<size_t>(count);
  switch (layout.key) {
  case Key::Byte: sortBytes({values, size}); break;
  case Key::Int: sortInts({reinterpret_cast<int64_t *>(values), size}); break;
  case Key::Float: sortFloats({reinterpret_cast<int64_t *>(values), size}); break;
  case Key::None: sortByComparison(layout, values, count); break;
  }
}

} // namespace mgs::runtime
