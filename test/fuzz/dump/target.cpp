// The dump reader either refuses its input or gives a value that works. The input gets a valid
// checksum, since a fuzzer would never pass that guard.
#include "api/text.h"
#include "numan/numeric_set.h"

#include <cstdint>
#include <cstdlib>

using namespace numan;

namespace {

void exercise(NumericSet set, const DomainOptions &options) {
  const NumericSet again = NumericSet::load(set.dump(), options);
  if (!again.hasSamePoints(set))
    std::abort();
  if (set.dimension() > 0)
    set.affineImage(Variable(0), Variable(set.dimension() - 1) + 1);
  set.widen(again);
  if (!set.checkInvariant() || set.toString().empty())
    std::abort();
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  const std::string text = sealDump({reinterpret_cast<const char *>(data), size});
  const DomainOptions options{.workBudget = 200000};
  try {
    std::optional<NumericSet> set;
    try {
      set = NumericSet::load(text, options, 6);
    } catch (const DamagedDump &) {
      return 0;
    }
    exercise(std::move(*set), options);
  } catch (const BudgetExceeded &) {
    return 0;
  }
  return 0;
}
