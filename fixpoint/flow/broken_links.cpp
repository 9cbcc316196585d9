#include "flow/broken_links.h"

#include "flow/pointer_origins.h"
#include "flow/walk.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

class LinkScan {
public:
  LinkScan(const ProgramIndex &index, StoredPointers &pointers)
      : index_(index), program_(index.program), pointers_(pointers), origins_(index, pointers) {}

  /// A link that is copied from a broken one is broken too.
  void run() {
    while (std::exchange(brokeSome_, false))
      for (const ir::Function &function : program_.functions)
        for (const ir::Block &block : function.blocks)
          for (const ir::Statement &statement : block.statements)
            if (statement.kind == ir::Statement::Store)
              noteStore(statement);
            else if (statement.kind == ir::Statement::Call)
              noteCall(program_.calls[statement.id]);
  }

private:
  bool isLink(const Member &member) const {
    return program_.cTypes[member.type].kind == ir::CType::Pointer && pointers_.isLink(member);
  }
  void breakLink(const Member &link) {
    pointers_.noteBrokenLink(link);
    brokeSome_ = true;
  }

  /// Without a cast, C's types vouch for it.
  bool isWhole(const PointerOrigin &origin, ir::CTypeId record) const {
    const PointerOrigin::Path &path = origin.path;
    if (origin.kind == PointerOrigin::Null || origin.kind == PointerOrigin::Number)
      return origin.kind == PointerOrigin::Null;
    if (origin.loadedFrom && isSameType(program_, origin.type, record) &&
        !isLink(*origin.loadedFrom))
      return false;
    if (!path.isCast && origin.kind != PointerOrigin::Object && origin.kind != PointerOrigin::New)
      return true;
    const ir::CType::Field *flexible = flexibleMemberOf(program_, record);
    return !(path.isCast && path.isIndexed) && path.offset >= 0 &&
           path.offset + Wide(flexible ? flexible->offset : program_.cTypes[record].size) <=
               origin.size;
  }

  void noteValue(const Member &link, ir::ExprId value) {
    if (isLink(link) && !std::ranges::all_of(origins_.of(value, PointerOrigins::Never),
                                             [&](const PointerOrigin &origin) {
                                               return isWhole(origin,
                                                              program_.cTypes[link.type].element);
                                             }))
      breakLink(link);
  }

  /// The links that a write may reach. One of unknown length to a field stays in that field.
  std::vector<Member> linksUnder(const PointerOrigin &place, std::optional<Wide> length) const {
    if (!isRecord(program_, withoutArrays(program_, place.type)) || place.path.offset < 0)
      return {};
    const Offset begin = place.path.offset;
    Wide end = length && !place.path.isIndexed ? begin + *length : infinity;
    for (const ir::CType::Field &field : program_.cTypes[place.type].fields)
      if (end == infinity && (begin > 0 || place.path.isConfined) && field.offset > Wide(begin))
        end = field.offset;
    std::vector<Member> links = membersOf(program_, place.type);
    std::erase_if(links, [&](const Member &member) {
      return !isLink(member) || member.slots.end() <= begin || member.slots.first >= end;
    });
    return links;
  }

  void noteStore(const ir::Statement &store) {
    const ir::Expr &value = program_.exprs[store.value];
    if (value.op == ir::Op::Constant && value.value == 0)
      return;
    const bool isPointer = value.type.kind == ir::Type::Pointer;
    if (const Member *declared = pointers_.declaredAt(store.address); declared && isPointer)
      noteValue(*declared, store.value);
    for (PointerOrigin place : origins_.of(store.address, PointerOrigins::AtRecord)) {
      // An index leads to the same member of another element.
      if (const auto member = memberAt(program_, place.type, Range::constant(place.path.offset)))
        place.path.isIndexed &= program_.cTypes[member->type].size * 8 != value.type.bits;
      for (const Member &link : linksUnder(place, (value.type.bits + 7) / 8))
        isPointer ? noteValue(link, store.value) : breakLink(link);
    }
  }

  bool isCopiedFromLink(const Member &link, Offset distance, ir::ExprId source) const {
    return std::ranges::all_of(
        origins_.of(source, PointerOrigins::AtRecord), [&](const PointerOrigin &origin) {
          const auto member =
              memberAt(program_, origin.type, Range::constant(origin.path.offset + distance));
          return origin.kind == PointerOrigin::Null ||
                 (member && isLink(*member) && isSameType(program_, member->type, link.type));
        });
  }

  void noteCall(const ir::Call &call) {
    const ir::FunctionId id = directCallee(program_, call);
    const LibraryModel *model = id == ir::none ? nullptr : index_.functions[id].model;
    if (!model || !model->accepts(program_, call))
      return;
    const ir::Function &callee = program_.functions[id];
    const bool isCopy = callee.name == "memcpy" || callee.name == "memmove";
    const auto constantAt = [&](std::size_t at) {
      const ir::Expr &argument = program_.exprs[call.arguments[at]];
      return argument.op == ir::Op::Constant ? std::optional<Wide>(argument.value) : std::nullopt;
    };
    if (callee.name == "memset" && constantAt(1) == 0)
      return;
    for (std::size_t at = 0; at < (isCopy ? 1 : model->signature.size()); ++at)
      if (model->signature[at] == 'b' && !callee.prototype.isReadOnly(at))
        for (const PointerOrigin &place : origins_.of(call.arguments[at], PointerOrigins::AtRecord))
          for (const Member &link :
               linksUnder(place, isCopy || callee.name == "memset" ? constantAt(2) : std::nullopt))
            if (!isCopy ||
                !isCopiedFromLink(link, link.slots.first - place.path.offset, call.arguments[1]))
              breakLink(link);
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  StoredPointers &pointers_;
  const PointerOrigins origins_;
  bool brokeSome_ = true;
};

} // namespace

StoredPointers withoutBrokenLinks(const ProgramIndex &index, StoredPointers pointers) {
  LinkScan(index, pointers).run();
  return pointers;
}

} // namespace numan::fixpoint
