// Reads a counter automaton in the input language of FAST (Bardin, Finkel, Leroux and Petrucci,
// CAV 2003) as one function. Each location is a block that starts with its point and jumps to the
// blocks of its transitions, the last declared first.
#include "cfg/function_builder.h"
#include "fast/formula.h"
#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace numan::frontend {
namespace {

using namespace fast;

class AutomatonReader {
public:
  explicit AutomatonReader(ir::Program &program)
      : program_(program), exprs_(program), builder_(program, exprs_, 0), lexer_(program.files[0]),
        formulas_(lexer_, exprs_, variables_) {}

  void read() {
    builder_.stop(); // The entry block is filled in last.
    lexer_.expect("model");
    const Token name = lexer_.expectName();
    lexer_.expect("{");
    readVariables();
    readStates();
    while (lexer_.accept("transition"))
      readTransition();
    if (!lexer_.accept("}"))
      lexer_.failExpecting("'transition' or '}'");
    readStrategy();
    if (lexer_.peek().kind != Token::End)
      lexer_.failExpecting("the end of the file");
    program_.functions.push_back({.name = std::string(name.text),
                                  .position = name.position,
                                  .blocks = finishBlocks(),
                                  .isExported = true});
  }

private:
  struct Location {
    BlockId block;
    std::vector<BlockId> transitions;
  };
  struct Action {
    VarId variable;
    ExprId value;
  };

  /// The rest of `keyword a, b, c;`.
  std::vector<Token> declare(Names &names) {
    std::vector<Token> declared;
    do {
      const Token name = lexer_.expectName();
      if (!names.emplace(name.text, names.size()).second)
        lexer_.fail(name.position, fmt::format("'{}' is declared twice", name.text));
      declared.push_back(name);
    } while (lexer_.accept(","));
    lexer_.expect(";");
    return declared;
  }

  void readVariables() {
    lexer_.expect("var");
    do
      for (const Token &name : declare(variables_))
        append(program_.variables, {std::string(name.text), numberType, none, 0});
    while (lexer_.accept("parameters") || lexer_.accept("var"));
  }

  void readStates() {
    std::vector<ir::Point::InScope> scope;
    for (VarId id = 0; id < program_.variables.size(); ++id)
      scope.push_back({id});
    lexer_.expect("states");
    for (const Token &name : declare(states_)) {
      locations_.push_back({builder_.newBlock()});
      builder_.startAt(locations_.back().block);
      builder_.point(append(
          program_.points, {ir::Point::Location, name.position, 0, std::string(name.text), scope}));
      builder_.stop();
    }
  }

  Location &state() {
    const Token name = lexer_.expectName();
    const auto found = states_.find(name.text);
    if (found == states_.end())
      lexer_.fail(name.position, fmt::format("'{}' is not a declared state", name.text));
    return locations_[found->second];
  }

  void expectAll(std::initializer_list<std::string_view> texts) {
    for (std::string_view text : texts)
      lexer_.expect(text);
  }

  void readTransition() {
    lexer_.expectName();
    expectAll({":=", "{", "from", ":="});
    Location &from = state();
    expectAll({";", "to", ":="});
    const Location &to = state();
    expectAll({";", "guard", ":="});
    from.transitions.push_back(startPath(formulas_.condition()));
    expectAll({";", "action", ":="});
    assignTogether(readActions());
    builder_.jump(to.block);
    expectAll({";", "}", ";"});
  }

  std::vector<Action> readActions() {
    std::vector<Action> actions;
    if (lexer_.peek().text == ";")
      return actions;
    std::unordered_set<VarId> assigned;
    do {
      const Token name = lexer_.peek();
      const VarId variable = formulas_.variable();
      if (!assigned.insert(variable).second)
        lexer_.fail(name.position, fmt::format("'{}' is assigned twice in one action", name.text));
      expectAll({"'", "="});
      actions.push_back(
          {variable, lexer_.accept("?") ? exprs_.unknown(numberType) : formulas_.number()});
    } while (lexer_.accept(","));
    return actions;
  }

