#include "explain/dependences.h"

#include "support/text.h"

#include <algorithm>
#include <deque>
#include <ranges>

namespace numan::driver {
namespace {

constexpr unsigned maxSteps = 300;
constexpr std::size_t maxCallers = 8;

constexpr std::string_view inputFunctions =
    " atoi atol atoll fgetc fgets fread fscanf ftell getc getc_unlocked getchar getdelim getenv "
    "getline getopt getopt_long gets ioctl pread rand random read readlink recv recvfrom recvmsg "
    "scanf sscanf strtol strtoll strtoul strtoull ";
constexpr std::string_view allocators = " aligned_alloc calloc malloc realloc reallocarray ";

bool isAmong(std::string_view names, const std::string &name) {
  return names.find(' ' + name + ' ') != names.npos;
}

bool readsInput(const std::string &name) {
  return isAmong(inputFunctions, name) || name.starts_with("__VERIFIER_nondet");
}

/// The same in every file that declares the struct.
std::string signatureOf(const ir::CType &record) {
  std::string names;
  for (const ir::CType::Field &field : record.fields)
    names += field.name + ' ';
  return digest(names);
}

} // namespace

class Dependences::Walk {
public:
  Walk(const Dependences &owner, const fixpoint::Reason &reason)
      : owner_(owner), code_(owner.code_), program_(code_.program), reason_(reason),
        speller_(code_, CSpeller::Replaced) {}

  std::vector<Root> run(const std::vector<Start> &starts) {
    for (const Start &start : starts) {
      pending_.push_back({start.expr, start.spot});
      for (unsigned steps = 0; !pending_.empty() && steps < maxSteps; ++steps) {
        const Item item = pending_.front();
        pending_.pop_front();
        visit(item);
      }
      pending_.clear();
    }
    return std::move(roots_);
  }

  bool isCompared(ir::ExprId id, const Spot &spot, unsigned depth = 5) const {
    if (id == ir::none || depth == 0 || program_.exprs[id].op == ir::Op::Load)
      return false;
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == ir::Op::Var)
      return !reaching(expr.id, spot).tests.empty();
    return std::ranges::any_of(
        expr.operands, [&](ir::ExprId operand) { return isCompared(operand, spot, depth - 1); });
  }

private:
  struct Item {
    ir::ExprId expr;
    Spot spot;
    bool isTested = false, isContents = false, isCalled = false;

    Item to(ir::ExprId next, const Spot &at) const {
      return {next, at, isTested, isContents, isCalled};
    }
  };

  void found(const Item &item, Root::Kind kind, std::string name, ir::Position position,
             std::string scope = "") {
    const bool isPointer = program_.exprs[item.expr].type.kind == ir::Type::Pointer;
    const ir::CTypeId pointee = isPointer ? speller_.spell(item.expr).pointee : ir::none;
    const bool isLink = pointee != ir::none && program_.cTypes[pointee].kind == ir::CType::Record;
    roots_.push_back({kind, std::move(name), std::move(scope), position,
                      isPointer && !item.isContents, isLink, item.isCalled, item.isContents,
                      item.isTested});
  }

  ir::Position positionOf(ir::SiteId site, const Spot &spot) const {
    return site != ir::none ? program_.sites[site].position
                            : program_.functions[spot.function].position;
  }

  void visit(Item item) {
    if (item.expr == ir::none || !seen_.emplace(item.expr, item.spot).second)
      return;
    const ir::Expr &expr = program_.exprs[item.expr];
    if (item.isContents && isFilled(item, {expr.op, expr.id}))
      return;
    switch (expr.op) {
    case ir::Op::Var:
      return visitVariable(item, expr.id);
    case ir::Op::Address:
      if (item.isContents)
        visitObject(item, expr.id);
      return;
    case ir::Op::Load:
      return visitLoad(item, expr);
    case ir::Op::VolatileLoad:
      return found(item, Root::Volatile, speller_.spellTarget(expr.operands[0]).text,
                   positionOf(expr.site, item.spot));
    case ir::Op::PtrAdd:
      visit(item.to(expr.operands[0], item.spot));
      if (!item.isContents)
        pending_.push_back(item.to(expr.operands[1], item.spot));
      return;
    default:
      item.isTested |= expr.op == ir::Op::And || expr.op == ir::Op::URem;
      for (const ir::ExprId operand : expr.operands)
        visit(item.to(operand, item.spot));
    }
  }

  bool isFilled(const Item &item, Buffer buffer) {
    const auto filler = owner_.fillers_.find(buffer);
    if (filler == owner_.fillers_.end())
      return false;
    foundCall(item, *filler->second);
    return true;
  }

  void foundCall(const Item &item, const ir::Call &call) {
    const std::string &name = code_.calleeOf(call)->name;
    const ir::Site &site = program_.sites[call.site];
    if (readsInput(name))
      found(item, Root::Input, name, site.position, program_.functions[site.function].name);
    else
      found(item, Root::Bodiless, name, site.position);
  }

