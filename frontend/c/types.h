// The machine's view of C types.
#pragma once

#include "c/sources.h"
#include "cfg/expressions.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Expr.h>

#include <optional>
#include <vector>

namespace numan::frontend::c {

using clang::QualType;
using llvm::cast;
using llvm::dyn_cast;
using llvm::dyn_cast_or_null;
using llvm::isa;

/// Without typedefs, qualifiers and _Atomic.
inline QualType plain(QualType type) { return type.getAtomicUnqualifiedType().getCanonicalType(); }
inline bool isAggregate(QualType type) {
  return plain(type)->isRecordType() || type->isArrayType();
}
/// An integer, a pointer or a real. Complex numbers, vectors and the like are opaque bit patterns.
bool isTracked(QualType type);
/// Atomics count as volatile, since another thread may change them.
inline bool isVolatile(QualType type) { return type.isVolatileQualified() || type->isAtomicType(); }

/// The member that holds the number of elements of `field`, or null.
const clang::FieldDecl *countOf(const clang::FieldDecl *field);

/// The member that a transparent union is passed as, or null for any other type.
const clang::FieldDecl *transparentMember(QualType type);

/// Calls `visit` on the size expressions of the variable-length arrays in a type.
void forEachVariableSize(QualType type, llvm::function_ref<void(const clang::Expr *)> visit);
/// The operand of the `typeof` that a variably modified type is spelt with, or null. It is
/// evaluated wherever the type is.
const clang::Expr *typeofOperand(QualType type);

struct ScalarField {
  std::uint64_t offset;
  QualType type;
};

/// The bytes that are read and written to reach a bit-field.
struct BitField {
  std::uint64_t offset = 0; ///< Of the unit, in bytes.
  unsigned unitBits = 0;
  unsigned shift = 0; ///< From the unit's least significant bit.
  unsigned width = 0;
};

class Types {
public:
  Types(const clang::ASTContext &ast, ir::Program &program, Sources &sources)
      : ast_(ast), program_(program), sources_(sources) {}

  const clang::ASTContext &ast() const { return ast_; }
  ir::Type valueType(QualType type) const;
  /// Wider than the value for _Bool and _BitInt.
  ir::Type storageType(QualType type) const;
  /// Of a type of constant size: 0 if it is incomplete, 1 for void and functions.
  std::uint64_t sizeOf(QualType type) const;
  std::uint64_t offsetOf(const clang::FieldDecl *field) const;
  BitField layoutOf(const clang::FieldDecl *field) const;
  /// The members of a struct that is passed and returned as a few scalars.
  std::optional<std::vector<ScalarField>> scalarsOf(QualType type) const;
  CTypeId cType(QualType type);

private:
  bool collectScalars(QualType type, std::uint64_t offset, std::vector<ScalarField> &out) const;
  void describeFields(const clang::RecordDecl *record, ir::CType &description);

  const clang::ASTContext &ast_;
  ir::Program &program_;
  Sources &sources_;
  llvm::DenseMap<const clang::Type *, CTypeId> cTypes_;
};

} // namespace numan::frontend::c
