// Follows the parameters through the code that an entry can reach, in no order and in one context,
// and lists each field that is loaded on the way.
#include "flow/layout.h"

#include "flow/c_types.h"
#include "flow/walk.h"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace numan::fixpoint {
namespace {

using ir::Op;

constexpr std::size_t mostObjects = 32, mostNumbers = 24, mostProducts = 3, mostOrigins = 12;
constexpr std::size_t mostSummaries = 24, mostSharedSummaries = 200;
constexpr unsigned deepestField = 3, mostRounds = 8;

/// What a value may have come from.
struct Origin {
  enum Kind : std::uint8_t {
    Null,
    Address,   ///< Of object `id`, at `offset` in its first element, before it, or elsewhere.
    Character, ///< A byte of object `id`.
    Number,    ///< The number `id`, give or take a constant.
    Counter,   ///< Something that is compared with the number `id`.
  };
  static constexpr Offset elsewhere = -1, before = -2;
  Kind kind;
  std::uint32_t id;
  Offset offset = 0;
  friend bool operator==(const Origin &, const Origin &) = default;
};
using Origins = std::vector<Origin>;

bool readsString(const ir::Function &function, const LibraryModel &model, std::size_t argument) {
  const std::string_view letters = model.signature;
  const char letter = letters.empty() ? '-' : letters[std::min(argument, letters.size() - 1)];
  return function.name.starts_with("str") || letter == 's' || letter == 'z' || letter == '*';
}

ir::CTypeId pointeeOf(const ir::Program &program, ir::CTypeId pointer) {
  return pointer == ir::none ? ir::none : program.cTypes[pointer].element;
}

InputObject objectOf(const ir::Program &program, const InputSlot &slot, ir::CTypeId unit) {
  InputObject object{slot, withoutArrays(program, unit), withoutArrays(program, unit)};
  // Rows of variable length are counted by their elements.
  while (unit != object.element && program.cTypes[unit].size == 0)
    unit = program.cTypes[unit].element;
  if (unit != ir::none)
    object.stride = std::max<Offset>(static_cast<Offset>(program.cTypes[unit].size), 1);
  if (const ir::CType::Field *flexible = flexibleMemberOf(program, unit)) {
    object.flexibleMember = flexible->name;
    object.header = static_cast<Offset>(flexible->offset);
    object.stride =
        static_cast<Offset>(program.cTypes[program.cTypes[flexible->type].element].size);
  }
  return object;
}

void addSummary(const ir::Program &program, InputLayout &layout, ir::CTypeId pointee,
                bool isLinked) {
  InputObject added = objectOf(program, {}, pointee);
  added.isSummary = added.isNullTested = true;
  added.isLinked = isLinked;
  if (std::ranges::none_of(layout.objects, [&](const InputObject &other) {
        return other.isSummary && other.isLinked == isLinked &&
               isSameType(program, other.element, added.element);
      }))
    layout.objects.push_back(std::move(added));
}

/// One for each kind of pointer that the functions load, those nearest to the parameters first.
void addSummaries(const ir::Program &program, const StoredPointers &pointers,
                  const std::vector<ir::FunctionId> &functions, InputLayout &layout,
                  std::size_t most) {
  std::vector<Member> wanted;
  const auto isLike = [&](const Member &a, const Member &b) {
    return isSameType(program, a.type, b.type) && pointers.isLink(a) == pointers.isLink(b);
  };
  for (const ir::FunctionId id : functions)
    for (const Member &pointer : pointers.loadedBy(id))
      if (std::ranges::none_of(wanted, [&](const Member &other) { return isLike(pointer, other); }))
        wanted.push_back(pointer);
  most += layout.objects.size();
  for (std::size_t id = 0; id < layout.objects.size(); ++id) {
    const ir::CTypeId view = layout.objects[id].view;
    std::vector<Member> held = membersOf(program, view);
    if (const ir::CType::Field *flexible = flexibleMemberOf(program, view))
      std::ranges::copy(membersOf(program, withoutArrays(program, flexible->type)),
                        std::back_inserter(held));
    for (const Member &member : held)
      if (layout.objects.size() < most &&
          std::erase_if(wanted, [&](const Member &other) { return isLike(member, other); }))
        addSummary(program, layout, pointeeOf(program, member.type), pointers.isLink(member));
  }
}

class Survey {
public:
  Survey(const ProgramIndex &index, const StoredPointers &pointers, ir::FunctionId entry)
      : index_(index), program_(index.program), pointers_(pointers) {
    for (const ir::VarId parameter : program_.functions[entry].parameters)
      addParameter(program_.functions[entry], parameter);
    for (const ir::Precondition &stated : program_.functions[entry].preconditions)
      for (InputObject &object : layout_.objects)
        object.isNonNull |=
            stated.isNullCheck && stated.argument != ir::none &&
            object.pointer.parameter == program_.functions[entry].parameters[stated.argument];
    functions_ = index.reach({entry}, false).functions;
    // Callers tend to follow their callees in a file.
    std::ranges::reverse(functions_);
    std::ranges::stable_partition(functions_, [&](ir::FunctionId id) { return id == entry; });
  }

