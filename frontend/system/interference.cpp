// Lets each read see what a handler, a thread or a device may have written since the last statement
// (Mine, Static Analysis of Run-Time Errors in Embedded Real-Time Parallel C Programs, LMCS 2012).
//
// The engine analyses handlers and threads from any state, and drops what they write. That is sound
// because every read of such bytes is changed here: it gives any value, or the variable is first
// made to hold its old value or any that the others store. Locks and masks are not used.
#include "system/actors.h"

#include <algorithm>

namespace numan::frontend::system {
namespace {

struct Span {
  Int128 least, most;
};
using MaybeSpan = std::optional<Span>;

MaybeSpan joined(const MaybeSpan &a, const MaybeSpan &b) {
  return a && b ? MaybeSpan({std::min(a->least, b->least), std::max(a->most, b->most)})
                : std::nullopt;
}

class Interference {
public:
  explicit Interference(Editor &editor)
      : editor_(editor), program_(editor.program), exprs_(editor.exprs), pointers_(program_),
        actors_(program_, pointers_) {}

  void run() {
    // The analyses know the tables as they are now, so all is planned before anything is added.
    std::vector<std::pair<ir::Block *, std::vector<Step>>> plans;
    for (FunctionId id = 0; id < program_.functions.size(); ++id)
      for (ir::Block &block : program_.functions[id].blocks)
        if (std::vector<Step> steps = plan(id, block); !steps.empty())
          plans.emplace_back(&block, std::move(steps));
    for (ir::Point &point : program_.points)
      std::erase_if(point.scope, [&](const ir::Point::InScope &scalar) {
        return scalar.object != none &&
               !actors_.writesSeenBy(point.function, {{{{scalar.object, false}}}}).empty();
      });
    for (const auto &[load, isRacing] : arbitrary_) {
      program_.exprs[load].op = Op::VolatileLoad;
      program_.exprs[load].id = isRacing ? ir::racing : none;
    }
    for (FunctionId id = 0; id < program_.functions.size(); ++id)
      program_.functions[id].runsBeside = actors_.startsAnywhere(id);
    for (auto &[block, steps] : plans)
      for (auto step = steps.rbegin(); step != steps.rend(); ++step)
        block->statements.insert(block->statements.begin() + static_cast<std::ptrdiff_t>(step->at),
                                 build(*step));
  }

private:
  /// A statement to be added before the one at an index.
  struct Step {
    enum Kind : std::uint8_t { Change, Bound, Unsettle, MayFree };
    Kind kind;
    std::size_t at;
    std::uint32_t subject; ///< A load; a pointer to unsettle; the variable of a new object.
    Span span{};
    SiteId site = none;
  };

  /// The numbers that an expression can give, by its form alone. All are natural, and fit its type
  /// with either sign.
  MaybeSpan spanOf(ExprId id, unsigned depth = 0) const {
    constexpr unsigned deepest = 8;
    const ir::Expr &expr = program_.exprs[id];
    if (expr.type.kind != ir::Type::Int || expr.type.bits > 64 || depth > deepest)
      return std::nullopt;
    const auto operand = [&](int index) { return spanOf(expr.operands[index], depth + 1); };
    MaybeSpan span;
    if (expr.op == Op::Constant && expr.value >= 0)
      span = Span{expr.value, expr.value};
    else if (expr.op == Op::And)
      span = joined(operand(1) ? operand(1) : operand(0), Span{0, 0});
    else if ((expr.op == Op::URem || (expr.op == Op::SRem && operand(0))) && operand(1))
      span = Span{0, std::max<Int128>(operand(1)->most - 1, 0)};
    else if (expr.op == Op::Add && operand(0) && operand(1))
      span = Span{operand(0)->least + operand(1)->least, operand(0)->most + operand(1)->most};
    else if (expr.op == Op::ZExt && !operand(0) && exprs_.typeOf(expr.operands[0]).bits < 64)
      span = Span{0, (Int128(1) << exprs_.typeOf(expr.operands[0]).bits) - 1};
    else if (expr.op == Op::ZExt || expr.op == Op::SExt || expr.op == Op::Trunc)
      span = operand(0);
    else if (expr.op == Op::Select)
      span = joined(operand(1), operand(2));
    else if (expr.op == Op::Var && definitions_[expr.id] != none)
      span = spanOf(definitions_[expr.id], depth + 1);
    return span && span->most < Int128(1) << (expr.type.bits - 1) ? span : std::nullopt;
  }

