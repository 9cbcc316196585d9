#include "flow/loose_guesses.h"

#include "flow/pointer_origins.h"
#include "flow/walk.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

class LooseScan {
public:
  LooseScan(const ProgramIndex &index, const StoredPointers &pointers, const Guesses &guesses)
      : index_(index), program_(index.program), guesses_(guesses), origins_(index, pointers),
        found_{std::vector<bool>(guesses.all.size())} {}

  Looseness run() {
    for (const ir::Function &function : program_.functions) {
      // A jump leaves an update half done.
      if (function.name.find("longjmp") != std::string::npos || function.name == "pthread_exit")
        loosenIf([](const Guess &) { return true; });
      for (const ir::Block &block : function.blocks)
        for (std::size_t at = 0; at < block.statements.size(); ++at)
          if (!noteAssignedLiteral(block, at))
            visit(block.statements[at]);
    }
    for (ir::ObjectId id = 0; id < program_.objects.size(); ++id)
      if (!literals_.contains(id))
        loosenIn(program_.objects[id].cType);
    for (ir::CTypeId id = 0; id < program_.cTypes.size(); ++id)
      if (const auto &fields = program_.cTypes[id].fields; fields.size() > 1 && !fields[1].offset)
        loosenIn(id);
    return std::move(found_);
  }

private:
  using Origins = std::vector<PointerOrigin>;

  template <class F> void loosenIf(F &&test) {
    for (GuessId id = 0; id < found_.isLoose.size(); ++id)
      found_.isLoose[id] = found_.isLoose[id] || test(guesses_.all[id]);
  }
  void loosenIn(ir::CTypeId type, bool onlyStrict = false) {
    if (isRecord(program_, withoutArrays(program_, type)) && !loosened_.contains(type))
      loosenIf([&](const Guess &guess) {
        return (guess.isStrict || !onlyStrict) && containsRecord(program_, type, guess.record);
      });
    if (!onlyStrict)
      loosened_.insert(type);
  }

  Origins originsOf(ir::ExprId value) const {
    return program_.exprs[value].type.kind == ir::Type::Pointer
               ? origins_.of(value, PointerOrigins::AtDeclared)
               : Origins();
  }

  /// Whether the test holds of the type, or of a part around the offset, and of the offset in it.
  template <class F> bool hasPart(ir::CTypeId type, Wide offset, F &&test) const {
    if (type == ir::none)
      return false;
    const ir::CType &own = program_.cTypes[type];
    const ir::CType::Field *flexible = flexibleMemberOf(program_, type);
    if (const Wide size = own.size; size > 0 && !flexible)
      offset = (offset % size + size) % size;
    if (own.kind == ir::CType::Array)
      return test(type, offset) || hasPart(own.element, offset, test);
    return test(type, offset) || std::ranges::any_of(own.fields, [&](const auto &field) {
             const Wide at = offset - Wide(field.offset);
             return field.type != ir::none && at >= 0 &&
                    (&field == flexible || at < program_.cTypes[field.type].size) &&
                    hasPart(field.type, at, test);
           });
  }

  /// A cast is harmless only if it gives the struct that another starts with.
  bool startsRecord(const PointerOrigin &origin, ir::CTypeId record) const {
    return (!origin.path.isCast || (origin.path.offset == 0 && !origin.path.isIndexed)) &&
           hasPart(origin.type, origin.path.offset, [&](ir::CTypeId part, Wide offset) {
             return offset == 0 && isSameRecord(program_, part, record);
           });
  }

  bool isInScalarArray(const PointerOrigin &origin) const {
    return (origin.path.isConfined || origin.path.offset > 0) && !origin.path.isCast &&
           hasPart(origin.type, origin.path.offset, [&](ir::CTypeId part, Wide) {
             return program_.cTypes[part].kind == ir::CType::Array &&
                    !isRecord(program_, withoutArrays(program_, part));
           });
  }

  /// The pointer becomes one of the declared type, which is none if there is no declaration.
  void noteFlow(const Origins &origins, ir::CTypeId declared, bool writesZeros = false) {
    const ir::CTypeId record = declared == ir::none
                                   ? ir::none
                                   : withoutArrays(program_, program_.cTypes[declared].element);
    for (const PointerOrigin &origin : origins) {
      if (!isRecord(program_, record)) {
        if (!isInScalarArray(origin))
          loosenIn(origin.type, writesZeros);
        noteCastAway(origin);
      } else if (origin.kind == PointerOrigin::New && origin.path.offset == 0 &&
                 !origin.path.isIndexed) {
        found_.newRecords.emplace(origin.site, record);
      } else if (origin.kind != PointerOrigin::Null && !startsRecord(origin, record)) {
        loosenIn(origin.type);
        loosenIn(record);
      }
    }
  }

