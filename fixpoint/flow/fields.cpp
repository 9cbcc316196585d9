#include "flow/fields.h"

#include "flow/guesses.h"
#include "flow/program_index.h"
#include "flow/walk.h"

#include <algorithm>
#include <bitset>
#include <map>

namespace numan::fixpoint {
namespace {

constexpr std::size_t mostGlobalFields = 32, mostParameterFields = 10;
constexpr unsigned deepestHandOver = 3;

/// Fields, with how often each is used.
class Tally {
public:
  void add(const Field &field) {
    auto &[known, uses] = counts_.try_emplace(keyOf(field), field, 0).first->second;
    known.isWritten |= field.isWritten;
    ++uses;
  }
  bool has(const Field &field) const { return counts_.contains(keyOf(field)); }
  std::vector<Field> mostUsed(std::size_t count) const {
    std::multimap<unsigned, Field, std::greater<>> ranked;
    for (const auto &[key, counted] : counts_)
      ranked.emplace(counted.second, counted.first);
    std::vector<Field> fields;
    for (auto next = ranked.begin(); next != ranked.end() && fields.size() < count; ++next)
      fields.push_back(next->second);
    return fields;
  }

private:
  using Key = std::tuple<ir::ObjectId, std::uint32_t, std::int64_t, ir::Type::Kind, std::uint32_t>;
  static Key keyOf(const Field &field) {
    return {field.global, field.parameter, field.offset, field.type.kind, field.type.bits};
  }
  std::map<Key, std::pair<Field, unsigned>> counts_;
};

/// What one function's own code does with fields.
class Uses {
public:
  Uses(const ProgramIndex &index, const Guesses &guesses, const ir::Function &function,
       Tally &allGlobals)
      : index_(index), program_(index.program), guesses_(guesses), allGlobals_(allGlobals),
        parameters_(function.parameters) {
    for (const ir::Block &block : function.blocks)
      for (const ir::Statement &statement : block.statements)
        forEachAssigned(program_, statement, [&](ir::VarId variable) {
          std::ranges::replace(parameters_, variable, ir::none);
        });
    for (const ir::Block &block : function.blocks) {
      for (const ir::Statement &statement : block.statements)
        visit(statement);
      visitLoads(block.terminator.value);
    }
  }

  void addThoseOfCallees() {
    for (const ir::Call *call : calls_)
      for (const Field &field : index_.functions[directCallee(program_, *call)].fields)
        if (auto own = field.parameter < call->arguments.size()
                           ? fieldAt(call->arguments[field.parameter], field.type)
                           : std::nullopt) {
          own->offset += field.offset;
          own->isWritten = field.isWritten;
          add(*own);
        }
  }

  Tally ofParameters, ofGlobals;

private:
  std::optional<Field> fieldAt(ir::ExprId address, const ir::Type &type) const {
    const auto [base, offset] = splitAddress(program_, address);
    const ir::Expr &root = program_.exprs[base];
    if (offset < 0 || offset > INT32_MAX || type.kind == ir::Type::Float || type.bits % 8 != 0 ||
        type.bits > 64 || root.type.kind != ir::Type::Pointer)
      return std::nullopt;
    Field field{.offset = static_cast<std::int64_t>(offset), .type = type};
    if (root.op == ir::Op::Address && program_.objects[root.id].kind == ir::Object::Global &&
        !program_.objects[root.id].isConstant &&
        (index_.isStoredTo[root.id] || index_.escapes[root.id]))
      field.global = root.id;
    else if (const auto at = std::ranges::find(parameters_, root.id);
             root.op == ir::Op::Var && at != parameters_.end())
      field.parameter = static_cast<std::uint32_t>(at - parameters_.begin());
    else
      return std::nullopt;
    return field;
  }

  void add(const Field &field) {
    (field.isGlobal() ? ofGlobals : ofParameters).add(field);
    if (field.isGlobal())
      allGlobals_.add(field);
  }

  void visitLoads(ir::ExprId root) {
    forEachNode(program_, root, [&](const ir::Expr &expr) {
      if (const auto field =
              expr.op == ir::Op::Load ? fieldAt(expr.operands[0], expr.type) : std::nullopt) {
        add(*field);
        addCountsOfElements(*field, expr.operands[0]);
      }
    });
  }