  InputLayout run() {
    for (unsigned round = 0; round < mostRounds && std::exchange(grew_, false); ++round) {
      for (InputObject &object : layout_.objects)
        object.isNullTested = false;
      for (const ir::FunctionId id : functions_)
        visit(program_.functions[id]);
    }
    for (InputObject &object : layout_.objects)
      object.isString &= object.view == object.element;
    anchorEnds();
    chooseExtents();
    addSummaries(program_, pointers_, functions_, layout_, mostSummaries);
    return std::move(layout_);
  }

private:
  /// A pointer that is only compared with a cursor marks where that must stop.
  void anchorEnds() {
    for (const auto &[cursorId, endId] : compared_) {
      InputObject &cursor = layout_.objects[cursorId], &end = layout_.objects[endId];
      if (!cursor.isAccessed || end.isAccessed || end.anchor != ir::none ||
          cursor.pointer.holder != end.pointer.holder || end.pointer.name.empty() ||
          cursor.header || !isSameType(program_, cursor.element, end.element))
        continue;
      end.anchor = cursorId;
      cursor.isNullTested |= end.isNullTested;
      cursor.isUsedBefore = end.isUsedBefore = end.isString = false;
    }
  }

  /// Of the numbers that come with a pointer, the best bounds a loop over it, or follows it.
  void chooseExtents() {
    std::map<std::uint32_t, std::tuple<bool, bool, Offset>> best;
    for (const auto &[id, number, isBound] : extents_) {
      const InputSlot &pointer = layout_.objects[id].pointer;
      InputSlot count = layout_.numbers[number].slot;
      if (pointer.holder == ir::none && count.name.starts_with('*'))
        count = layout_.objects[count.holder].pointer;
      if (pointer.holder != count.holder)
        continue;
      const bool isField = pointer.holder != ir::none;
      const Offset distance =
          isField ? count.offset - pointer.offset : Offset(count.parameter) - pointer.parameter;
      const std::tuple rank(isField || distance != 1, !isBound, std::abs(2 * distance - 1));
      if (const auto [at, isNew] = best.try_emplace(id, rank); isNew || rank < at->second) {
        at->second = rank;
        layout_.objects[id].extent = number;
      }
    }
  }

  /// A struct arrives as its scalars, which the function first stores in an object of its name.
  std::string nameOf(const ir::Function &function, ir::VarId parameter) const {
    if (!program_.variables[parameter].name.empty() || function.blocks.empty())
      return program_.variables[parameter].name;
    for (const ir::Statement &statement : function.blocks.front().statements) {
      if (statement.kind != ir::Statement::Store || program_.exprs[statement.value].op != Op::Var ||
          program_.exprs[statement.value].id != parameter ||
          baseOf(program_, statement.address).op != Op::Address)
        continue;
      const ir::Object &object = program_.objects[baseOf(program_, statement.address).id];
      for (const Member &member : membersOf(program_, object.cType))
        if (object.kind == ir::Object::Stack && !object.name.empty() &&
            member.slots.first == fieldOffset(statement.address))
          return object.name + (member.path.empty() ? "" : "." + member.path);
    }
    return "";
  }

