// What the hardware and the linker script add to a program: interrupt handlers, the code that runs
// before main, and the areas between two symbols.
#include "system/points_to.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::frontend::system {
namespace {

bool callsMain(const Editor &editor, FunctionId root) {
  const ir::Program &program = editor.program;
  std::set<FunctionId> seen{root};
  for (std::vector<FunctionId> pending{root}; !pending.empty();) {
    const ir::Function &function = program.functions[pending.back()];
    pending.pop_back();
    if (function.name == "main")
      return true;
    for (const ir::Block &block : function.blocks)
      for (const ir::Statement &statement : block.statements)
        if (statement.kind == ir::Statement::Call)
          if (const FunctionId callee = editor.calleeOf(program.calls[statement.id]);
              callee != none && seen.insert(callee).second)
            pending.push_back(callee);
  }
  return false;
}

/// By function: the entries of vector tables that name it.
std::vector<std::uint64_t> countVectors(const ir::Program &program) {
  std::vector<std::uint64_t> counts(program.functions.size());
  for (const ir::Object &object : program.objects)
    for (const ir::Initializer &run : object.initializers)
      if (object.isRetained && program.isBareMetal)
        for (ExprId id = run.value; id != none; id = program.exprs[id].operands[0])
          if (program.exprs[id].op == Op::Function)
            counts[program.exprs[id].id] += run.count;
  for (const auto *hooks : {&program.constructors, &program.destructors})
    for (const FunctionId hook : *hooks)
      counts[hook] = 0;
  return counts;
}

/// Whether it may be a name of the linker's: undefined, and declared as a scalar or without a size.
bool mayBeSymbol(const ir::Program &program, const ir::Object &object) {
  return object.kind == ir::Object::External && object.isExported && !object.isVolatile &&
         object.cType != none &&
         (object.size == ir::Object::unknownSize ||
          (program.cTypes[object.cType].kind != ir::CType::Array &&
           (program.isBareMetal || object.name.starts_with('_'))));
}

/// The name of the end, if the name is that of a start by the conventions of GNU ld.
std::string endNamedAfter(const std::string &name) {
  constexpr std::string_view prefix = "__start_", suffix = "_start";
  if (name.starts_with(prefix))
    return "__stop_" + name.substr(prefix.size());
  return name.starts_with('_') && name.ends_with(suffix)
             ? name.substr(0, name.size() - suffix.size()) + "_end"
             : "";
}

/// An area is the object of its first symbol, of any size. Where code names both symbols, the
/// second becomes the end of that object.
class Areas {
public:
  explicit Areas(Editor &editor) : editor_(editor), program_(editor.program) {
    for (ObjectId id = 0; id < program_.objects.size(); ++id)
      if (mayBeSymbol(program_, program_.objects[id]))
        symbols_.insert(id);
  }

  void run() {
    for (const ObjectId start : symbols_)
      for (const ObjectId end : symbols_)
        if (endNamedAfter(program_.objects[start].name) == program_.objects[end].name)
          starts_.emplace(end, start);
    if (program_.isBareMetal && symbols_.size() > 1)
      findWalks();
    for (ir::Function &function : program_.functions)
      if (!starts_.empty())
        rewrite(function);
  }

private:
  void findWalks() {
    const PointsTo pointers(program_);
    for (const ir::Expr &expr : program_.exprs) {
      if (expr.op != Op::Sub && (expr.op < Op::Eq || expr.op > Op::ULe))
        continue;
      const auto only = [&](ExprId operand) -> std::pair<Cell, bool> {
        while (program_.exprs[operand].op == Op::PtrToInt)
          operand = program_.exprs[operand].operands[0];
        const Pointees found = pointers.of(operand);
        if (found.cells.size() != 1 || !symbols_.contains(found.cells.begin()->first))
          return {none, false};
        return *found.cells.begin();
      };
      const auto [left, leftMoves] = only(expr.operands[0]);
      const auto [right, rightMoves] = only(expr.operands[1]);
      if (left == none || right == none || left == right)
        continue;
      if (leftMoves && !rightMoves && expr.op != Op::Sub)
        starts_.emplace(right, left);
      else if (!leftMoves && (rightMoves || expr.op == Op::Sub))
        starts_.emplace(left, right);
    }
    for (const ObjectId symbol : symbols_)
      if (pointers.hasEscaped(symbol) || program_.objects[symbol].size == ir::Object::unknownSize)
        mayBeCopied_.insert(symbol);
  }

