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
constexpr unsigned deepestField = 3, mostRounds = 8;

/// What a value may have come from.
struct Origin {
  enum Kind : std::uint8_t {
    Address,   ///< Of object `id`, at `offset` in its first element, or elsewhere.
    Character, ///< A byte of object `id`.
    Number,    ///< The number `id`, give or take a constant.
    Counter,   ///< Something that is compared with the number `id`.
  };
  static constexpr Offset elsewhere = -1;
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

class Survey {
public:
  Survey(const ProgramIndex &index, ir::FunctionId entry) : index_(index), program_(index.program) {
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
    for (unsigned round = 0; round < mostRounds && std::exchange(grew_, false); ++round)
      for (const ir::FunctionId id : functions_)
        visit(program_.functions[id]);
    return std::move(layout_);
  }

private:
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

  Origins addObject(const InputSlot &slot, ir::CTypeId pointerType) {
    if (layout_.objects.size() >= mostObjects && slot.parameter == ir::none)
      return {};
    const auto id = static_cast<std::uint32_t>(layout_.objects.size());
    ir::CTypeId unit = pointerType == ir::none ? ir::none : program_.cTypes[pointerType].element;
    InputObject &object =
        layout_.objects.emplace_back(InputObject{slot, withoutArrays(program_, unit)});
    members_.push_back(unit == object.element ? membersOf(program_, unit) : std::vector<Member>());
    // Rows of variable length are counted by their elements.
    while (unit != object.element && program_.cTypes[unit].size == 0)
      unit = program_.cTypes[unit].element;
    if (unit != ir::none)
      object.stride = std::max<Offset>(static_cast<Offset>(program_.cTypes[unit].size), 1);
    if (const ir::CType::Field *flexible = flexibleMemberOf(program_, unit)) {
      object.flexibleMember = flexible->name;
      object.header = static_cast<Offset>(flexible->offset);
      object.stride =
          static_cast<Offset>(program_.cTypes[program_.cTypes[flexible->type].element].size);
      if (flexible->countedBy != ir::none)
        noteCount(id, id,
                  static_cast<Offset>(program_.cTypes[unit].fields[flexible->countedBy].offset));
    }
    return {{Origin::Address, id}};
  }

  void noteCount(std::uint32_t counted, std::uint32_t holder, Offset offset) {
    for (const Origin &origin : fieldAt(holder, offset, ir::Type::Int))
      layout_.objects[counted].count = origin.id;
  }

  /// Chains of pointers are cut short, those of a list or a tree first.
  bool mayFollow(std::uint32_t holder, ir::CTypeId pointerType) const {
    unsigned depth = 0;
    for (; holder != ir::none; holder = layout_.objects[holder].pointer.holder)
      depth += layout_.objects[holder].element == program_.cTypes[pointerType].element ? 2 : 1;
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
    if (!origins.empty())
      grew_ |= merge(variables_[variable], origins);
  }

  /// Stored addresses are told apart by the offset of their field alone.
  Origins &storedAt(ir::ExprId address) { return stored_[fieldOffset(address)]; }

  Origins load(const ir::Expr &expr) {
    Origins loaded;
    for (const Origin &address : originsOf(expr.operands[0])) {
      if (address.kind != Origin::Address)
        continue;
      if (isBytes(program_, layout_.objects[address.id].element))
        merge(loaded, {{Origin::Character, address.id}});
      else if (address.offset != Origin::elsewhere)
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
      const bool staysInside = bytes.op == Op::Constant && origin.offset != Origin::elsewhere &&
                               element != ir::none && bytes.value >= 0 &&
                               origin.offset + bytes.value < program_.cTypes[element].size;
      origin.offset =
          staysInside ? origin.offset + static_cast<Offset>(bytes.value) : Origin::elsewhere;
      merge(result, {origin});
    }
    return result;
  }

  void noteTest(ir::ExprId tested, const Origins &own, const Origins &others, bool isWithZero) {
    for (const Origin &origin : own)
      if (origin.kind == Origin::Address) {
        layout_.objects[origin.id].isNullTested |= isWithZero;
      } else if (origin.kind == Origin::Character) {
        InputObject &object = layout_.objects[origin.id];
        object.isString |=
            isWithZero || (object.element != ir::none &&
                           program_.cTypes[object.element].kind == ir::CType::Signed);
      }
    const ir::Expr &expr = program_.exprs[withoutCasts(program_, tested)];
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
      return {};
    }
    switch (expr.op) {
    case Op::PtrAdd:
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
      if (callee && index < callee->parameters.size())
        assign(callee->parameters[index], origins);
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
      if (origin.kind == Origin::Address)
        layout_.objects[origin.id].isStoredTo = true;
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
  std::vector<ir::FunctionId> functions_;
  InputLayout layout_;
  std::vector<std::vector<Member>> members_; ///< By object.
  std::unordered_map<ir::VarId, Origins> variables_;
  std::map<std::pair<std::uint32_t, Offset>, Origins> fields_;
  std::map<Offset, Origins> stored_;
  bool grew_ = true;
};

} // namespace

InputLayout surveyInputs(const ProgramIndex &index, ir::FunctionId entry) {
  return Survey(index, entry).run();
}

} // namespace numan::fixpoint
