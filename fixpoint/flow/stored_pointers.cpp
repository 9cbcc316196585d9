#include "flow/stored_pointers.h"

#include "flow/walk.h"

#include <algorithm>
#include <unordered_map>

namespace numan::fixpoint {
namespace {

bool allocates(const ProgramIndex &index, ir::FunctionId id) {
  const FunctionIndex &function = index.functions[id];
  if (!function.isAllocator)
    return function.model && function.model->has(LibraryModel::allocates);
  const ir::CTypeId result = index.program.variables[index.program.functions[id].results[0]].cType;
  return result == ir::none || index.program.cTypes[result].element == ir::none;
}

bool frees(const ProgramIndex &index, ir::FunctionId id) {
  const auto isFree = [&](ir::FunctionId callee) {
    return index.functions[callee].model && index.program.functions[callee].name == "free";
  };
  constexpr std::uint32_t largestWrapper = 8;
  const FunctionIndex &function = index.functions[id];
  return isFree(id) || (function.size <= largestWrapper && function.named.size() == 1 &&
                        isFree(function.named.front()));
}

} // namespace

/// Reads one function, in no order.
class StoredPointers::Scan {
public:
  Scan(StoredPointers &found, const ProgramIndex &index, ir::FunctionId id)
      : found_(found), index_(index), program_(found.program_), id_(id),
        given_(program_.functions[id].parameters.begin(), program_.functions[id].parameters.end()) {
    for (const ir::Block &block : program_.functions[id].blocks)
      for (const ir::Statement &statement : block.statements)
        if (statement.kind == ir::Statement::Assign)
          values_[statement.id].push_back(statement.value);
        else if (statement.kind == ir::Statement::Call)
          noteResults(program_.calls[statement.id]);
  }

  void run() {
    for (const ir::Block &block : program_.functions[id_].blocks) {
      noteUses(block.terminator.value);
      for (const ir::Statement &statement : block.statements) {
        forEachRoot(program_, statement, [&](ir::ExprId root) { noteUses(root); });
        if (statement.kind == ir::Statement::Store)
          noteStore(statement);
        else if (statement.kind == ir::Statement::Call)
          noteCall(program_.calls[statement.id]);
        else if (statement.kind == ir::Statement::Assign)
          noteValue(statement.value, program_.variables[statement.id].cType);
      }
    }
  }

private:
  static constexpr unsigned deepest = 6;

  void noteResults(const ir::Call &call) {
    given_.insert(call.results.begin(), call.results.end());
    if (allocatesArray(call))
      arrays_.insert(call.results.front());
  }

  /// Calls visit(expr) on each expression whose value this one may be a copy of.
  template <class F> void forEachSource(ir::ExprId id, F &&visit) const {
    std::set<ir::VarId> seen;
    for (std::vector<ir::ExprId> pending{id}; !pending.empty();) {
      const ir::Expr &expr = program_.exprs[pending.back()];
      pending.pop_back();
      if (expr.op == ir::Op::Select)
        pending.insert(pending.end(), {expr.operands[1], expr.operands[2]});
      else if (expr.op != ir::Op::Var || given_.contains(expr.id))
        visit(expr);
      if (const auto at = expr.op == ir::Op::Var ? values_.find(expr.id) : values_.end();
          at != values_.end() && seen.insert(expr.id).second)
        pending.insert(pending.end(), at->second.begin(), at->second.end());
    }
  }

  /// The type of the object that an address is in, and the offset there, leaving out indices.
  std::pair<ir::CTypeId, Wide> objectAt(ir::ExprId address, unsigned depth) const {
    const ir::Expr &expr = program_.exprs[address];
    if (expr.op == ir::Op::PtrAdd) {
      auto [type, offset] = objectAt(expr.operands[0], depth);
      const ir::Expr &bytes = program_.exprs[expr.operands[1]];
      return {type, offset + (bytes.op == ir::Op::Constant ? bytes.value : 0)};
    }
    if (expr.op == ir::Op::Address)
      return {program_.objects[expr.id].cType, 0};
    ir::CTypeId pointer = expr.op == ir::Op::Var ? program_.variables[expr.id].cType : ir::none;
    if (const auto at = expr.op == ir::Op::Var ? values_.find(expr.id) : values_.end();
        pointer == ir::none && at != values_.end() && depth < deepest)
      return objectAt(at->second.front(), depth + 1);
    if (const auto member =
            expr.op == ir::Op::Load ? pointerAt(expr.operands[0], depth) : std::nullopt)
      pointer = member->type;
    return {pointer == ir::none ? ir::none : program_.cTypes[pointer].element, 0};
  }

