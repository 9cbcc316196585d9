#include "engine/inlining.h"
#include "semantics/memos.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

constexpr std::size_t deepestAllocator = 8, deepestOther = 3;
constexpr std::uint32_t smallSize = 24, selectorSize = 48, initializerSize = 120;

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

/// Whether it takes pointers and returns one, which is then likely to be into one of their objects.
bool selectsPointer(const ir::Program &program, ir::FunctionId id) {
  const auto isPointer = [&](ir::VarId variable) {
    return program.variables[variable].type.kind == ir::Type::Pointer;
  };
  const ir::Function &function = program.functions[id];
  return std::ranges::any_of(function.results, isPointer) &&
         std::ranges::any_of(function.parameters, isPointer);
}

/// The fields behind the parameters, as the caller and the callee spell them.
std::vector<std::pair<const Spelling *, const Spelling *>>
spellingsOfFields(Step &step, ir::FunctionId callee, const ir::Call &call) {
  std::vector<std::pair<const Spelling *, const Spelling *>> found;
  if (!step.pass.store || step.isOver())
    return found;
  for (const Field &field : step.pass.index.functions[callee].fields)
    if (field.parameter < call.arguments.size() &&
        step.program.exprs[call.arguments[field.parameter]].type.kind == ir::Type::Pointer)
      if (const Spelling *outer =
              step.pass.spellings.behind(call.arguments[field.parameter], field))
        found.emplace_back(outer, step.pass.spellings.ofField(callee, field));
  return found;
}

} // namespace

void lendFields(Step &step, ir::FunctionId callee, const ir::Call &call) {
  for (const auto &[outer, inner] : spellingsOfFields(step, callee, call))
    copyMemo(step, inner, outer);
}

void returnFields(Step &step, ir::FunctionId callee, const ir::Call &call) {
  if (!step.pass.store)
    return;
  auto fields = spellingsOfFields(step, callee, call);
  // The callee can't have renewed the memo of a load that has one of the caller's variables in it.
  std::erase_if(fields, [&](const auto &field) {
    return std::ranges::any_of(field.first->loads, [&](const Spelling *load) {
      return load->variables.empty() || !step.state.memos.find(load->number);
    });
  });
  for (const auto &[outer, inner] : fields)
    if (!step.state.memos.find(outer->number))
      copyMemo(step, outer, inner);
    else if (const Memo *known = step.state.memos.find(inner->number))
      narrowMemo(step, outer, Value(known->value));
  for (const ir::VarId parameter : step.program.functions[callee].parameters)
    forgetMemosOn(step.state, parameter);
}

bool isWorthInlining(const Step &step, const std::vector<ir::FunctionId> &frames,
                     ir::FunctionId callee, const Arguments &arguments) {
  const FunctionIndex &index = step.pass.index.functions[callee];
  if (std::ranges::count(frames, callee) > 0 || index.mayReturnTwice)
    return false;
  if (index.isAllocator)
    return frames.size() <= deepestAllocator;
  if (frames.size() > deepestOther)
    return false;
  return (index.isLeaf && index.size <= smallSize) ||
         (index.size <= selectorSize && frames.size() <= 2 &&
          selectsPointer(step.program, callee)) ||
         (index.size <= initializerSize && handsOverNewObject(step, arguments));
}

} // namespace numan::fixpoint