  /// What the elements of an array are below matters even to a function that never reads it.
  void addCountsOfElements(const Field &array, ir::ExprId address) {
    const Guesses::Bearing *bearing = guesses_.bearingOn(address);
    if (!bearing)
      return;
    for (const GuessId id : bearing->onRead)
      if (const Guess &guess = guesses_.all[id];
          guess.kind == Guess::Below && guess.members.front().offset == bearing->offset)
        for (const Guess::Scalar &count : std::span(guess.members).subspan(1)) {
          const Offset offset = array.offset + count.offset - bearing->offset;
          if (guess.isOfGlobals())
            add({.global = count.global, .type = count.type});
          else if (offset >= 0)
            add({array.global, array.parameter, offset, count.type});
        }
  }

  void visit(const ir::Statement &statement) {
    forEachRoot(program_, statement, [&](ir::ExprId root) { visitLoads(root); });
    if (statement.kind == ir::Statement::Store) {
      if (auto field = fieldAt(statement.address, program_.exprs[statement.value].type)) {
        field->isWritten = !field->isGlobal();
        add(*field);
      }
    } else if (statement.kind == ir::Statement::Call &&
               directCallee(program_, program_.calls[statement.id]) != ir::none) {
      calls_.push_back(&program_.calls[statement.id]);
      visitStrings(*calls_.back());
    }
  }

  /// A model that reads a string is likely to leave one in the buffer that it takes first.
  void visitStrings(const ir::Call &call) {
    const LibraryModel *model = index_.functions[directCallee(program_, call)].model;
    if (!model || model->has(LibraryModel::wide) ||
        model->signature.find('s') == std::string_view::npos)
      return;
    for (std::size_t index = 0; index < call.arguments.size(); ++index)
      if (const char letter = model->signature[std::min(index, model->signature.size() - 1)];
          letter == 's' || letter == '*' || (letter == 'b' && index == 0))
        if (const auto field = fieldAt(call.arguments[index], stringLengthType))
          add(*field);
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  const Guesses &guesses_;
  Tally &allGlobals_;
  std::vector<ir::VarId> parameters_; ///< None for one that is assigned.
  std::vector<const ir::Call *> calls_;
};

using GlobalSet = std::bitset<mostGlobalFields>;

/// Adds to each function's set those of its callees. The last set is that of an indirect call.
void spreadToCallers(const ProgramIndex &index, std::vector<GlobalSet> &sets) {
  const std::size_t indirect = sets.size() - 1;
  std::vector<std::vector<std::size_t>> callers(sets.size());
  std::vector<std::size_t> pending;
  for (std::size_t id = 0; id < indirect; ++id) {
    const FunctionIndex &function = index.functions[id];
    for (const ir::FunctionId callee : function.named)
      callers[callee].push_back(id);
    if (function.isAddressTaken)
      callers[id].push_back(indirect);
    if (function.callsIndirectly)
      callers[indirect].push_back(id);
    pending.push_back(id);
  }
  while (!pending.empty()) {
    const std::size_t callee = pending.back();
    pending.pop_back();
    for (const std::size_t caller : callers[callee])
      if ((sets[callee] & ~sets[caller]).any()) {
        sets[caller] |= sets[callee];
        pending.push_back(caller);
      }
  }
}

} // namespace

void chooseFields(ProgramIndex &index) {
  const Guesses guesses(index.program, true);
  Tally allGlobals;
  std::vector<Uses> uses;
  uses.reserve(index.functions.size());
  for (const ir::Function &function : index.program.functions)
    uses.emplace_back(index, guesses, function, allGlobals);
  for (unsigned depth = 0; depth <= deepestHandOver; ++depth)
    for (std::size_t id = 0; id < uses.size(); ++id) {
      uses[id].addThoseOfCallees();
      index.functions[id].fields = uses[id].ofParameters.mostUsed(mostParameterFields);
    }

  const std::vector<Field> globals = allGlobals.mostUsed(mostGlobalFields);
  std::vector<GlobalSet> sets(uses.size() + 1);
  for (std::size_t id = 0; id < uses.size(); ++id)
    for (std::size_t bit = 0; bit < globals.size(); ++bit)
      sets[id][bit] = uses[id].ofGlobals.has(globals[bit]);
  spreadToCallers(index, sets);
  for (std::size_t id = 0; id < uses.size(); ++id)
    for (std::size_t bit = 0; bit < globals.size(); ++bit)
      if (sets[id][bit])
        index.functions[id].fields.push_back(globals[bit]);
}

} // namespace numan::fixpoint
