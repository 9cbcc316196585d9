// Replaces the ids of a program with the names and places that they stand for.
#include "report/collect.h"

#include "explain/origins.h"
#include "formula/formula.h"
#include "report/explanations.h"
#include "report/requirements.h"

#include <algorithm>
#include <optional>

namespace numan::driver {
namespace {

bool isInSystemHeader(const ir::Program &program, const ir::Position &position) {
  return position.file != ir::none && program.files[position.file].isSystemHeader;
}

std::string functionName(const ir::Program &program, ir::FunctionId function) {
  return function == ir::none ? "" : program.functions[function].name;
}

/// Without what tells a reader nothing: huge numbers, and how a pointer is aligned.
fixpoint::Facts withoutNoise(fixpoint::Facts facts) {
  constexpr std::int64_t maxCoefficient = 8, limit = fixpoint::informativeLimit;
  for (std::vector<fixpoint::Relation> &relations : facts.disjuncts)
    std::erase_if(relations, [&](const fixpoint::Relation &relation) {
      const bool isAlignment = !relation.modulus.empty() && relation.terms.size() == 1 &&
                               facts.quantities[relation.terms[0].quantity].isDerived;
      return isAlignment || abs(Integer::parse(relation.constant)) >= Integer(limit) ||
             (relation.kind != fixpoint::Relation::Equal &&
              std::ranges::any_of(relation.terms, [](const fixpoint::Relation::Term &term) {
                return abs(Integer::parse(term.coefficient)) > Integer(maxCoefficient);
              }));
    });
  return facts;
}

class Collector {
public:
  Collector(const ir::Program &program, std::uint32_t index, const Settings &settings,
            const fixpoint::Results &results)
      : program_(program), index_(index), settings_(settings), results_(results),
        writer_(settings.integers) {}

  bool isWanted(const fixpoint::Check &check) const {
    if (!settings_.isOn(check.kind))
      return check.status > Status::Safe;
    return check.status != Status::Unreachable ||
           !isInSystemHeader(program_, program_.sites[check.site].position);
  }

  Check convert(fixpoint::Check &found) {
    const ir::Site &site = program_.sites[found.site];
    Check check{.place = placeOfSite(site),
                .kind = found.kind,
                .status = found.status,
                .length = site.length,
                .function = functionName(program_, site.function),
                .expression = site.text,
                .program = index_,
                .site = found.site};
    if (found.status < Status::Warning)
      check.provedBy = std::move(found.provedBy);
    if (found.status == Status::Conditional)
      for (const fixpoint::Requirement &requirement : found.requirements)
        addConjuncts(spell(requirement), check.requirements);
    const bool isShown = found.status == Status::Error ||
                         (found.status == Status::Warning && settings_.isOn(found.kind));
    check.isUnvisited = found.status == Status::Warning && !found.reason && results_.wasInterrupted;
    if (check.isUnvisited)
      check.reason = "the run was stopped before this check was analysed";
    else if (isShown)
      explain(check, found.reason.value_or(fixpoint::Reason()));
    return check;
  }

private:
  /// A check must be somewhere, even in IR without debug information.
  Place placeOfSite(const ir::Site &site) const {
    ir::Position position = site.position;
    if (position.file == ir::none && site.function != ir::none)
      position = program_.functions[site.function].position;
    if (position.file == ir::none && !program_.files.empty())
      position = {0, 0, 0};
    return placeOf(program_, position);
  }

  void explain(Check &check, const fixpoint::Reason &reason) {
    if (!code_)
      origins_.emplace(code_.emplace(program_), results_);
    const Goal goal = goalOf(*code_, check.site, check.kind, reason.failure);
    const Formula facts = writer_.write(withoutNoise(reason.facts), results_.wasInterrupted);
    check.needsReaching = check.status == Status::Error && code_->isMeantForOtherCases(check.site);
    check.reason = describe(program_, check, reason, goal,
                            facts.disjuncts.empty() || facts.text == "true" ? "" : facts.text);
    check.origin = origins_->find(check, reason, goal);
    for (const ir::SiteId call : reason.callChain)
      check.callChain.push_back({placeOfSite(program_.sites[call]),
                                 functionName(program_, program_.sites[call].function)});
  }