  /// What the writes store, if each is of exactly the bytes that are read.
  MaybeSpan spanOf(const std::vector<const Write *> &writes, const Extent &read) const {
    MaybeSpan all;
    for (const Write *write : writes) {
      const MaybeSpan one = write->value != none && write->extent == read &&
                                    exprs_.typeOf(write->value).bits / 8 == read.end - read.begin
                                ? spanOf(write->value)
                                : std::nullopt;
      if (all = write == writes.front() ? one : joined(all, one); !all)
        break;
    }
    return all;
  }

  /// All that a private variable ever holds.
  MaybeSpan lifelongSpan(ObjectId id, const Extent &read) const {
    const ir::Object &object = program_.objects[id];
    if (object.kind != ir::Object::Global || pointers_.hasEscaped(id) || object.isVolatile)
      return std::nullopt;
    MaybeSpan initial = Span{0, 0};
    for (const ir::Initializer &run : object.initializers)
      if (const Extent given{run.offset,
                             run.offset + run.count * exprs_.typeOf(run.value).bits / 8};
          given.overlaps(read))
        initial = given == read && run.count == 1 ? spanOf(run.value) : std::nullopt;
    return joined(initial, spanOf(actors_.writesTo(id, read), read));
  }

  bool isVolatile(const Pointees &targets) const {
    return (targets.isAnything && hasVolatileObject_) ||
           std::ranges::any_of(targets.cells, [&](const auto &entry) {
             return pointers_.isObject(entry.first) && program_.objects[entry.first].isVolatile;
           });
  }

  void collectLoads(ExprId id, std::vector<ExprId> &loads) const {
    if (id == none || !exprs_.traits(id).readsMemory)
      return;
    if (program_.exprs[id].op == Op::Load)
      loads.push_back(id);
    for (const ExprId operand : program_.exprs[id].operands)
      collectLoads(operand, loads);
  }

  void planLoads(FunctionId function, const std::vector<ExprId> &loads, std::size_t at,
                 std::vector<Step> &steps) {
    std::set<ObjectId> changed;
    for (const ExprId load : loads) {
      const ir::Expr &expr = program_.exprs[load];
      const Access read = actors_.accessAt(expr.operands[0], expr.type.bits / 8);
      const auto writes = actors_.writesSeenBy(function, read);
      const ir::Expr base = baseOf(program_, expr.operands[0]);
      const bool isNamed = base.op == Op::Address && expr.site == none &&
                           read.extent.end - read.extent.begin == expr.type.bits / 8 &&
                           !exprs_.traits(expr.operands[0]).hasCheck &&
                           program_.objects[base.id].function == none &&
                           expr.type.kind == ir::Type::Int;
      const MaybeSpan stored = isNamed ? spanOf(writes, read.extent) : std::nullopt;
      // Two reads in one statement may differ.
      if (isVolatile(read.targets) ||
          (!writes.empty() && !(stored && changed.insert(base.id).second))) {
        // A block of bytes, or a scalar that is wider than an address, may be seen half written.
        arbitrary_.try_emplace(load, true).first->second &=
            !isVolatile(read.targets) && !program_.isBareMetal &&
            expr.type.bits <= program_.pointerBits && std::ranges::all_of(writes, &Write::isScalar);
        continue;
      }
      if (const MaybeSpan lifelong = isNamed && actors_.startsAnywhere(function)
                                         ? lifelongSpan(base.id, read.extent)
                                         : std::nullopt)
        steps.push_back({Step::Bound, at, load, *lifelong});
      if (stored)
        steps.push_back({Step::Change, at, load, *stored});
    }
  }

  void planCall(FunctionId function, const ir::Call &call, std::size_t at,
                std::vector<Step> &steps) {
    const std::vector<FunctionId> bodiless = pointers_.calleesOf(call).bodiless;
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      const ExprId argument = call.arguments[index];
      const auto seesChange = [&](FunctionId callee) {
        const PointsTo::Use use = pointers_.useOf(call, callee, index);
        Access read{pointers_.of(argument)};
        if (use.isDeep)
          read.targets = pointers_.reachableFrom(read.targets);
        return use.reads &&
               (isVolatile(read.targets) || !actors_.writesSeenBy(function, read).empty());
      };
      if (exprs_.typeOf(argument).kind == ir::Type::Pointer &&
          std::ranges::any_of(bodiless, seesChange))
        steps.push_back({Step::Unsettle, at, argument, {}, call.site});
    }
    if (!bodiless.empty() && call.results.size() == 1 &&
        program_.variables[call.results[0]].type.kind == ir::Type::Pointer &&
        actors_.mayBeFreedBeside(function, pointers_.cellOfCall(call)))
      steps.push_back({Step::MayFree, at + 1, call.results[0], {}, call.site});
  }

