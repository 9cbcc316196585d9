#include "numan/fixpoint/analyzer.h"

#include "engine/modular.h"
#include "entry/library.h"
#include "entry/start.h"
#include "flow/walk.h"
#include "libc/models.h"
#include "semantics/checks.h"

namespace numan::fixpoint {
namespace {

std::vector<CheckKind> kindsAt(ir::Site::Kind kind) {
  using enum CheckKind;
  switch (kind) {
  case ir::Site::Access:
    return {Bounds, Null, Lifetime};
  case ir::Site::Subscript:
    return {Bounds};
  case ir::Site::Division:
    return {DivZero};
  case ir::Site::SignedDivision:
    return {DivZero, Overflow};
  case ir::Site::Arithmetic:
    return {Overflow};
  case ir::Site::Shift:
    return {Shift};
  case ir::Site::Assertion:
    return {Assert};
  default:
    return {};
  }
}

} // namespace

Analyzer::Analyzer(const ir::Program &program)
    : index_(std::make_unique<ProgramIndex>(program, findModel)),
      library_(std::make_unique<Library>(*index_)) {}
Analyzer::~Analyzer() = default;

PassResult Analyzer::run(ir::FunctionId entry, const PassOptions &options) const {
  Pass pass(*index_, entry, options);
  Interpreter interpreter(pass);
  const auto start = [&] { interpreter.runEntry(startStates(interpreter, *library_)); };
  try {
    if (!options.isModular) {
      start();
      return resultOf(interpreter);
    }
    Modular modular(interpreter);
    State nothing;
    Step step(pass, nothing);
    initializeGlobals(step);
    return modular.run(start);
  } catch (const Interrupted &cause) {
    return {.work = pass.work, .wasInterrupted = !cause.isForWork, .wasGivenUp = cause.isForWork};
  }
}

std::vector<Check> Analyzer::allChecks() const {
  const ir::Program &program = index_->program;
  std::set<std::pair<ir::SiteId, CheckKind>> found;
  for (ir::SiteId site = 0; site < program.sites.size(); ++site)
    for (const CheckKind kind : kindsAt(program.sites[site].kind))
      found.emplace(site, kind);
  for (const ir::Call &call : program.calls) {
    const ir::FunctionId callee = directCallee(program, call);
    if (callee == ir::none) {
      found.emplace(call.site, CheckKind::Null);
      continue;
    }
    for (const ir::Precondition &precondition : program.functions[callee].preconditions)
      found.emplace(checkOf(call, precondition).site, checkOf(call, precondition).kind);
    const LibraryModel *model = index_->functions[callee].model;
    if (!model || !model->accepts(program, call))
      continue;
    for (std::size_t index = 0; index < call.argumentSites.size(); ++index)
      if (call.argumentSites[index] != ir::none)
        for (const CheckKind kind : model->checksOf(program, call, index))
          found.emplace(call.argumentSites[index], kind);
  }
  std::vector<Check> checks;
  for (const auto &[site, kind] : found)
    checks.push_back({site, kind});
  return checks;
}

std::vector<ir::FunctionId> Analyzer::functionsFrom(ir::FunctionId entry) const {
  return reachOfRun(*index_, entry).functions;
}

std::uint64_t Analyzer::sizeOf(const std::vector<ir::FunctionId> &functions) const {
  std::uint64_t size = 0;
  for (const ir::FunctionId function : functions)
    size += index_->functions[function].size;
  return size;
}

Facts Analyzer::quantitiesOf(ir::PointId point) const {
  Facts facts;
  for (const ir::Point::InScope &scalar : index_->program.points[point].scope)
    facts.quantities.push_back(quantityOf(index_->program, scalar));
  return facts;
}

} // namespace numan::fixpoint