  Offset fieldOffset(ir::ExprId address) const {
    const ir::Expr &expr = program_.exprs[address];
    return expr.op == Op::PtrAdd ? static_cast<Offset>(program_.exprs[expr.operands[1]].value) : 0;
  }

  void addParameter(const ir::Function &function, ir::VarId parameter) {
    const ir::Variable &variable = program_.variables[parameter];
    const InputSlot slot{nameOf(function, parameter), parameter};
    if (variable.type.kind == ir::Type::Pointer) {
      variables_[parameter] = addObject(slot, variable.cType);
      if (!variables_[parameter].empty())
        layout_.objects.back().isRestrict = variable.isRestrict;
    } else if (variable.type.kind == ir::Type::Int) {
      variables_[parameter] = addNumber(slot, variable.type);
    }
  }

  Origins addNumber(const InputSlot &slot, const ir::Type &type) {
    if (slot.name.empty() || type.bits > 64 || layout_.numbers.size() == mostNumbers)
      return {};
    layout_.numbers.push_back({slot, type});
    return {{Origin::Number, static_cast<std::uint32_t>(layout_.numbers.size() - 1)}};
  }

  ir::CTypeId pointeeOf(ir::CTypeId pointer) const {
    return fixpoint::pointeeOf(program_, pointer);
  }

  Origins addObject(const InputSlot &slot, ir::CTypeId pointerType) {
    if (layout_.objects.size() >= mostObjects && slot.parameter == ir::none)
      return {};
    const auto id = static_cast<std::uint32_t>(layout_.objects.size());
    const ir::CTypeId unit = pointeeOf(pointerType);
    const bool isPlain =
        layout_.objects.emplace_back(objectOf(program_, slot, unit)).element == unit;
    members_.push_back(isPlain ? membersOf(program_, unit) : std::vector<Member>());
    if (const ir::CType::Field *flexible = flexibleMemberOf(program_, unit);
        flexible && flexible->countedBy != ir::none)
      noteCount(id, id,
                static_cast<Offset>(program_.cTypes[unit].fields[flexible->countedBy].offset));
    return {{Origin::Address, id}};
  }

  void noteCount(std::uint32_t counted, std::uint32_t holder, Offset offset) {
    for (const Origin &origin : fieldAt(holder, offset, ir::Type::Int))
      layout_.objects[counted].count = origin.id;
  }

  /// Long chains of pointers, and the links of a list or a tree, are left to the summaries.
  bool mayFollow(std::uint32_t holder, ir::CTypeId pointerType) const {
    unsigned depth = 0;
    for (; holder != ir::none; holder = layout_.objects[holder].pointer.holder, ++depth)
      if (layout_.objects[holder].element == pointeeOf(pointerType))
        return false;
    return depth <= deepestField;
  }

  Origins fieldAt(std::uint32_t holder, Offset offset, ir::Type::Kind kind) {
    if (const auto known = fields_.find({holder, offset}); known != fields_.end())
      return known->second;
    const auto found = std::ranges::find_if(members_[holder], [&](const Member &member) {
      return member.slots.first == offset && member.slots.isSingle() &&
             scalarType(program_.cTypes[member.type]).kind == kind;
    });
    if (found == members_[holder].end())
      return {};
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): addObject() grows members_.
    const Member member = *found;
    std::string name = layout_.objects[holder].pointer.name;
    if (!name.empty())
      name = member.path.empty()     ? "*" + name
             : name.starts_with('*') ? "(" + name + ")->" + member.path
                                     : name + "->" + member.path;
    const InputSlot slot{name, ir::none, holder, offset};
    Origins origins;
    if (kind == ir::Type::Int)
      origins = addNumber(slot, scalarType(program_.cTypes[member.type]));
    else if (kind == ir::Type::Pointer && mayFollow(holder, member.type))
      origins = addObject(slot, member.type);
    if (kind == ir::Type::Pointer && !origins.empty())
      layout_.objects[origins.front().id].isLinked = pointers_.isLink(member);
    if (member.countOffset && !origins.empty())
      noteCount(origins.front().id, holder, *member.countOffset);
    return fields_[{holder, offset}] = origins;
  }