  /// A local pointer whose address is taken is followed like a variable.
  void visitObject(const Item &item, ir::ObjectId id) {
    const ir::Object &object = program_.objects[id];
    if (object.function != ir::none && object.cType != ir::none &&
        program_.cTypes[object.cType].kind == ir::CType::Pointer) {
      bool isFollowed = false;
      for (auto spot = std::ranges::lower_bound(code_.stores, Spot{object.function});
           spot != code_.stores.end() && spot->function == object.function; ++spot) {
        const ir::Statement &store = code_.statementAt(*spot);
        if (const ir::Expr &target = program_.exprs[store.address];
            target.op == ir::Op::Address && target.id == id &&
            !mentions(store.value, ir::Op::Address, id) &&
            program_.exprs[store.value].op != ir::Op::Constant) {
          pending_.push_back({store.value, *spot, item.isTested});
          isFollowed = true;
        }
      }
      if (isFollowed)
        return;
    }
    if (object.kind == ir::Object::External && (object.name == "optarg" || object.name == "optind"))
      found(item, Root::CommandLine, object.name, {});
    else if (!object.name.empty())
      found(item, Root::Object, object.name, object.position,
            object.function == ir::none ? "" : program_.functions[object.function].name);
  }

  void visitLoad(Item item, const ir::Expr &load) {
    const Address address = addressOf(program_, load.operands[0]);
    const ir::Expr &base = program_.exprs[address.base];
    const bool isNamed = base.op == ir::Op::Address;
    if (isNamed && !item.isTested)
      item.isTested = isTestedInMemory(item.spot.function, base.id);
    if (isNamed && isFilled(item, {base.op, base.id}))
      return;
    if (const Lvalue place = speller_.spellTarget(load.operands[0]); place.field) {
      const FieldKey key{signatureOf(*place.record), place.field->name};
      const auto store = owner_.fieldStores_.find(key);
      item.isContents |= place.type != place.field->type;
      return found(item, Root::Field, key.second,
                   store != owner_.fieldStores_.end() ? store->second
                                                      : positionOf(load.site, item.spot),
                   key.first);
    }
    item.isContents |= !isNamed || !address.terms.empty();
    if (isNamed)
      visitObject(item, base.id);
    else
      pending_.push_back(item.to(address.base, item.spot));
  }

  /// Whether the expression has that Var or Address, other than in the address of another load.
  bool mentions(ir::ExprId id, ir::Op op, std::uint32_t name, unsigned depth = 5) const {
    if (id == ir::none || depth == 0)
      return false;
    const ir::Expr &expr = program_.exprs[id];
    return (expr.op == op && expr.id == name) ||
           ((expr.op != ir::Op::Load || op == ir::Op::Address) &&
            std::ranges::any_of(expr.operands, [&](ir::ExprId operand) {
              return mentions(operand, op, name, depth - 1);
            }));
  }

  bool isTestedInMemory(ir::FunctionId function, ir::ObjectId object) const {
    return std::ranges::any_of(program_.functions[function].blocks, [&](const ir::Block &block) {
      return mentions(block.terminator.value, ir::Op::Address, object);
    });
  }

  /// What reaches a use of a variable.
  struct Reaching {
    std::vector<Spot> assignments, tests;
    bool startsAtEntry = false;
  };

  Reaching reaching(ir::VarId variable, const Spot &use) const {
    const std::vector<Spot> &all = code_.assignments[variable];
    Reaching result;
    std::set<ir::BlockId> seen;
    for (std::deque<Spot> ends{use}; !ends.empty(); ends.pop_front()) {
      const Spot end = ends.front();
      const auto next = std::ranges::lower_bound(all, end);
      if (next != all.begin() && next[-1].function == end.function && next[-1].block == end.block) {
        result.assignments.push_back(next[-1]);
        continue;
      }
      result.startsAtEntry |= end.block == 0;
      for (const ir::BlockId block : code_.predecessors[end.function][end.block])
        if (seen.insert(block).second) {
          ends.push_back(code_.endOf(end.function, block));
          if (mentions(code_.blockAt(ends.back()).terminator.value, ir::Op::Var, variable))
            result.tests.push_back(ends.back());
        }
    }
    return result;
  }

  /// What a counter is compared with bounds it, so that is followed too.
  void visitVariable(Item item, ir::VarId variable) {
    if (!seenVariables_.emplace(variable, item.spot).second)
      return;
    const Reaching reach = reaching(variable, item.spot);
    item.isTested |= !reach.tests.empty();
    for (const Spot &spot : reach.assignments) {
      const ir::Statement &statement = code_.statementAt(spot);
      if (statement.kind == ir::Statement::Call)
        visitResult(item, program_.calls[statement.id], spot);
      else
        pending_.push_back(item.to(statement.value, spot));
    }
    if (reach.startsAtEntry)
      visitParameter(item, variable);
    if (program_.variables[variable].type.kind != ir::Type::Pointer)
      for (const Spot &spot : reach.tests)
        pending_.push_back({code_.blockAt(spot).terminator.value, spot, true});
  }

