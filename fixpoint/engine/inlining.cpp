#include "engine/inlining.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

constexpr std::size_t deepestAllocator = 8, deepestOther = 3;
constexpr std::uint32_t smallSize = 24, initializerSize = 120;

/// Whether an argument points to an object that only this function knows, and has yet to fill.
bool handsOverNewObject(const Step &step, const Arguments &arguments) {
  return std::ranges::any_of(arguments.values, [&](const Operand &argument) {
    const Value &value = argument.value;
    const Region *own = value.kind == Value::Address && value.targets.size() == 1
                            ? step.state.regions.find(value.targets.front())
                            : nullptr;
    return own && !own->isExposed && value.range.isConstant() &&
           own->size.lo() > value.range.lo() &&
           own->contents.hasUninitializedIn(static_cast<Offset>(value.range.lo()),
                                            static_cast<Offset>(own->size.lo()));
  });
}

} // namespace

bool isWorthInlining(const Step &step, const std::vector<ir::FunctionId> &frames,
                     ir::FunctionId callee, const Arguments &arguments) {
  const FunctionIndex &index = step.pass.index.functions[callee];
  if (std::ranges::count(frames, callee) > 0 || index.mayReturnTwice)
    return false;
  if (index.isAllocator)
    return frames.size() <= deepestAllocator;
  if (frames.size() > deepestOther)
    return false;
  const bool isLeaf =
      !index.callsIndirectly && std::ranges::all_of(index.named, [&](ir::FunctionId id) {
        return step.program.functions[id].blocks.empty();
      });
  return (isLeaf && index.size <= smallSize) ||
         (index.size <= initializerSize && handsOverNewObject(step, arguments));
}

} // namespace numan::fixpoint