  static bool merge(Origins &into, const Origins &more) {
    const std::size_t before = into.size();
    for (const Origin &origin : more)
      if (into.size() < mostOrigins && std::ranges::find(into, origin) == into.end())
        into.push_back(origin);
    return into.size() > before;
  }

  void assign(ir::VarId variable, const Origins &origins) {
    if (origins.empty())
      return;
    grew_ |= merge(variables_[variable], origins);
    if (const ir::CTypeId type = pointeeOf(program_.variables[variable].cType);
        isRecord(program_, type))
      for (const Origin &origin : origins)
        if (origin.kind == Origin::Address && origin.offset == 0)
          noteView(origin.id, type);
  }

  void noteView(std::uint32_t id, ir::CTypeId record) {
    InputObject &object = layout_.objects[id];
    if (object.element != ir::none)
      return;
    const bool isFirst = viewed_.insert(id).second;
    object.view =
        isFirst || (object.view != ir::none && isSameRecord(program_, object.view, record))
            ? record
            : ir::none;
  }

  void noteAccess(const Origin &address) {
    if (address.offset == Origin::before)
      layout_.objects[address.id].isUsedBefore = true;
    else
      layout_.objects[address.id].isAccessed = true;
  }

  void noteExtent(const Origins &addresses, const Origins &counts) {
    for (const Origin &address : addresses)
      for (const Origin &count : counts)
        if (address.kind == Origin::Address && address.offset == 0 && count.kind >= Origin::Number)
          extents_.emplace(address.id, count.id, count.kind == Origin::Counter);
  }

  /// An equality tells only if one side has moved: two untouched pointers may be any two.
  void noteCompared(const Origins &a, const Origins &b, bool isEquality) {
    for (const Origin &x : a)
      for (const Origin &y : b)
        if (x.kind == Origin::Address && y.kind == Origin::Address && x.id != y.id &&
            (!isEquality || x.offset == Origin::elsewhere || y.offset == Origin::elsewhere))
          compared_.insert({{x.id, y.id}, {y.id, x.id}});
  }

  /// Stored addresses are told apart by the offset of their field alone.
  Origins &storedAt(ir::ExprId address) { return stored_[fieldOffset(address)]; }

  Origins load(const ir::Expr &expr) {
    Origins loaded;
    for (const Origin &address : originsOf(expr.operands[0])) {
      if (address.kind != Origin::Address)
        continue;
      noteAccess(address);
      if (isBytes(program_, layout_.objects[address.id].element))
        merge(loaded, {{Origin::Character, address.id}});
      else if (address.offset >= 0)
        merge(loaded, fieldAt(address.id, address.offset, expr.type.kind));
    }
    if (expr.type.kind == ir::Type::Pointer && loaded.empty())
      merge(loaded, storedAt(expr.operands[0]));
    return loaded;
  }

  Origins moved(const Origins &addresses, const ir::Expr &bytes) const {
    Origins result;
    for (Origin origin : addresses) {
      if (origin.kind != Origin::Address)
        continue;
      const ir::CTypeId element = layout_.objects[origin.id].element;
      const bool staysInside = bytes.op == Op::Constant && origin.offset >= 0 &&
                               element != ir::none && bytes.value >= 0 &&
                               origin.offset + bytes.value < program_.cTypes[element].size;
      const bool goesBack = bytes.op == Op::Constant && (origin.offset == Origin::before ||
                                                         (origin.offset == 0 && bytes.value < 0));
      origin.offset = staysInside ? origin.offset + static_cast<Offset>(bytes.value)
                      : goesBack  ? Origin::before
                                  : Origin::elsewhere;
      merge(result, {origin});
    }
    return result;
  }

