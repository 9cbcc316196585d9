// The JSON report, version 1.
#include "output/json_report.h"

#include "output/output.h"
#include "report/wording.h"

#include <algorithm>

namespace numan::driver {
namespace {

/// Beyond 2^53 a number is a string, since many readers would round it.
llvm::json::Value number(const Integer &value) {
  if (abs(value) <= Integer(std::int64_t{1} << 53))
    return value.small();
  return value.toString();
}

llvm::json::Value rangeEnd(const std::optional<Integer> &end) {
  return end ? number(*end) : nullptr;
}

void writeCheck(JsonWriter &json, const Report &report, const Verdict &check) {
  writeString(json, "kind", nameOf(check.kind));
  writeString(json, "status", nameOf(check.status));
  writePlace(json, check.place);
  json.attribute("length", check.length);
  writeString(json, "function", check.function);
  writeString(json, "message", check.message);
  writeIfNotEmpty(json, "requires", joinConjuncts(check.requirements));
  writeIfNotEmpty(json, "domain", check.provedBy);
  writeIfNotEmpty(json, "reason", check.reason);
  if (!check.callChain.empty())
    writeObjects(json, "calls", check.callChain, [&](const CallStep &step) {
      writePlace(json, step.place);
      writeString(json, "function", step.caller);
    });
  if (check.cause)
    json.attribute("cause", *check.cause);
  writeIfNotEmpty(json, "fingerprint", check.fingerprint);
  if (check.suppression)
    writeString(json, "suppressed", *check.suppression);
  else if (report.hasBaseline && report.isAlarm(check))
    json.attribute("baseline", check.isInBaseline ? "unchanged" : "new");
}

/// Writes `expr op 0`.
void writeRelation(JsonWriter &outer, const Formula &formula, const LinearExpr &expr,
                   const char *op, const Integer &modulus) {
  writeOnOneLine(outer, [&](JsonWriter &json) {
    json.object([&] {
      json.attributeObject("terms", [&] {
        for (const auto &[variable, coefficient] : expr.terms())
          json.attribute(formula.names[variable], number(coefficient));
      });
      json.attribute("op", op);
      json.attribute("constant", number(-expr.constant()));
      if (!modulus.isZero())
        json.attribute("modulus", number(modulus));
    });
  });
}

void writeConjunction(JsonWriter &json, const Formula &formula, const Conjunction &conjunction) {
  for (const Constraint &constraint : conjunction.constraints) {
    const LinearExpr &expr = constraint.expr();
    if (constraint.isEquality())
      writeRelation(json, formula, expr.coefficient(pivotOf(expr)).sign() < 0 ? -expr : expr,
                    "==", 0);
    else
      writeRelation(json, formula, expr, constraint.isStrict() ? "<" : "<=", 0);
  }
  for (const Congruence &congruence : conjunction.congruences)
    writeRelation(json, formula, congruence.expr(), "==", congruence.modulus());
}

bool mentions(const Formula &formula, Dim variable) {
  const auto has = [&](const auto &relation) { return relation.expr().mentions(variable); };
  return std::ranges::any_of(formula.disjuncts, [&](const Conjunction &conjunction) {
    return std::ranges::any_of(conjunction.constraints, has) ||
           std::ranges::any_of(conjunction.congruences, has);
  });
}

void writeRanges(JsonWriter &json, const Formula &formula) {
  for (Dim i = 0; i < formula.ranges.size(); ++i) {
    if (i >= formula.variableCount && !mentions(formula, i))
      continue;
    json.attributeArray(formula.names[i], [&] {
      json.value(rangeEnd(formula.ranges[i].min));
      json.value(rangeEnd(formula.ranges[i].max));
    });
  }
}

void writeInvariant(JsonWriter &json, const Invariant &invariant) {
  const Formula &formula = invariant.formula;
  writeString(json, "point", nameOf(invariant.kind));
  writeIfNotEmpty(json, "location", invariant.location);
  writePlace(json, invariant.place);
  writeString(json, "function", invariant.function);
  writeString(json, "text", formula.text);
  json.attributeBegin("ranges");
  writeOnOneLine(json, [&](JsonWriter &line) { line.object([&] { writeRanges(line, formula); }); });
  json.attributeEnd();
  json.attributeArray("disjuncts", [&] {
    for (const Conjunction &conjunction : formula.disjuncts)
      json.array([&] { writeConjunction(json, formula, conjunction); });
  });
}

template <class Notes> void writeNotes(JsonWriter &json, llvm::StringRef key, const Notes &notes) {
  writeObjects(json, key, notes, [&](const Note &note) {
    writeString(json, "file", note.place.file);
    json.attribute("line", note.place.line);
    writeString(json, "message", note.message);
  });
}

} // namespace

void writePlace(JsonWriter &json, const Place &place) {
  writeString(json, "file", place.file);
  json.attribute("line", place.line);
  json.attribute("column", place.column);
}

void writeReportMembers(JsonWriter &json, const Report &report) {
  json.attribute("version", reportVersion);
  writeObjects(json, "checks", report.checks,
               [&](const Verdict &check) { writeCheck(json, report, check); });
  writeObjects(json, "causes", report.causes, [&](const Cause &cause) {
    const Origin &origin = report.originOf(cause);
    writePlace(json, origin.place);
    writeString(json, "message", origin.message);
    json.attribute("alarms", cause.alarms);
    writeIfNotEmpty(json, "advice", origin.advice);
  });
  writeObjects(json, "invariants", report.invariants,
               [&](const Invariant &invariant) { writeInvariant(json, invariant); });
  writeObjects(json, "contracts", report.contracts, [&](const Contract &contract) {
    writePlace(json, contract.place);
    writeString(json, "function", contract.function);
    writeString(json, "requires", contract.requirement);
  });
  writeObjects(json, "typeInvariants", report.typeInvariants, [&](const TypeInvariant &invariant) {
    writePlace(json, invariant.place);
    writeString(json, "type", invariant.type);
    writeString(json, "text", invariant.text);
  });
  writeNotes(json, "assumptions", report.assumptions);
  writeNotes(json, "fallbacks", report.fallbacks);
  writeNotes(json, "notAnalyzed", report.notAnalyzed);
  writeObjects(json, "uncalled", report.uncalled, [&](const Note &function) {
    writeString(json, "file", function.place.file);
    json.attribute("line", function.place.line);
    writeString(json, "function", function.message);
  });
  writeNotes(json, "unusedSuppressions", report.unusedSuppressions);
  json.attribute("interrupted", report.wasInterrupted);
  json.attributeObject("summary", [&] {
    for (const Status status : allStatuses)
      json.attribute(nameOf(status), report.count(status));
  });
}

std::string writeJsonReport(const Report &report, std::string_view shard) {
  return writeJson(JsonStyle::Indented, [&](JsonWriter &json) {
    json.object([&] {
      writeReportMembers(json, report);
      if (!shard.empty()) {
        json.attributeBegin("shard");
        json.rawValue(shard);
        json.attributeEnd();
      }
    });
  });
}

} // namespace numan::driver