  std::vector<Step> plan(FunctionId function, const ir::Block &block) {
    std::vector<Step> steps;
    for (std::size_t at = 0; at <= block.statements.size(); ++at) {
      std::vector<ExprId> loads;
      if (at == block.statements.size())
        collectLoads(block.terminator.value, loads);
      else
        forEachRoot(program_, block.statements[at],
                    [&](ExprId root) { collectLoads(root, loads); });
      planLoads(function, loads, at, steps);
      if (at < block.statements.size() && block.statements[at].kind == ir::Statement::Call)
        planCall(function, program_.calls[block.statements[at].id], at, steps);
    }
    return steps;
  }

  ir::Statement build(const Step &step) {
    if (step.kind == Step::Unsettle || step.kind == Step::MayFree) {
      const bool frees = step.kind == Step::MayFree;
      return {ir::Statement::Call,
              append(program_.calls,
                     {.callee = exprs_.function(frees ? mayFree_ : unsettle_),
                      .arguments = {frees ? exprs_.variable(step.subject) : step.subject},
                      .argumentSites = {none},
                      .site = step.site})};
    }
    const ir::Expr load = program_.exprs[step.subject];
    const auto constant = [&](Int128 value) { return exprs_.constant(load.type, value); };
    if (step.kind == Step::Bound)
      return {ir::Statement::Assume, none,
              exprs_.binary(Op::And,
                            exprs_.compare(Op::SLe, constant(step.span.least), step.subject),
                            exprs_.compare(Op::SLe, step.subject, constant(step.span.most)))};
    const ExprId stored =
        exprs_.binary(Op::Add,
                      exprs_.binary(Op::URem, exprs_.unknown(load.type),
                                    constant(step.span.most - step.span.least + 1)),
                      constant(step.span.least));
    return {ir::Statement::Store, none,
            exprs_.select(exprs_.unknown(conditionType), stored, step.subject), load.operands[0]};
  }

  /// By variable: its value, if it is no parameter, and only its function's first block assigns it.
  std::vector<ExprId> onlyDefinitions() const {
    std::vector<ExprId> values(program_.variables.size(), none);
    std::vector<unsigned> counts(values.size());
    for (const ir::Function &function : program_.functions) {
      for (const VarId parameter : function.parameters)
        ++counts[parameter];
      for (const ir::Block &block : function.blocks)
        for (const ir::Statement &statement : block.statements)
          if (statement.kind == ir::Statement::Assign)
            values[statement.id] = counts[statement.id]++ == 0 && &block == function.blocks.data()
                                       ? statement.value
                                       : none;
          else if (statement.kind == ir::Statement::Call)
            for (const VarId result : program_.calls[statement.id].results)
              ++counts[result];
    }
    for (VarId id = 0; id < values.size(); ++id)
      if (counts[id] > 1)
        values[id] = none;
    return values;
  }

  Editor &editor_;
  ir::Program &program_;
  Expressions &exprs_;
  const FunctionId unsettle_ = editor_.intrinsic("__numan_unsettle"),
                   mayFree_ = editor_.intrinsic("__numan_may_free");
  const PointsTo pointers_;
  const Actors actors_;
  const std::vector<ExprId> definitions_ = onlyDefinitions();
  const bool hasVolatileObject_ =
      std::ranges::any_of(program_.objects, [&](const ir::Object &object) {
        return object.isVolatile &&
               pointers_.hasEscaped(static_cast<Cell>(&object - program_.objects.data()));
      });
  std::map<ExprId, bool> arbitrary_; ///< Loads, and whether they are only racing.
};

} // namespace

void addInterference(Editor &editor) {
  const ir::Program &program = editor.program;
  if (!program.interruptHandlers.empty() ||
      std::ranges::any_of(program.objects, &ir::Object::isVolatile) ||
      std::ranges::any_of(program.functions, startsActor))
    Interference(editor).run();
}

} // namespace numan::frontend::system