  void noteTest(ir::ExprId tested, const Origins &own, const Origins &others, bool isWithZero) {
    // A cursor that the code itself sets to null is tested for that.
    const ir::Expr &expr = program_.exprs[withoutCasts(program_, tested)];
    const bool mayBeOwnNull = std::ranges::count(own, Origin::Null, &Origin::kind) > 0;
    for (const Origin &origin : own)
      if (origin.kind == Origin::Address) {
        InputObject &object = layout_.objects[origin.id];
        object.isNullTested |=
            isWithZero && (!mayBeOwnNull || isRecord(program_, object.view) ||
                           (expr.op == Op::Var && expr.id == object.pointer.parameter));
      } else if (origin.kind == Origin::Character) {
        InputObject &object = layout_.objects[origin.id];
        object.isString |=
            isWithZero || (object.element != ir::none &&
                           program_.cTypes[object.element].kind == ir::CType::Signed);
      }
    for (const Origin &origin : others)
      if (origin.kind == Origin::Number && expr.op == Op::Var)
        assign(expr.id, {{Origin::Counter, origin.id}});
  }

  void noteProduct(const Origins &counters, const Origins &factors) {
    auto &products = layout_.products;
    const bool isFixed = std::ranges::count(counters, Origin::Number, &Origin::kind) > 0;
    for (const Origin &counter : counters)
      for (const Origin &factor : factors) {
        const std::pair<std::uint32_t, std::uint32_t> pair = std::minmax(counter.id, factor.id);
        if (counter.kind == (isFixed ? Origin::Number : Origin::Counter) &&
            factor.kind == Origin::Number && products.size() < mostProducts &&
            std::ranges::count(products, pair) == 0)
          products.push_back(pair);
      }
  }