  /// No type tells which record a cast or `va_arg` leads to, so it may be any that has a member
  /// there.
  void noteCastAway(const PointerOrigin &origin) {
    if (!(origin.path.isCast || origin.kind == PointerOrigin::Outside) ||
        !castOffsets_.insert(origin.path.offset).second)
      return;
    for (ir::CTypeId type = 0; type < program_.cTypes.size(); ++type)
      if (isRecord(program_, type) && origin.path.offset < Wide(program_.cTypes[type].size))
        hasPart(type, origin.path.offset, [&](ir::CTypeId part, Wide offset) {
          loosenIf([&](const Guess &guess) {
            return isSameRecord(program_, part, guess.record) &&
                   std::ranges::count(guess.members, offset, &Guess::Scalar::offset) > 0;
          });
          return false;
        });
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
    if (to.op != ir::Op::Var || program_.variables[to.id].cType == ir::none ||
        program_.variables[to.id].name.empty() || stored.op != ir::Op::Var || stored.id != to.id ||
        from.op != ir::Op::Address || !program_.objects[from.id].name.empty())
      return false;
    literals_.insert(from.id);
    const ir::CTypeId type = originsOf(call.arguments[0]).front().type;
    loosenIf([&](const Guess &guess) {
      return containsRecord(program_, type, guess.record) &&
             !isSameRecord(program_, type, guess.record);
    });
    return true;
  }

  /// A callback that gets a struct and its size takes it for bytes.
  bool isHandedAsStruct(const ir::Call &call, const PointerOrigin &origin) const {
    return origin.path.offset == 0 && !origin.path.isCast && origin.type != ir::none &&
           std::ranges::none_of(call.arguments, [&](ir::ExprId argument) {
             const ir::Expr &size = program_.exprs[argument];
             return size.op == ir::Op::Constant && size.type.bits == program_.pointerBits &&
                    size.value == program_.cTypes[origin.type].size;
           });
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
      if (isModelOf("memcmp") || (at == 1 && (isModelOf("memcpy") || isModelOf("memmove"))))
        continue;
      const bool isDeclared =
          function && !function->blocks.empty() && at < function->parameters.size();
      Origins origins = originsOf(call.arguments[at]);
      // Other code that is handed the struct itself is a callback, at which it is checked.
      if (!function)
        std::erase_if(origins, [&](const auto &origin) { return isHandedAsStruct(call, origin); });
      noteFlow(origins, isDeclared ? program_.variables[function->parameters[at]].cType : ir::none,
               writesZeros);
    }
    for (std::size_t at = 0; at < call.results.size(); ++at)
      if (const ir::Variable &result = program_.variables[call.results[at]];
          result.cType != ir::none && result.type.kind == ir::Type::Pointer)
        noteFlow(origins_.of(call, at, PointerOrigins::AtDeclared), result.cType);
  }

  void noteStore(const ir::Statement &store) {
    const Origins values = originsOf(store.value);
    for (const PointerOrigin &place : originsOf(store.address)) {
      const auto member = memberAt(program_, place.type, Range::constant(place.path.offset));
      noteFlow(values, member && !place.path.isCast ? member->type : ir::none);
      noteCastAway(place);
      // Bytes of a struct, as in `((char *)s)[i]`.
      if (place.path.isCast ||
          (!isInScalarArray(place) && place.path.isIndexed && member &&
           program_.cTypes[member->type].size * 8 != program_.exprs[store.value].type.bits))
        loosenIn(place.type);
    }
  }

  /// A pointer may become a number, except in the difference of two.
  void noteNumbers(ir::ExprId id, bool isInDifference = false) {
    if (id == ir::none)
      return;
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == ir::Op::PtrToInt && !isInDifference)
      noteFlow(originsOf(expr.operands[0]), ir::none);
    for (const ir::ExprId operand : expr.operands)
      noteNumbers(operand, expr.op == ir::Op::Sub && expr.id == 1);
  }

  void visit(const ir::Statement &statement) {
    forEachRoot(program_, statement, [&](ir::ExprId root) { noteNumbers(root); });
    if (statement.kind == ir::Statement::Assign) {
      if (const ir::CTypeId declared = program_.variables[statement.id].cType; declared != ir::none)
        noteFlow(originsOf(statement.value), declared);
    } else if (statement.kind == ir::Statement::Store) {
      noteStore(statement);
    } else if (statement.kind == ir::Statement::Call) {
      noteCall(program_.calls[statement.id]);
    }
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  const Guesses &guesses_;
  const PointerOrigins origins_;
  Looseness found_;
  std::set<ir::ObjectId> literals_;
  std::set<ir::CTypeId> loosened_;
  std::set<Offset> castOffsets_;
};

} // namespace

Looseness findLooseness(const ProgramIndex &index, const StoredPointers &pointers,
                        const Guesses &guesses) {
  return LooseScan(index, pointers, guesses).run();
}

} // namespace numan::fixpoint