  std::optional<Member> pointerAt(ir::ExprId address, unsigned depth = 0) const {
    const auto [type, offset] = objectAt(address, depth);
    const auto member = memberAt(program_, type, Range::constant(offset));
    return member && program_.cTypes[member->type].kind == ir::CType::Pointer ? member
                                                                              : std::nullopt;
  }

  std::optional<Place> placeAt(ir::ExprId address) const {
    if (const auto member = pointerAt(address); member && member->record != ir::none)
      return found_.placeOf(*member);
    const ir::Expr &expr = program_.exprs[address];
    return expr.op == ir::Op::Address ? std::optional(Place{ir::none, expr.id}) : std::nullopt;
  }

  /// Whether the expression steps from one struct of the type to another.
  bool isStep(const ir::Expr &expr, ir::CTypeId pointer) const {
    const ir::CTypeId element = program_.cTypes[pointer].element;
    if (expr.op != ir::Op::PtrAdd || !isRecord(program_, element))
      return false;
    const ir::Expr &bytes = program_.exprs[expr.operands[1]];
    const Wide size = program_.cTypes[element].size;
    if (bytes.op != ir::Op::Constant)
      return scaledIndex(program_, expr.operands[1]).second == size;
    return size > 0 && bytes.value != 0 && bytes.value % size == 0 &&
           !flexibleMemberOf(program_, element);
  }

  bool allocatesArray(const ir::Call &call) const {
    const ir::FunctionId callee = directCallee(program_, call);
    return call.results.size() == 1 && (callee == ir::none || allocates(index_, callee)) &&
           std::ranges::any_of(call.arguments, [&](ir::ExprId argument) {
             const ir::Expr &size = program_.exprs[argument];
             return size.type.kind == ir::Type::Int &&
                    (size.op != ir::Op::Constant || size.value == 0);
           });
  }

  /// The value becomes a pointer of the type, and from there may get into any link to its record.
  void noteValue(ir::ExprId id, ir::CTypeId pointer) {
    const ir::CTypeId element = pointer == ir::none ? ir::none : program_.cTypes[pointer].element;
    if (!isRecord(program_, element))
      return;
    const ir::Expr &value = program_.exprs[id],
                   &base = program_.exprs[splitAddress(program_, id).first];
    const bool isNewArray =
        base.op == ir::Op::Var && arrays_.contains(base.id) && !flexibleMemberOf(program_, element);
    const bool isElement = isStep(value, pointer) &&
                           (program_.exprs[value.operands[1]].op != ir::Op::Constant ||
                            isSameType(program_, objectAt(value.operands[0], 0).first, element));
    if (isNewArray || isElement)
      found_.inArrays_.insert(found_.sameRecord_[element]);
    if (value.op == ir::Op::Select)
      for (const unsigned arm : {1, 2})
        noteValue(value.operands[arm], pointer);
  }

  void noteUses(ir::ExprId root) {
    forEachNode(program_, root, [&](const ir::Expr &expr) {
      if (expr.op == ir::Op::Load && expr.type.kind == ir::Type::Pointer) {
        if (const auto member = pointerAt(expr.operands[0]))
          found_.loaded_[id_].push_back(found_.declared_[expr.operands[0]] = *member);
      } else if (expr.op == ir::Op::PtrAdd) {
        forEachSource(expr.operands[0], [&](const ir::Expr &source) {
          if (const auto member =
                  source.op == ir::Op::Load ? pointerAt(source.operands[0]) : std::nullopt;
              member && isStep(expr, member->type))
            found_.noteBrokenLink(*member);
        });
      }
    });
  }

  void noteStore(const ir::Statement &store) {
    const auto place = placeAt(store.address);
    if (program_.exprs[store.value].type.kind != ir::Type::Pointer)
      return;
    const auto member = pointerAt(store.address);
    if (member) {
      found_.declared_[store.address] = *member;
      noteValue(store.value, member->type);
    }
    forEachSource(store.value, [&](const ir::Expr &source) {
      // A pointer to a member is whole, even if its offset looks like a step.
      if (member && isStep(source, member->type) &&
          isSameType(program_, objectAt(source.operands[0], 0).first,
                     program_.cTypes[member->type].element))
        found_.noteBrokenLink(*member);
      if (place && source.op == ir::Op::Function)
        found_.hooks_[*place].functions.insert(source.id);
    });
  }

