// The exceptions of the domain library. An operation of NumericSet that throws changes nothing.
#pragma once

#include <stdexcept>

namespace numan {

/// The base of every exception that the library throws on its own account.
class DomainError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Operands of different dimensions, or a variable that the value does not have.
class DimensionMismatch : public DomainError {
public:
  using DomainError::DomainError;
};

/// Operands of different domains, or one over the integers and one over the rationals.
class DomainMismatch : public DomainError {
public:
  using DomainError::DomainError;
};

/// A constraint, congruence or generator that the domain cannot hold exactly.
class UnsupportedConstraint : public DomainError {
public:
  using DomainError::DomainError;
};

/// A zero denominator, a malformed number, a map that is not one-to-one, and the like.
class InvalidArgument : public DomainError {
public:
  using DomainError::DomainError;
};

/// An unknown domain or widening. The message lists the valid choices.
class UnknownName : public DomainError {
public:
  using DomainError::DomainError;
};

/// Text that is not a dump in a version that this library reads.
class DamagedDump : public DomainError {
public:
  using DomainError::DomainError;
};

/// An operation needed more work than DomainOptions::workBudget allows.
class BudgetExceeded : public DomainError {
public:
  using DomainError::DomainError;
};

} // namespace numan