  Origins originsOf(ir::ExprId id) {
    if (id == ir::none)
      return {};
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == Op::Var) {
      const auto known = variables_.find(expr.id);
      return known == variables_.end() ? Origins() : known->second;
    }
    if (expr.op == Op::Constant && expr.type.kind == ir::Type::Pointer)
      return {{Origin::Null, 0}};
    if (expr.op == Op::Load)
      return load(expr);
    Origins a = originsOf(expr.operands[0]), b = originsOf(expr.operands[1]);
    const auto isZero = [&](unsigned operand) {
      const ir::Expr &node = program_.exprs[expr.operands[operand]];
      return node.op == Op::Constant && node.value == 0;
    };
    if (isComparison(expr.op)) {
      noteTest(expr.operands[0], a, b, isZero(1));
      noteTest(expr.operands[1], b, a, isZero(0));
      noteCompared(a, b, expr.op == Op::Eq || expr.op == Op::Ne);
      return {};
    }
    switch (expr.op) {
    case Op::PtrAdd:
      noteExtent(a, b);
      return moved(a, program_.exprs[expr.operands[1]]);
    case Op::Select:
      merge(b, originsOf(expr.operands[2]));
      return b;
    case Op::Mul:
      noteProduct(a, b);
      noteProduct(b, a);
      [[fallthrough]];
    case Op::Add:
    case Op::Sub:
      if (expr.op == Op::Sub && expr.id == 1)
        noteCompared(a, b, false);
      return program_.exprs[expr.operands[1]].op == Op::Constant ? a : Origins();
    case Op::Or:
      merge(a, b);
      noteTest(id, a, {}, true);
      return {};
    default:
      return isIntegerCast(expr.op) || expr.op == Op::PtrToInt || expr.op == Op::IntToPtr ||
                     expr.op == Op::Index
                 ? a
                 : Origins();
    }
  }

  void visit(const ir::Call &call) {
    originsOf(call.callee);
    const ir::FunctionId id = directCallee(program_, call);
    const ir::Function *callee = id == ir::none ? nullptr : &program_.functions[id];
    const LibraryModel *model = callee ? index_.functions[id].model : nullptr;
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      const Origins origins = originsOf(call.arguments[index]);
      if (model)
        noteExtent(origins, originsOf(call.arguments.back()));
      if (callee && index < callee->parameters.size())
        assign(callee->parameters[index], origins);
      for (const Origin &origin : origins)
        if (origin.kind == Origin::Address && (!callee || callee->blocks.empty()))
          noteAccess(origin);
      for (const Origin &origin : origins)
        if (model && (origin.kind == Origin::Character ||
                      (origin.kind == Origin::Address && readsString(*callee, *model, index))))
          layout_.objects[origin.id].isString |=
              isBytes(program_, layout_.objects[origin.id].element);
    }
    for (std::size_t index = 0;
         callee && index < std::min(call.results.size(), callee->results.size()); ++index)
      assign(call.results[index], Origins(variables_[callee->results[index]]));
  }

  void visit(const ir::Statement &statement) {
    if (statement.kind == ir::Statement::Call)
      return visit(program_.calls[statement.id]);
    for (const Origin &origin : originsOf(statement.address))
      if (origin.kind == Origin::Address) {
        layout_.objects[origin.id].isStoredTo = true;
        noteAccess(origin);
      }
    const Origins origins = originsOf(statement.value);
    if (statement.kind == ir::Statement::Assign)
      assign(statement.id, origins);
    else if (statement.kind == ir::Statement::Store &&
             program_.exprs[statement.value].type.kind == ir::Type::Pointer)
      grew_ |= merge(storedAt(statement.address), origins);
  }

  void visit(const ir::Function &function) {
    for (const ir::Precondition &stated : function.preconditions)
      if (!stated.isNullCheck)
        originsOf(stated.condition);
    for (const ir::Block &block : function.blocks) {
      for (const ir::Statement &statement : block.statements)
        visit(statement);
      const Origins tested = originsOf(block.terminator.value);
      if (!tested.empty())
        noteTest(block.terminator.value, tested, {}, true);
    }
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  const StoredPointers &pointers_;
  std::vector<ir::FunctionId> functions_;
  InputLayout layout_;
  std::vector<std::vector<Member>> members_; ///< By object.
  std::unordered_map<ir::VarId, Origins> variables_;
  std::map<std::pair<std::uint32_t, Offset>, Origins> fields_;
  std::map<Offset, Origins> stored_;
  std::set<std::uint32_t> viewed_;
  /// An object, a number, and whether that bounds a counter.
  std::set<std::tuple<std::uint32_t, std::uint32_t, bool>> extents_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> compared_;
  bool grew_ = true;
};

} // namespace

InputLayout surveyInputs(const ProgramIndex &index, const StoredPointers &pointers,
                         ir::FunctionId entry) {
  return Survey(index, pointers, entry).run();
}

InputLayout summariseInputs(const ProgramIndex &index, const StoredPointers &pointers,
                            const std::vector<ir::FunctionId> &entries,
                            const std::function<const InputLayout &(ir::FunctionId)> &layoutOf) {
  const ir::Program &program = index.program;
  InputLayout layout;
  addSummary(program, layout, ir::none, false);
  for (const ir::FunctionId entry : entries)
    for (const InputObject &object : layoutOf(entry).objects)
      if (object.pointer.parameter != ir::none)
        addSummary(program, layout, object.view, false);
  addSummaries(program, pointers, index.reach(entries, true).functions, layout,
               mostSharedSummaries);
  InputObject &strings = layout.objects.emplace_back();
  strings.isSummary = strings.isString = true;
  return layout;
}

} // namespace numan::fixpoint
