// What the states of one pass are made of: the program's variables, the names of regions and
// dimensions, and a relational domain. It also counts the work that is done on them.
#pragma once

#include "memory/contents.h"
#include "numan/factored.h"
#include "state/names.h"
#include "state/spellings.h"

namespace numan::fixpoint {

struct State;

class Space {
public:
  explicit Space(const ir::Program &program)
      : program(program), names(program), spellings(program, names) {}

  /// Gives the states relations, on top of their ranges.
  void useDomain(const DomainKind &kind, DomainOptions options, const FactoringOptions &factoring,
                 bool relatesBounds = false);

  /// A state without variables or regions.
  State emptyState() const;
  MemoryView memory() { return {program.isBigEndian, work}; }
  ir::Type sizeType() const { return {ir::Type::Int, false, program.pointerBits}; }
  ir::Type pointerType() const { return {ir::Type::Pointer, false, program.pointerBits}; }
  Wide maxObjectSize() const { return maxObjectSizeOf(program); }
  bool hasCongruences() const { return hasCongruences_; }

  /// Adds the cost of some relational operations, and what the domain has counted for them.
  void chargeRelations(unsigned operations);
  std::uint64_t coarsenings() const { return meter_->coarsenings(); }

  const ir::Program &program;
  Names names;
  Spellings spellings;
  std::uint64_t work = 0;

private:
  std::shared_ptr<WorkMeter> meter_ = std::make_shared<WorkMeter>();
  std::uint64_t meteredWork_ = 0;
  std::optional<Factored> noRelations_;
  bool hasCongruences_ = false, relatesBounds_ = false;
};

} // namespace numan::fixpoint
