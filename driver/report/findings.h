// What analyses found, in source terms and free of the programs they ran on. Findings add up: those
// of consecutive groups of entry points, merged in order, equal those of all of them at once.
#pragma once

#include "numan/fixpoint/results.h"

#include <compare>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace numan::driver {

using fixpoint::CheckKind;
using fixpoint::Status;

/// Lines and columns count from 1, and 0 is unknown. A column counts bytes of UTF-8.
struct Place {
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  friend auto operator<=>(const Place &, const Place &) = default;
};

struct Note {
  Place place;
  std::string message;
  friend auto operator<=>(const Note &, const Note &) = default;
};

struct CallStep {
  Place place;
  std::string caller;
};

/// Where the knowledge to prove a check was lost.
struct Origin {
  /// Urgencies, from 0 to 100: how likely the alarm is a bug.
  static constexpr std::uint32_t certainFailure = 100, nearMiss = 75, uncheckedInput = 70,
                                 testedInput = 40, lostValue = 30, spentBudget = 20,
                                 leftToCallers = 10;
  std::string key; ///< The alarms that share it have one cause. Empty if none is known.
  Place place;
  std::string message, advice;
  std::uint32_t urgency = 0;
};

/// All the checks of one kind at one place. The worst of them gives the details.
struct Check {
  Place place;
  CheckKind kind = CheckKind::Bounds;
  Status status = Status::Unreachable;
  std::uint32_t length = 0;
  std::string function;
  std::string expression;
  std::string provedBy;
  std::set<std::string> requirements; ///< Of a Conditional check; all must hold.
  std::string reason;                 ///< Of a Warning or an Error; may be empty.
  std::vector<CallStep> callChain;    ///< Outermost call first.
  /// Of equally bad checks the lowest program gives the details, and then the lowest site.
  std::uint32_t program = 0, site = 0;
  Origin origin;              ///< Of a Warning or an Error.
  bool isUnvisited = false;   ///< A Warning only because the run was stopped.
  bool needsReaching = false; ///< An Error in code that is likely not meant to run.
};

struct PointFacts {
  Place place;
  ir::Point::Kind kind = ir::Point::Statement;
  std::string function;
  std::string location;
  fixpoint::Facts facts;
};

struct Contract {
  Place place;
  std::string function;
  std::string requirement;
  friend auto operator<=>(const Contract &, const Contract &) = default;
};

struct TypeInvariant {
  Place place;
  std::string type, text;
  friend auto operator<=>(const TypeInvariant &, const TypeInvariant &) = default;
};

/// A function's control-flow graph, as text.
struct Graph {
  struct Node {
    std::vector<std::string> statements;
    std::vector<std::uint32_t> targets;
    std::uint32_t firstLine = 0, lastLine = 0; ///< Of the source that it stands for.
  };
  Place place;
  std::string function;
  std::vector<Node> nodes;
};

struct Source {
  std::string text;
  bool isSystemHeader = false;
};

/// The options that decide what a report of the findings holds.
struct Settings {
  std::uint32_t checks = 0; ///< A bit for each CheckKind that is switched on.
  bool integers = true;
  bool listsInvariants = false;
  bool strict = false;

  bool isOn(CheckKind kind) const { return (checks >> static_cast<unsigned>(kind) & 1) != 0; }
};

struct Findings {
  Settings settings;
  /// By place and kind, without the proved checks of the kinds that are switched off.
  std::vector<Check> checks;
  std::vector<PointFacts> points; ///< By place.
  std::set<Contract> contracts;
  std::set<Note> assumptions;
  std::set<Note> fallbacks;
  std::set<Note> notAnalyzed; ///< A file each, and the cause.
  std::map<std::string, Source> sources;
  std::vector<Graph> graphs; ///< By place; only where a page may be made of them.
  bool wasInterrupted = false;
  std::set<Note> uncalled; ///< The name of each function that no entry reaches.
  std::set<TypeInvariant> typeInvariants;
};

/// Adds the findings of later entry points or programs. Either may be unsorted, or repeat a place.
void merge(Findings &findings, Findings later);

/// Adds the parts of a C condition that `&&` joins.
void addConjuncts(std::string_view condition, std::set<std::string> &conjuncts);
std::string joinConjuncts(const std::set<std::string> &conjuncts);

} // namespace numan::driver