  void countReads(ExprId id, VarId owner, int step, std::vector<int> &reads) const {
    if (id == none)
      return;
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == Op::Var && expr.id != owner && expr.id < variables_.size())
      reads[expr.id] += step;
    for (ExprId operand : expr.operands)
      countReads(operand, owner, step, reads);
  }

  /// A variable is assigned once no other action reads it. Only a cycle needs a temporary.
  void assignTogether(std::vector<Action> actions) {
    std::vector<int> reads(variables_.size());
    for (const Action &action : actions)
      countReads(action.value, action.variable, 1, reads);
    while (!actions.empty()) {
      auto next = std::ranges::find_if(actions, [&](Action a) { return reads[a.variable] == 0; });
      if (next != actions.end()) {
        countReads(next->value, next->variable, -1, reads);
        builder_.assign(next->variable, next->value);
        actions.erase(next);
        continue;
      }
      next = std::ranges::find_if(
          actions, [&](Action a) { return exprs_.traits(a.value).readsNamedVariable; });
      countReads(next->value, next->variable, -1, reads);
      next->value = builder_.spill(next->value);
    }
  }

  /// Opens a new block that lets only the states of `guard` pass.
  BlockId startPath(const Formula &guard) {
    const BlockId start = builder_.newBlock();
    builder_.startAt(start);
    assume(guard);
    return start;
  }

  void assume(const Formula &guard) {
    if (guard.kind == Formula::Atom)
      return builder_.assume(guard.expr);
    if (guard.kind == Formula::All) {
      for (const Formula &part : guard.parts)
        assume(part);
      return;
    }
    std::vector<BlockId> paths(guard.parts.size());
    std::ranges::generate(paths, [&] { return builder_.newBlock(); });
    builder_.terminate({.targets = paths});
    const BlockId join = builder_.newBlock();
    for (std::size_t i = 0; i < paths.size(); ++i) {
      builder_.startAt(paths[i]);
      assume(guard.parts[i]);
      builder_.jump(join);
    }
    builder_.startAt(join);
  }

  void readStrategy() {
    lexer_.expect("strategy");
    lexer_.expectName();
    lexer_.expect("{");
    while (lexer_.accept("Region"))
      readRegion();
    if (!lexer_.accept("}"))
      lexer_.failExpecting("'Region' or '}'");
  }

  /// Regions other than `init` are read but play no part.
  void readRegion() {
    const Token name = lexer_.expectName();
    expectAll({":=", "{"});
    const Location *location = nullptr;
    if (lexer_.accept("state")) {
      lexer_.expect("=");
      location = &state();
    }
    const bool hasCondition = !location || lexer_.accept("&&");
    const Formula condition = hasCondition ? formulas_.condition() : Formula{Formula::All};
    expectAll({"}", ";"});
    if (name.text != "init")
      return;
    if (!location || start_ != none)
      lexer_.fail(name.position, location ? "there is a region 'init' already"
                                          : "region 'init' must start with 'state = NAME'");
    start_ = startPath(condition);
    builder_.jump(location->block);
  }

  std::vector<ir::Block> finishBlocks() {
    std::vector<ir::Block> blocks = builder_.takeBlocks();
    for (const Location &location : locations_) {
      blocks[location.block].terminator.targets.assign(location.transitions.rbegin(),
                                                       location.transitions.rend());
      if (start_ == none)
        blocks[0].terminator.targets.push_back(location.block);
    }
    if (start_ != none)
      blocks[0].terminator.targets = {start_};
    return blocks;
  }

  ir::Program &program_;
  Expressions exprs_;
  FunctionBuilder builder_;
  Lexer lexer_;
  Names variables_, states_;
  FormulaParser formulas_;
  std::vector<Location> locations_;
  BlockId start_ = none;
};

} // namespace

ir::Program readAutomaton(const std::string &path, std::string text) {
  ir::Program program;
  program.isAutomaton = true;
  program.files.push_back({path, std::move(text)});
  AutomatonReader(program).read();
  program.functions.front().runsOnce = true;
  return program;
}

} // namespace numan::frontend
