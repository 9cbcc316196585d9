#include "c/pieces.h"

#include <llvm/Support/MathExtras.h>

namespace numan::frontend::c {
namespace {

using clang::InitListExpr;

/// Of a union, only the `chosen` member counts.
std::vector<Padding> paddingOf(const Types &types, const clang::RecordDecl *record,
                               const clang::FieldDecl *chosen) {
  constexpr std::uint64_t widestUnit = 64, longestGap = 1 << 20;
  std::vector<Padding> gaps;
  std::uint64_t end = 0;
  const auto skipTo = [&](std::uint64_t offset) {
    for (; end < offset; end += gaps.back().size)
      gaps.push_back({end, std::min(offset - end, longestGap)});
  };
  for (const clang::FieldDecl *field : record->fields()) {
    if (field->isUnnamedBitField() || (record->isUnion() && field != chosen))
      continue;
    if (!field->isBitField()) {
      skipTo(types.offsetOf(field));
      end = std::max(end, types.offsetOf(field) + types.sizeOf(field->getType()));
      continue;
    }
    const BitField layout = types.layoutOf(field);
    const std::uint64_t size = layout.unitBits / 8;
    skipTo(layout.offset);
    // Units that overlap, or are wider than a word, are those of a run too long for one.
    if (layout.offset == end && layout.unitBits <= widestUnit)
      gaps.push_back({layout.offset, size, llvm::maskTrailingOnes<std::uint64_t>(layout.unitBits)});
    if (!gaps.empty() && gaps.back().mask != 0) {
      const bool isSameUnit = gaps.back().offset == layout.offset && gaps.back().size == size;
      if (isSameUnit)
        gaps.back().mask &= ~(llvm::maskTrailingOnes<std::uint64_t>(layout.width) << layout.shift);
      if (gaps.back().mask == 0 || (!isSameUnit && layout.offset < end))
        gaps.pop_back();
    }
    end = std::max(end, layout.offset + size);
  }
  skipTo(types.sizeOf(types.ast().getRecordType(record)));
  return gaps;
}

/// Walks an initializer, in the form in which Clang has resolved designators and missing braces.
class Flattener {
public:
  Flattener(const Types &types, std::vector<Padding> *padding) : types_(types), padding_(padding) {}

  std::vector<Piece> pieces;

  void add(Piece piece) {
    piece.value = piece.value->IgnoreParens();
    if (isa<clang::ImplicitValueInitExpr, clang::NoInitExpr>(piece.value))
      return;
    const auto *literal = dyn_cast<clang::CompoundLiteralExpr>(piece.value->IgnoreParenImpCasts());
    const auto *list = dyn_cast<InitListExpr>(piece.value);
    if (literal && isAggregate(piece.type))
      descend(piece, literal->getInitializer());
    else if (!list || (!isAggregate(piece.type) && !isTracked(piece.type)))
      pieces.push_back(piece);
    else if (list->getNumInits() == 0)
      notePadding(piece, list);
    else if (!isAggregate(piece.type) || list->isTransparent() || list->isStringLiteralInit())
      descend(piece, list->getInit(0));
    else if (piece.type->isArrayType())
      addElements(piece, list);
    else
      addFields(piece, list);
  }

private:
  void descend(Piece piece, const clang::Expr *inner) {
    piece.value = inner;
    add(piece);
  }

  void notePadding(const Piece &piece, const InitListExpr *list) {
    if (const clang::RecordDecl *record = plain(piece.type)->getAsRecordDecl(); record && padding_)
      for (Padding gap : paddingOf(types_, record, list->getInitializedFieldInUnion())) {
        gap.offset += piece.offset;
        padding_->push_back(gap);
      }
  }

  void addElements(const Piece &array, const InitListExpr *list) {
    const QualType element = types_.ast().getAsArrayType(array.type)->getElementType();
    const std::uint64_t size = types_.sizeOf(element);
    std::uint64_t offset = array.offset;
    for (const clang::Expr *value : list->inits()) {
      const auto *embedded = value ? dyn_cast<clang::EmbedExpr>(value->IgnoreImpCasts()) : nullptr;
      const std::uint64_t count = embedded ? embedded->getDataElementCount() : 1;
      if (!pieces.empty() && pieces.back().value == value && !embedded && isTracked(element) &&
          pieces.back().offset + pieces.back().count * size == offset)
        ++pieces.back().count; // A range of designators.
      else if (value)
        add({offset, value, element, true, nullptr, count});
      offset += count * size;
    }
  }

  void addFields(const Piece &record, const InitListExpr *list) {
    notePadding(record, list);
    unsigned next = 0;
    const clang::RecordDecl *declaration = plain(record.type)->getAsRecordDecl();
    for (const clang::FieldDecl *field : declaration->fields()) {
      if (field->isUnnamedBitField() || next == list->getNumInits() ||
          (declaration->isUnion() && field != list->getInitializedFieldInUnion()))
        continue;
      const clang::Expr *value = list->getInit(next++);
      if (!value)
        continue;
      const QualType type = field->getType()->isArrayType() ? value->getType() : field->getType();
      if (field->isBitField())
        add({record.offset, value, type, record.isInArray, field});
      else
        add({record.offset + types_.offsetOf(field), value, type, record.isInArray});
    }
  }

  const Types &types_;
  std::vector<Padding> *padding_;
};

} // namespace

std::vector<Piece> piecesOf(const Types &types, const clang::Expr *initializer, QualType type,
                            std::vector<Padding> *padding) {
  Flattener flattener(types, padding);
  flattener.add({0, initializer, type});
  return std::move(flattener.pieces);
}

} // namespace numan::frontend::c
