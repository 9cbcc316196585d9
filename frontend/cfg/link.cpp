// Resolves symbols as a static linker does, and copies only what the winning definitions use.
#include "cfg/expressions.h"
#include "cfg/unit.h"
#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <unordered_map>

namespace numan::frontend {
namespace {

using IdMap = std::vector<std::uint32_t>;

std::uint32_t mapped(const IdMap &map, std::uint32_t id) { return id == none ? none : map[id]; }

/// The new ids of a unit's functions, or of its objects.
struct Entities {
  explicit Entities(std::size_t count) : copy(count, none), reference(count, none) {}
  IdMap copy;      ///< None for a declaration or definition that lost to another.
  IdMap reference; ///< What a mention of it stands for.
};

/// Copies from one unit to the linked program.
class Copier {
public:
  Copier(const Unit &unit, ir::Program &out)
      : functions(unit.program.functions.size()), objects(unit.program.objects.size()), unit_(unit),
        in_(unit.program), out_(out), variables_(in_.variables.size(), none),
        exprs_(in_.exprs.size(), none) {}

  Entities functions, objects;
  IdMap files;

  Entities &entities(const Symbol &symbol) { return symbol.isFunction ? functions : objects; }

  void copyData() {
    copyTypes();
    for (ObjectId id = 0; id < in_.objects.size(); ++id)
      if (objects.copy[id] != none)
        out_.objects[objects.copy[id]] = object(in_.objects[id]);
  }

  /// After the data of all units.
  void copyCode() {
    for (const ir::Site &site : in_.sites)
      sites_.push_back(copySite(site));
    for (const ir::Point &point : in_.points)
      copyPoint(point);
    for (FunctionId id = 0; id < in_.functions.size(); ++id)
      if (functions.copy[id] != none)
        out_.functions[functions.copy[id]] = function(in_.functions[id]);
    for (const ir::Assumption &assumption : in_.assumptions)
      out_.assumptions.push_back({position(assumption.position), assumption.message});
  }

  /// Gives a function the contract that only this unit's declaration of it states.
  void lendContract(FunctionId id) {
    const ir::Function &declared = in_.functions[id];
    const FunctionId winnerId = functions.reference[id];
    ir::Function &winner = out_.functions[winnerId];
    if (declared.preconditions.empty() || !winner.preconditions.empty())
      return;
    if (winner.blocks.empty())
      winner.parameters.clear();
    for (std::size_t i = 0; winner.blocks.empty() && i < declared.parameters.size(); ++i) {
      winner.parameters.push_back(variable(declared.parameters[i]));
      out_.variables[winner.parameters.back()].function = winnerId;
    }
    const auto agree = [&](VarId mine, VarId theirs) {
      return haveSameShape(in_.variables[mine].type, out_.variables[theirs].type);
    };
    if (!std::ranges::equal(declared.parameters, winner.parameters, agree))
      return;
    for (std::size_t i = 0; i < declared.parameters.size(); ++i)
      variables_[declared.parameters[i]] = winner.parameters[i];
    winner.preconditions = preconditions(declared);
  }

private:
  ir::Position position(ir::Position at) const {
    return {mapped(files, at.file), at.line, at.column};
  }
  CTypeId cType(CTypeId id) const { return id == none ? none : firstType_ + id; }

  void copyTypes() {
    firstType_ = static_cast<CTypeId>(out_.cTypes.size());
    for (ir::CType type : in_.cTypes) {
      type.element = cType(type.element);
      type.position = position(type.position);
      for (ir::CType::Field &field : type.fields)
        field.type = cType(field.type);
      out_.cTypes.push_back(std::move(type));
    }
  }

  SiteId copySite(ir::Site site) {
    site.position = position(site.position);
    site.function = mapped(functions.copy, site.function);
    return site.function == none ? none : append(out_.sites, std::move(site));
  }

  /// The site of an access, which gets one if it is to a global that is smaller than declared.
  SiteId accessSite(SiteId own, ExprId address) {
    if (own != none || address == none)
      return mapped(sites_, own);
    while (in_.exprs[address].op == Op::PtrAdd)
      address = in_.exprs[address].operands[0];
    const auto access = unit_.namedAccesses.find(address);
    if (access == unit_.namedAccesses.end() || in_.exprs[address].op != Op::Address ||
        out_.objects[objects.reference[in_.exprs[address].id]].size >= access->second.declaredSize)
      return none;
    const auto [at, isNew] = addedSites_.try_emplace(address);
    return isNew ? at->second = copySite(access->second.site) : at->second;
  }

  void copyPoint(ir::Point point) {
    point.position = position(point.position);
    point.function = functions.copy[point.function];
    if (point.function == none) {
      points_.push_back(none);
      return;
    }
    for (ir::Point::InScope &name : point.scope)
      name = {variable(name.variable), mapped(objects.reference, name.object)};
    points_.push_back(append(out_.points, std::move(point)));
  }

