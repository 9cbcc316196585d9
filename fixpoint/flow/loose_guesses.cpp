#include "flow/loose_guesses.h"

#include "flow/c_types.h"
#include "flow/member_places.h"
#include "flow/walk.h"
#include <set>

namespace numan::fixpoint {
namespace {

class LooseScan {
public:
  LooseScan(const ProgramIndex &index, const Guesses &guesses)
      : index_(index), program_(index.program), guesses_(guesses), places_(program_),
        isLoose_(guesses.all.size()) {}

  std::vector<bool> run() {
    for (const ir::Function &function : program_.functions) {
      // A jump leaves an update half done.
      if (function.name.find("longjmp") != std::string::npos || function.name == "pthread_exit")
        isLoose_.assign(isLoose_.size(), true);
      for (const ir::Block &block : function.blocks)
        for (std::size_t at = 0; at < block.statements.size(); ++at)
          if (!noteAssignedLiteral(block, at))
            visit(block.statements[at]);
    }
    for (ir::ObjectId id = 0; id < program_.objects.size(); ++id)
      if (!literals_.contains(id))
        loosenIn(program_.objects[id].cType);
    return std::move(isLoose_);
  }

private:
  template <class F> void loosenIf(F &&test) {
    for (GuessId id = 0; id < isLoose_.size(); ++id)
      isLoose_[id] = isLoose_[id] || test(guesses_.all[id]);
  }
  void loosenIn(ir::CTypeId type, bool onlyStrict = false) {
    if (isRecord(program_, withoutArrays(program_, type)))
      loosenIf([&](const Guess &guess) {
        return (guess.isStrict || !onlyStrict) && containsRecord(program_, type, guess.record);
      });
  }

  /// The pointer becomes one of the declared type, which is none if there is no declaration.
  void noteFlow(ir::ExprId value, ir::CTypeId declared, bool writesZeros = false) {
    if (program_.exprs[value].type.kind != ir::Type::Pointer ||
        (declared != ir::none && isRecord(program_, program_.cTypes[declared].element)))
      return;
    const bool isIntoArray = program_.exprs[value].op == ir::Op::PtrAdd && places_.arrayAt(value) &&
                             places_.pointeeOf(value).offset > 0;
    if (!isIntoArray &&
        !(program_.exprs[value].op == ir::Op::PtrAdd && program_.exprs[value].value > 0))
      loosenIn(places_.pointeeOf(value).type, writesZeros);
  }

  /// As in `*v = (struct vec){0}`, where the frontend stores each member again after the copy.
  bool noteAssignedLiteral(const ir::Block &block, std::size_t at) {
    const std::vector<ir::Statement> &statements = block.statements;
    if (statements[at].kind != ir::Statement::Call || at + 1 == statements.size() ||
        statements[at + 1].kind != ir::Statement::Store || statements[at + 1].site != ir::none)
      return false;
    const ir::Call &call = program_.calls[statements[at].id];
    const ir::FunctionId callee = directCallee(program_, call);
    if (callee == ir::none || program_.functions[callee].name != "memcpy" ||
        call.arguments.size() != 3)
      return false;
    const ir::Expr &to = program_.exprs[call.arguments[0]],
                   &from = program_.exprs[call.arguments[1]];
    const ir::Expr &stored = baseOf(program_, statements[at + 1].address);
    if (to.op != ir::Op::Var || program_.variables[to.id].name.empty() ||
        stored.op != ir::Op::Var || stored.id != to.id || from.op != ir::Op::Address ||
        !program_.objects[from.id].name.empty())
      return false;
    literals_.insert(from.id);
    const ir::CTypeId type = places_.pointeeOf(call.arguments[0]).type;
    loosenIf([&](const Guess &guess) {
      return containsRecord(program_, type, guess.record) &&
             !isSameRecord(program_, type, guess.record);
    });
    return true;
  }

  void noteCall(const ir::Call &call) {
    const ir::FunctionId callee = directCallee(program_, call);
    const ir::Function *function = callee == ir::none ? nullptr : &program_.functions[callee];
    const LibraryModel *model = function ? index_.functions[callee].model : nullptr;
    const auto isModelOf = [&](std::string_view name) { return model && function->name == name; };
    const bool writesZeros = isModelOf("memset") && call.arguments.size() > 1 &&
                             program_.exprs[call.arguments[1]].op == ir::Op::Constant &&
                             program_.exprs[call.arguments[1]].value == 0;
    for (std::size_t at = 0; at < call.arguments.size() && !isModelOf("free"); ++at) {
      const bool isRead =
          isModelOf("memcmp") || (at == 1 && (isModelOf("memcpy") || isModelOf("memmove")));
      const bool isDeclared =
          function && !function->blocks.empty() && at < function->parameters.size();
      // Other code that is handed the struct itself is a callback, at which it is checked.
      const bool isCallback = !function;
      if (!isRead && !(isCallback && places_.pointeeOf(call.arguments[at]).offset == 0))
        noteFlow(call.arguments[at],
                 isDeclared ? program_.variables[function->parameters[at]].cType : ir::none,
                 writesZeros);
    }
  }

  void noteStore(const ir::Statement &store) {
    const ir::Type &type = program_.exprs[store.value].type;
    const auto member = places_.at(store.address, type);
    const ir::CTypeId place = member ? withoutArrays(program_, member->field->type)
                                     : places_.pointeeOf(store.address).type;
    noteFlow(store.value, withoutArrays(program_, place));
    // No type tells whose member a cast leads to.
    const auto [base, offset] = splitAddress(program_, store.address);
    const ir::Op op = program_.exprs[base].op;
    if (places_.pointeeOf(store.address).type == ir::none && op != ir::Op::PtrAdd &&
        op != ir::Op::Address)
      loosenIf([&, at = offset](const Guess &guess) {
        return std::ranges::any_of(guess.members, [&](const Guess::Scalar &scalar) {
          return scalar.offset == at && scalar.type.bits == type.bits;
        });
      });
  }

  void visit(const ir::Statement &statement) {
    if (statement.kind == ir::Statement::Assign) {
      places_.noteAssignment(statement.id, statement.value);
      if (const ir::CTypeId declared = program_.variables[statement.id].cType; declared != ir::none)
        noteFlow(statement.value, declared);
    } else if (statement.kind == ir::Statement::Store) {
      noteStore(statement);
    } else if (statement.kind == ir::Statement::Call) {
      noteCall(program_.calls[statement.id]);
    }
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  const Guesses &guesses_;
  MemberPlaces places_;
  std::vector<bool> isLoose_;
  std::set<ir::ObjectId> literals_;
};

} // namespace

std::vector<bool> looseGuesses(const ProgramIndex &index, const Guesses &guesses) {
  return LooseScan(index, guesses).run();
}

} // namespace numan::fixpoint
