// The contents of an object, against real bytes that take one of the outcomes of each operation.
#include "memory/contents.h"
#include "value/machine_range.h"

#include <gtest/gtest.h>

#include <cstring>
#include <random>

namespace numan::fixpoint {
namespace {

constexpr Offset objectSize = 96;

class Memory {
public:
  explicit Memory(std::mt19937 &random) : random_(&random) {
    if (draw(2))
      contents_ = Contents::zeros();
    else
      for (auto &byte : bytes_)
        byte = draw(256);
  }

  void change(const Memory &other) {
    const Slots slots = drawSlots();
    const Offset at = pickFrom(slots), length = draw(objectSize - at) + 1;
    const std::int64_t number = draw(3) ? draw(5) - 1 : draw(100000);
    const Value value =
        Value::number(representable({number, number + draw(2)}, slots.size * 8, draw(2)));
    const Value byte = Value::constant(draw(2) ? 0 : draw(256));
    switch (draw(8)) {
    case 0:
    case 1:
      contents_.write(at, slots.size, value, view());
      std::memcpy(&bytes_[at], &number, slots.size);
      return;
    case 2:
      contents_.mayWrite({Patch::Scalars, slots, value}, view());
      std::memcpy(&bytes_[at], &number, slots.size);
      return;
    case 3:
      contents_.write(Patch::fill(at, at + length, 0, byte), view());
      std::memset(&bytes_[at], static_cast<int>(byte.range.lo()), length);
      return;
    case 4: {
      const Patch fill = Patch::fill(at, at + length, slots.size, byte);
      contents_.mayWrite(fill, view());
      std::memset(&bytes_[at], static_cast<int>(byte.range.lo()),
                  draw(fill.slots.count() + 1) * fill.slots.size);
      return;
    }
    case 5: {
      const Offset from = draw(objectSize - length + 1);
      contents_.copy(at, other.contents_, from, length, view());
      std::memcpy(&bytes_[at], &other.bytes_[from], length);
      return;
    }
    case 6: {
      const Offset period = 8 << draw(2), begin = at - draw(3), width = at - begin + slots.size;
      Patch patch = draw(2) ? Patch{Patch::Scalars, slots, value}
                            : Patch::fill(slots.first, slots.end(), 1, byte);
      patch.bands = Bands(Range().congruent(period, begin), width + draw(3));
      contents_.mayWrite(patch, view());
      if (patch.kind == Patch::Scalars)
        std::memcpy(&bytes_[at], &number, slots.size);
      else
        std::memset(&bytes_[at], static_cast<int>(byte.range.lo()), draw(slots.size + 1));
      return;
    }
    default:
      const Widening widening{{}, draw(2) == 0};
      contents_.absorb(other.contents_, view(), draw(3) ? nullptr : &widening);
      if (draw(2))
        bytes_ = other.bytes_;
    }
  }

  bool readsTrueBytes() {
    const Slots slots = drawSlots();
    const auto bits = static_cast<unsigned>(slots.size) * 8;
    std::uint64_t real = 0;
    std::memcpy(&real, &bytes_[pickFrom(slots)], slots.size);
    const Value value = contents_.read(slots, {ir::Type::Int, draw(2) == 0, bits}, view());
    return wrap(value.range, bits, false).contains(Wide(real));
  }

  bool findsTrueZero() {
    const Offset anchor = draw(objectSize);
    const auto zero = std::find(bytes_.begin() + anchor, bytes_.end(), 0);
    const Range found = contents_.firstZero(anchor, view());
    return zero == bytes_.end() ? found.hi() >= objectSize : found.contains(zero - bytes_.begin());
  }

  /// Whether absorbing the other stops having an effect, as widening needs.
  bool settlesWith(const Memory &other) {
    Contents grown = contents_;
    for (int round = 0; round < 8; ++round)
      if (!grown.absorb(other.contents_, view()))
        return true;
    return false;
  }

private:
  Offset draw(Offset count) { return static_cast<Offset>((*random_)() % count); }
  MemoryView view() { return {false, work_}; }
  Offset pickFrom(const Slots &slots) { return slots.first + draw(slots.count()) * slots.stride; }

  Slots drawSlots() {
    const Offset size = draw(2) ? 4 : 1 << draw(4), alignment = draw(8) ? size : 1;
    const Offset first = draw((objectSize - size) / alignment) * alignment,
                 stride = alignment * (1 + draw(3));
    const Offset steps = draw(2) ? 0 : draw((objectSize - size - first) / stride + 1);
    return {first, first + steps * stride, steps ? stride : 0, size};
  }

  std::mt19937 *random_;
  Contents contents_;
  std::array<unsigned char, objectSize> bytes_{};
  std::uint64_t work_ = 0;
};

TEST(Contents, ReadsCoverTheRealBytes) {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    std::mt19937 random(seed);
    std::array<Memory, 2> memories{Memory(random), Memory(random)};
    for (unsigned step = 0; step < (seed % 16 ? 10U : 120U); ++step) {
      const std::size_t side = random() % 2;
      memories[side].change(memories[!side]);
      for (int read = 0; read < 12; ++read)
        ASSERT_TRUE(memories[side].readsTrueBytes()) << "seed " << seed << ", step " << step;
      ASSERT_TRUE(memories[side].findsTrueZero()) << "seed " << seed << ", step " << step;
    }
    ASSERT_TRUE(memories[0].settlesWith(memories[1])) << "seed " << seed;
  }
}

TEST(Contents, FieldsOfAnArrayOfStructsStayApart) {
  std::uint64_t work = 0;
  const MemoryView view{false, work};
  Contents contents = Contents::zeros();
  const Slots keys{0, 792, 8, 4}, values{4, 796, 8, 4};
  contents.mayWrite({Patch::Scalars, keys, Value::number({0, 9})}, view);
  contents.mayWrite({Patch::Scalars, values, Value::number({-500, 500})}, view);
  EXPECT_EQ(contents.read(keys, {ir::Type::Int, true, 32}, view).range, Range(0, 9));
}

} // namespace
} // namespace numan::fixpoint