  VarId variable(VarId id) {
    if (id != none && variables_[id] == none) {
      ir::Variable copy = in_.variables[id];
      copy.cType = cType(copy.cType);
      copy.function = functions.copy[copy.function];
      variables_[id] = append(out_.variables, std::move(copy));
    }
    return mapped(variables_, id);
  }

  ExprId expr(ExprId id) {
    if (id != none && exprs_[id] == none) {
      ir::Expr copy = in_.exprs[id];
      const bool isLoad = copy.op == Op::Load || copy.op == Op::VolatileLoad;
      copy.site = accessSite(copy.site, isLoad ? copy.operands[0] : none);
      for (ExprId &operand : copy.operands)
        operand = expr(operand);
      if (copy.op == Op::Var)
        copy.id = variable(copy.id);
      else if (copy.op == Op::Address)
        copy.id = objects.reference[copy.id];
      else if (copy.op == Op::Function)
        copy.id = functions.reference[copy.id];
      exprs_[id] = append(out_.exprs, copy);
    }
    return mapped(exprs_, id);
  }

  ir::Object object(ir::Object copy) {
    copy.position = position(copy.position);
    copy.cType = cType(copy.cType);
    copy.function = mapped(functions.copy, copy.function);
    for (ir::Initializer &initializer : copy.initializers)
      initializer.value = expr(initializer.value);
    return copy;
  }

  std::uint32_t call(ir::Call copy) {
    copy.callee = expr(copy.callee);
    for (std::size_t i = 0; i < copy.arguments.size(); ++i) {
      copy.argumentSites[i] = accessSite(copy.argumentSites[i], copy.arguments[i]);
      copy.arguments[i] = expr(copy.arguments[i]);
    }
    for (VarId &result : copy.results)
      result = variable(result);
    copy.site = sites_[copy.site];
    return append(out_.calls, std::move(copy));
  }

  void renumber(ir::Statement &statement) {
    using ir::Statement;
    statement.site = accessSite(statement.site, statement.address);
    statement.value = expr(statement.value);
    statement.address = expr(statement.address);
    if (statement.kind == Statement::Assign)
      statement.id = variable(statement.id);
    else if (statement.kind == Statement::Call)
      statement.id = call(in_.calls[statement.id]);
    else if (statement.kind == Statement::Allocate || statement.kind == Statement::Release)
      statement.id = objects.copy[statement.id];
    else if (statement.kind == Statement::Point)
      statement.id = points_[statement.id];
  }

  std::vector<ir::Precondition> preconditions(const ir::Function &owner) {
    std::vector<ir::Precondition> copies = owner.preconditions;
    for (ir::Precondition &copy : copies)
      copy.condition = expr(copy.condition);
    return copies;
  }

  ir::Function function(ir::Function copy) {
    copy.position = position(copy.position);
    for (VarId &parameter : copy.parameters)
      parameter = variable(parameter);
    for (VarId &result : copy.results)
      result = variable(result);
    copy.preconditions = preconditions(copy);
    copy.prototype.result = cType(copy.prototype.result);
    for (ir::Prototype::Parameter &parameter : copy.prototype.parameters)
      parameter.type = cType(parameter.type);
    for (ir::Block &block : copy.blocks) {
      for (ir::Statement &statement : block.statements)
        renumber(statement);
      block.terminator.value = expr(block.terminator.value);
    }
    return copy;
  }

  const Unit &unit_;
  const ir::Program &in_;
  ir::Program &out_;
  IdMap variables_, sites_, exprs_, points_;
  std::unordered_map<ExprId, SiteId> addedSites_;
  CTypeId firstType_ = 0;
};

class Linker {
public:
  explicit Linker(const std::vector<const Unit *> &units) : units_(units) {}

  ir::Program run() {
    copyTarget();
    for (std::size_t unit = 0; unit < units_.size(); ++unit) {
      copiers_.emplace_back(*units_[unit], out_);
      mergeFiles(unit);
      for (const Symbol &symbol : units_[unit]->symbols)
        compete({unit, &symbol});
    }
    for (std::size_t unit = 0; unit < units_.size(); ++unit)
      numberCopies(unit);
    forEachSymbol([&](Copier &copier, const Symbol &symbol) {
      const Candidate &winner = winners_.at(symbol.name);
      copier.entities(symbol).reference[symbol.id] =
          copiers_[winner.unit].entities(symbol).copy[winner.symbol->definition];
    });
    for (Copier &copier : copiers_)
      copier.copyData();
    for (Copier &copier : copiers_)
      copier.copyCode();
    forEachSymbol([&](Copier &copier, const Symbol &symbol) {
      if (symbol.isFunction)
        copier.lendContract(symbol.id);
      // An alias exports what it stands for.
      const std::uint32_t id = copier.entities(symbol).reference[symbol.id];
      if (symbol.definition != symbol.id && !symbol.isFunction)
        out_.objects[id].isExported = true;
      else if (symbol.definition != symbol.id && !out_.functions[id].isExported)
        out_.functions[id].isExported = out_.functions[id].hasPrivateName = true;
    });
    out_.constructors = orderedHooks(&Unit::constructors);
    out_.destructors = orderedHooks(&Unit::destructors);
    std::ranges::reverse(out_.destructors);
    std::sort(out_.assumptions.begin(), out_.assumptions.end());
    out_.assumptions.erase(std::unique(out_.assumptions.begin(), out_.assumptions.end()),
                           out_.assumptions.end());
    return std::move(out_);
  }

private:
  struct Candidate {
    std::size_t unit;
    const Symbol *symbol;
  };

