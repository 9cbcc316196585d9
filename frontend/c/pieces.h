// An initializer, taken apart.
#pragma once

#include "c/types.h"

namespace numan::frontend::c {

/// A scalar, a string or a whole struct in an initializer.
struct Piece {
  std::uint64_t offset = 0; ///< For a bit-field, that of its struct.
  const clang::Expr *value = nullptr;
  QualType type;
  bool isInArray = false;
  const clang::FieldDecl *bitField = nullptr;
  std::uint64_t count = 1; ///< Consecutive elements that `value` stands for.
};

/// Bytes that belong to no member that a list of initializers covers. Outside static storage they
/// may keep what they held.
struct Padding {
  std::uint64_t offset = 0, size = 0;
  std::uint64_t mask = 0; ///< If not 0, only these bits of a unit of bit-fields.
};

/// The parts of an initializer that it spells out, in order. The rest is zero, or `padding`.
std::vector<Piece> piecesOf(const Types &types, const clang::Expr *initializer, QualType type,
                            std::vector<Padding> *padding = nullptr);

} // namespace numan::frontend::c