  void visitResult(const Item &item, const ir::Call &call, const Spot &spot) {
    const ir::Function *callee = code_.calleeOf(call);
    if (!callee)
      return pending_.push_back({call.callee, spot, item.isTested, false, true});
    if (!callee->blocks.empty()) {
      const ir::FunctionId id = program_.exprs[call.callee].id;
      enteredFrom_[id] = spot;
      for (ir::BlockId block = 0; block < callee->blocks.size(); ++block)
        if (callee->blocks[block].terminator.kind == ir::Terminator::Return)
          for (const ir::VarId result : callee->results)
            visitVariable(item.to(item.expr, code_.endOf(id, block)), result);
    } else if (readsInput(callee->name) || owner_.bodiless_.contains(callee->name)) {
      foundCall(item, call);
    } else if (isAmong(allocators, callee->name)) {
      found(item, Root::Allocation, callee->name, program_.sites[call.site].position,
            program_.functions[spot.function].name);
    } else {
      for (const ir::ExprId argument : call.arguments) {
        pending_.push_back(item.to(argument, spot));
        // A number from a pointer, as that of strlen, comes from what it points to.
        pending_.back().isContents |= program_.exprs[argument].type.kind == ir::Type::Pointer &&
                                      program_.exprs[item.expr].type.kind != ir::Type::Pointer;
      }
    }
  }

  std::vector<Spot> callersOf(ir::FunctionId function) const {
    if (const auto entered = enteredFrom_.find(function); entered != enteredFrom_.end())
      return {entered->second};
    const std::vector<ir::SiteId> &chain = reason_.callChain;
    const std::vector<Spot> &direct = code_.calls[function];
    for (const ir::SiteId site : chain)
      if (std::ranges::binary_search(direct, code_.operations[site].spot))
        return {code_.operations[site].spot};
    if (function == reason_.entry)
      return {};
    return {direct.begin(), direct.begin() + std::ssize(direct | std::views::take(maxCallers))};
  }

  void visitParameter(const Item &item, ir::VarId variable) {
    const ir::Function &function = program_.functions[item.spot.function];
    const std::size_t index =
        std::ranges::find(function.parameters, variable) - function.parameters.begin();
    if (index == function.parameters.size())
      return;
    const std::vector<Spot> callers = callersOf(item.spot.function);
    if (const std::string &name = program_.variables[variable].name;
        callers.empty() && !name.empty())
      found(item, function.isStart() ? Root::CommandLine : Root::Parameter, name,
            function.position);
    for (const Spot &spot : callers)
      if (const ir::Call &call = program_.calls[code_.statementAt(spot).id];
          index < call.arguments.size())
        pending_.push_back(item.to(call.arguments[index], spot));
  }

  const Dependences &owner_;
  const CodeIndex &code_;
  const ir::Program &program_;
  const fixpoint::Reason &reason_;
  CSpeller speller_;
  std::deque<Item> pending_;
  std::set<std::pair<std::uint32_t, Spot>> seen_, seenVariables_;
  std::map<ir::FunctionId, Spot> enteredFrom_; ///< The call whose result led into the function.
  std::vector<Root> roots_;
};

Dependences::Dependences(const CodeIndex &code, std::set<std::string> bodiless)
    : code_(code), bodiless_(std::move(bodiless)) {
  const ir::Program &program = code.program;
  for (const ir::Call &call : program.calls) {
    const ir::Function *callee = code.calleeOf(call);
    if (!callee || !callee->blocks.empty())
      continue;
    for (const ir::ExprId argument : call.arguments) {
      const ir::Expr &base = program.exprs[addressOf(program, argument).base];
      const bool isObject = base.op == ir::Op::Address && !program.objects[base.id].isConstant;
      const bool isPointer = base.op == ir::Op::Var && base.type.kind == ir::Type::Pointer;
      if (readsInput(callee->name) ? isObject || isPointer
                                   : isObject && bodiless_.contains(callee->name))
        fillers_.try_emplace({base.op, base.id}, &call);
    }
  }
  CSpeller speller(code, CSpeller::Replaced);
  for (const Spot &spot : code.stores) {
    const ir::Statement &store = code.statementAt(spot);
    if (store.site == ir::none || program.exprs[store.value].op == ir::Op::Constant)
      continue;
    if (const Lvalue place = speller.spellTarget(store.address); place.field)
      fieldStores_.try_emplace({signatureOf(*place.record), place.field->name},
                               program.sites[store.site].position);
  }
}

std::vector<Root> Dependences::rootsOf(const std::vector<Start> &starts,
                                       const fixpoint::Reason &reason) const {
  return Walk(*this, reason).run(starts);
}

bool Dependences::isCompared(const Start &start) const {
  return Walk(*this, {}).isCompared(start.expr, start.spot);
}

} // namespace numan::driver