  void noteCall(const ir::Call &call) {
    if (const ir::FunctionId named = directCallee(program_, call); named != ir::none)
      for (std::size_t at = 0;
           at < std::min(call.arguments.size(), program_.functions[named].parameters.size()); ++at)
        noteValue(call.arguments[at],
                  program_.variables[program_.functions[named].parameters[at]].cType);
    std::set<std::optional<Place>> places;
    forEachSource(call.callee, [&](const ir::Expr &source) {
      places.insert(source.op == ir::Op::Load ? placeAt(source.operands[0]) : std::nullopt);
    });
    if (places.size() == 1 && *places.begin())
      found_.calls_[call.site] = **places.begin();
  }

  StoredPointers &found_;
  const ProgramIndex &index_;
  const ir::Program &program_;
  const ir::FunctionId id_;
  std::set<ir::VarId> given_; ///< The parameters, and the results of calls.
  std::unordered_map<ir::VarId, std::vector<ir::ExprId>> values_;
  std::set<ir::VarId> arrays_; ///< The results of allocations that may be of no element.
};

StoredPointers::StoredPointers(const ProgramIndex &index)
    : program_(index.program), loaded_(program_.functions.size()) {
  std::map<std::uint64_t, std::vector<ir::CTypeId>> bySize;
  for (ir::CTypeId id = 0; id < program_.cTypes.size(); ++id) {
    std::vector<ir::CTypeId> &known = bySize[program_.cTypes[id].size];
    const auto same = std::ranges::find_if(
        known, [&](ir::CTypeId other) { return isSameRecord(program_, id, other); });
    sameRecord_.push_back(same == known.end() ? known.emplace_back(id) : *same);
  }
  for (ir::ObjectId id = 0; id < program_.objects.size(); ++id)
    for (const ir::Initializer &initializer : program_.objects[id].initializers)
      if (const ir::Expr &value = program_.exprs[initializer.value]; value.op == ir::Op::Function)
        if (const auto member =
                memberAt(program_, program_.objects[id].cType, Range::constant(initializer.offset)))
          hooks_[member->record == ir::none ? Place{ir::none, id} : placeOf(*member)]
              .functions.insert(value.id);
  for (ir::FunctionId id = 0; id < program_.functions.size(); ++id)
    Scan(*this, index, id).run();
  keepAllocatorHooks(index);
}

/// A pointer that is set to free is a hook only beside one for malloc: alone, it is a destructor.
void StoredPointers::keepAllocatorHooks(const ProgramIndex &index) {
  const auto isSetTo = [&](const Hook &hook, auto &&test) {
    return std::ranges::any_of(hook.functions, [&](ir::FunctionId id) { return test(index, id); });
  };
  std::set<ir::CTypeId> allocating;
  for (auto &[place, hook] : hooks_) {
    hook.name = place.first == ir::none ? program_.objects[place.second].name
                                        : program_.cTypes[place.first].fields[place.second].name;
    if (isSetTo(hook, allocates))
      allocating.insert(place.first);
  }
  std::erase_if(hooks_, [&](const auto &entry) {
    return !isSetTo(entry.second, allocates) &&
           !(isSetTo(entry.second, frees) && allocating.contains(entry.first.first));
  });
  // One of the library's own functions may get there by way of a variable or a table.
  const auto shapeOf = [&](ir::FunctionId id) {
    const ir::Function &function = program_.functions[id];
    const LibraryModel *model = index.functions[id].model;
    return model ? std::pair(model->signature.size(), model->has(LibraryModel::allocates))
                 : std::pair(function.parameters.size(),
                             !function.results.empty() &&
                                 program_.variables[function.results.front()].type.kind ==
                                     ir::Type::Pointer);
  };
  for (auto &[place, hook] : hooks_)
    for (const ir::FunctionId id : index.addressTaken)
      if (index.functions[id].nest && std::ranges::count(hook.functions, shapeOf(id), shapeOf) > 0)
        hook.functions.insert(id);
}

const Hook *StoredPointers::hookOf(const ir::Call &call) const {
  const auto place = calls_.find(call.site);
  const auto hook = place == calls_.end() ? hooks_.end() : hooks_.find(place->second);
  return hook == hooks_.end() ? nullptr : &hook->second;
}

bool StoredPointers::isLink(const Member &pointer) const {
  const ir::CTypeId element = program_.cTypes[pointer.type].element;
  return isRecord(program_, element) && !isBytes(program_, element) &&
         !moved_.contains(placeOf(pointer)) && !inArrays_.contains(sameRecord_[element]);
}

void StoredPointers::noteBrokenLink(const Member &pointer) {
  if (isLink(pointer))
    moved_.insert(placeOf(pointer));
}

} // namespace numan::fixpoint