  template <class Visit> void forEachSymbol(Visit visit) {
    for (std::size_t unit = 0; unit < units_.size(); ++unit)
      for (const Symbol &symbol : units_[unit]->symbols)
        visit(copiers_[unit], symbol);
  }

  void copyTarget() {
    const ir::Program &first = units_[0]->program;
    for (const Unit *unit : units_)
      if (unit->program.pointerBits != first.pointerBits ||
          unit->program.isBigEndian != first.isBigEndian)
        throw InputError(fmt::format("{}: can't be linked with {}, which is for another target",
                                     unit->path, units_[0]->path));
    out_.isBigEndian = first.isBigEndian;
    out_.pointerBits = first.pointerBits;
    out_.longBits = first.longBits;
    out_.wcharBits = first.wcharBits;
    out_.isBareMetal = first.isBareMetal;
  }

  void mergeFiles(std::size_t unit) {
    for (const ir::SourceFile &file : units_[unit]->program.files) {
      std::error_code error;
      const std::string real = std::filesystem::canonical(file.path, error).string();
      const auto [entry, isNew] = fileIds_.try_emplace(error ? file.path : real);
      if (isNew)
        entry->second = append(out_.files, file);
      copiers_[unit].files.push_back(entry->second);
    }
  }

  std::uint64_t sizeOf(Candidate object) const {
    const std::uint64_t size = units_[object.unit]->program.objects[object.symbol->definition].size;
    return size == ir::Object::unknownSize ? 0 : size;
  }

  void compete(Candidate challenger) {
    const Symbol &symbol = *challenger.symbol;
    const auto [entry, isNew] = winners_.try_emplace(symbol.name, challenger);
    if (isNew)
      return;
    const Symbol &holder = *entry->second.symbol;
    const std::string &path = units_[challenger.unit]->path;
    const std::string &otherPath = units_[entry->second.unit]->path;
    if (holder.isFunction != symbol.isFunction)
      throw InputError(fmt::format("{}: '{}' is a {} here, but not in {}", path, symbol.name,
                                   symbol.isFunction ? "function" : "variable", otherPath));
    if (holder.strength == Symbol::Strong && symbol.strength == Symbol::Strong)
      throw InputError(
          fmt::format("{}: '{}' is defined here and in {}", path, symbol.name, otherPath));
    const bool isLarger = !symbol.isFunction && symbol.strength == holder.strength &&
                          symbol.strength != Symbol::Weak &&
                          sizeOf(challenger) > sizeOf(entry->second);
    if (symbol.strength > holder.strength || isLarger)
      entry->second = challenger;
  }

  void numberCopies(std::size_t unit) {
    const ir::Program &in = units_[unit]->program;
    Copier &copier = copiers_[unit];
    std::vector<bool> losesFunction(in.functions.size()), losesObject(in.objects.size());
    for (const Symbol &symbol : units_[unit]->symbols)
      (symbol.isFunction ? losesFunction : losesObject)[symbol.id] = true;
    for (const Symbol &symbol : units_[unit]->symbols)
      if (winners_.at(symbol.name).symbol == &symbol)
        (symbol.isFunction ? losesFunction : losesObject)[symbol.definition] = false;
    for (FunctionId id = 0; id < in.functions.size(); ++id)
      if (!losesFunction[id])
        copier.functions.copy[id] = append(out_.functions, {});
    for (ObjectId id = 0; id < in.objects.size(); ++id) {
      const FunctionId owner = in.objects[id].function;
      if (!losesObject[id] && (owner == none || !losesFunction[owner]))
        copier.objects.copy[id] = append(out_.objects, {});
    }
    copier.functions.reference = copier.functions.copy;
    copier.objects.reference = copier.objects.copy;
  }

  std::vector<FunctionId> orderedHooks(std::vector<Hook> Unit::*list) const {
    std::multimap<int, FunctionId> byPriority;
    for (std::size_t unit = 0; unit < units_.size(); ++unit)
      for (const Hook &hook : units_[unit]->*list)
        byPriority.emplace(hook.priority, copiers_[unit].functions.reference[hook.function]);
    std::vector<FunctionId> order;
    for (const auto &[priority, function] : byPriority)
      order.push_back(function);
    return order;
  }

  const std::vector<const Unit *> &units_;
  ir::Program out_;
  std::vector<Copier> copiers_;
  std::unordered_map<std::string, Candidate> winners_;
  std::unordered_map<std::string, ir::FileId> fileIds_;
};

} // namespace

ir::Program link(const std::vector<const Unit *> &units) { return Linker(units).run(); }

} // namespace numan::frontend