  const ir::Program &program_;
  std::uint32_t index_;
  const Settings &settings_;
  const fixpoint::Results &results_;
  FormulaWriter writer_;
  std::optional<CodeIndex> code_; ///< This and the next are made for the first alarm.
  std::optional<OriginFinder> origins_;
};

template <class Entry>
void addNotes(const ir::Program &program, const std::vector<Entry> &notes, std::set<Note> &result) {
  for (const Entry &note : notes)
    result.insert({placeOf(program, note.position), describe(note)});
}

std::vector<CheckKind> kindsAt(ir::Site::Kind site) {
  switch (site) {
  case ir::Site::Access:
  case ir::Site::Argument:
    return {CheckKind::Bounds, CheckKind::Null, CheckKind::Lifetime};
  case ir::Site::Subscript:
    return {CheckKind::Bounds};
  case ir::Site::Division:
    return {CheckKind::DivZero};
  case ir::Site::SignedDivision:
    return {CheckKind::DivZero, CheckKind::Overflow};
  case ir::Site::Arithmetic:
    return {CheckKind::Overflow};
  case ir::Site::Shift:
    return {CheckKind::Shift};
  case ir::Site::Assertion:
    return {CheckKind::Assert};
  case ir::Site::Call:
    break;
  }
  return {};
}

} // namespace

Place placeOf(const ir::Program &program, const ir::Position &position) {
  if (position.file == ir::none)
    return {};
  return {program.files[position.file].path, position.line, position.column};
}

Findings collect(const ir::Program &program, std::uint32_t index, fixpoint::Results results,
                 const Settings &settings) {
  Findings findings{.settings = settings, .wasInterrupted = results.wasInterrupted};
  Collector collector(program, index, settings, results);
  std::vector<bool> hasCheck(program.files.size());
  for (fixpoint::Check &check : results.checks) {
    if (!collector.isWanted(check))
      continue;
    findings.checks.push_back(collector.convert(check));
    if (const ir::FileId file = program.sites[check.site].position.file; file != ir::none)
      hasCheck[file] = true;
  }
  for (fixpoint::Invariant &invariant : results.invariants) {
    const ir::Point &point = program.points[invariant.point];
    if (settings.listsInvariants && !isInSystemHeader(program, point.position))
      findings.points.push_back({placeOf(program, point.position), point.kind,
                                 functionName(program, point.function), point.location,
                                 std::move(invariant.facts)});
  }
  for (const fixpoint::Contract &contract : results.contracts) {
    const ir::Function &function = program.functions[contract.function];
    findings.contracts.insert(
        {placeOf(program, function.position), function.name, spell(contract.requirement)});
  }
  for (const fixpoint::TypeInvariant &invariant : results.typeInvariants) {
    const ir::CType *record =
        invariant.record == ir::none ? nullptr : &program.cTypes[invariant.record];
    findings.typeInvariants.insert(
        {placeOf(program, record ? record->position : program.objects[invariant.global].position),
         record ? record->name : "globals", invariant.text});
  }
  addNotes(program, program.assumptions, findings.assumptions);
  addNotes(program, results.assumptions, findings.assumptions);
  addNotes(program, results.fallbacks, findings.fallbacks);
  for (std::size_t i = 0; i < program.files.size(); ++i)
    if (const ir::SourceFile &file = program.files[i]; !file.isSystemHeader || hasCheck[i])
      findings.sources[file.path] = {file.text, file.isSystemHeader};
  return findings;
}

fixpoint::Results unprovedResults(const ir::Program &program) {
  fixpoint::Results results{.wasInterrupted = true};
  for (ir::SiteId site = 0; site < program.sites.size(); ++site)
    for (const CheckKind kind : kindsAt(program.sites[site].kind))
      results.checks.push_back({.site = site, .kind = kind, .status = Status::Warning});
  for (ir::PointId point = 0; point < program.points.size(); ++point)
    results.invariants.push_back({point, {{}, {{}}}});
  return results;
}

} // namespace numan::driver