  void collectSymbols(ExprId id, std::set<ObjectId> &named) const {
    if (id == none)
      return;
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == Op::Address && symbols_.contains(expr.id))
      named.insert(expr.id);
    for (const ExprId operand : expr.operands)
      collectSymbols(operand, named);
  }

  template <class Visit> void forEachRootIn(ir::Function &function, Visit visit) {
    for (ir::Block &block : function.blocks) {
      for (ir::Statement &statement : block.statements)
        forEachRoot(program_, statement, visit);
      visit(block.terminator.value);
    }
  }

  void assume(const ir::Object &object, std::string message) {
    const ir::Assumption assumption{object.position, std::move(message)};
    if (std::ranges::count(program_.assumptions, assumption) == 0)
      program_.assumptions.push_back(assumption);
  }

  ExprId endOfArea(ObjectId start, ObjectId end) {
    ir::Object &area = program_.objects[start];
    const ir::CType &type = program_.cTypes[area.cType];
    const bool isArray = type.kind == ir::CType::Array && type.element != none;
    area.size = ir::Object::unknownSize;
    area.sizeUnit =
        std::max<std::uint64_t>(isArray ? program_.cTypes[type.element].size : type.size, 1);
    assume(area,
           fmt::format("'{}' and '{}' are assumed to be the linker's bounds of whole elements, "
                       "and writing those to change nothing that has another name",
                       area.name, program_.objects[end].name));
    Expressions &exprs = editor_.exprs;
    const ExprId first = exprs.address(start);
    return exprs.make({Op::PtrAdd,
                       exprs.pointerType(),
                       {first, exprs.unary(Op::BytesLeft, exprs.offsetType(), first), none}});
  }

  /// Start-up code fills an area from a copy in flash, of which only the start has a name.
  void growImages(const std::set<ObjectId> &named) {
    for (const ObjectId id : named) {
      const auto isBound = [&](const auto &area) { return area.first == id || area.second == id; };
      ir::Object &image = program_.objects[id];
      if (!mayBeCopied_.contains(id) || std::ranges::any_of(starts_, isBound) ||
          !image.name.starts_with('_'))
        continue;
      image.size = (std::uint64_t(1) << std::min(program_.pointerBits - 1, 62U)) - 1;
      assume(image, fmt::format("'{}' is assumed to be the linker's, and to start as many bytes as "
                                "are used",
                                image.name));
    }
  }

  void rewrite(ir::Function &function) {
    std::set<ObjectId> named;
    forEachRootIn(function, [&](ExprId root) { collectSymbols(root, named); });
    std::map<ObjectId, ExprId> ends;
    for (const auto &[end, start] : starts_)
      if (named.contains(end) && named.contains(start) && !starts_.contains(start))
        ends[end] = endOfArea(start, end);
    if (ends.empty())
      return;
    growImages(named);
    std::map<ExprId, ExprId> copies;
    forEachRootIn(function, [&](ExprId &root) {
      root = editor_.rewrite(root, copies, [&](ir::Expr &node) {
        if (node.op == Op::Address && ends.contains(node.id))
          node = program_.exprs[ends[node.id]];
      });
    });
  }

  Editor &editor_;
  ir::Program &program_;
  std::set<ObjectId> symbols_, mayBeCopied_;
  std::map<ObjectId, ObjectId> starts_; ///< By the symbol at the end.
};

} // namespace

void findHandlers(Editor &editor) {
  ir::Program &program = editor.program;
  const std::vector<std::uint64_t> vectors = countVectors(program);
  bool isMainCalled = false;
  for (FunctionId id = 0; id < program.functions.size(); ++id) {
    ir::Function &function = program.functions[id];
    const bool hasName =
        program.isBareMetal && function.isExported &&
        (function.name.ends_with("_Handler") || function.name.ends_with("_IRQHandler"));
    const bool isHandler =
        function.isInterrupt || ((hasName || vectors[id] > 0) && function.parameters.empty());
    if (!isHandler || function.blocks.empty() || function.name == "main")
      continue;
    const bool leadsToMain = callsMain(editor, id);
    isMainCalled |= leadsToMain;
    if (leadsToMain || function.name == "Reset_Handler")
      function.runsOnce = true;
    else
      // One that serves several vectors may interrupt itself, and so is listed twice.
      program.interruptHandlers.insert(program.interruptHandlers.end(), vectors[id] > 1 ? 2 : 1,
                                       id);
  }
  for (ir::Function &function : program.functions)
    function.isOnlyCalled = isMainCalled && function.name == "main";
}

void joinLinkerSymbols(Editor &editor) { Areas(editor).run(); }

} // namespace numan::frontend::system
