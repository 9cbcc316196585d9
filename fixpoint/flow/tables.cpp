#include "flow/tables.h"

#include "flow/c_types.h"
#include "flow/program_index.h"
#include "flow/walk.h"
#include "value/machine_range.h"

#include <algorithm>
#include <map>
#include <set>

namespace numan::fixpoint {
namespace {

/// A column, and in each row its number, or the bytes ahead of its pointer.
struct ReadColumn {
  static constexpr Wide null = -1;
  Column column;
  std::vector<Wide> rows;
  Wide pointeeSize = 1;

  bool isPointer() const { return column.type.kind == ir::Type::Pointer; }
};

class TableSearch {
public:
  explicit TableSearch(const ProgramIndex &index) : index_(index), program_(index.program) {}

  TableBounds run() {
    for (ir::ObjectId id = 0; id < program_.objects.size(); ++id)
      if (isRecord(program_, rowTypeOf(id)) && holdsAddress(id))
        for (const ReadColumn &pointer : columnsOf(id))
          for (const ReadColumn &count : columnsOf(id))
            addBound(pointer, count, ir::none, ir::none);
    for (const ir::Function &function : program_.functions)
      addParallelTables(function);
    return std::move(bounds_);
  }

private:
  /// A load from `table[index]`.
  struct Lookup {
    const ReadColumn *column;
    ir::ExprId address, index;
  };

  /// None unless the object keeps its initial contents.
  ir::CTypeId rowTypeOf(ir::ObjectId id) const {
    const ir::Object &object = program_.objects[id];
    const bool isFixed = object.isConstant || !(index_.escapes[id] || index_.isStoredTo[id] ||
                                                object.isExported || object.isRetained);
    return object.kind == ir::Object::Global && isFixed && !object.isVolatile &&
                   object.size != ir::Object::unknownSize
               ? withoutArrays(program_, object.cType)
               : ir::none;
  }

  bool holdsAddress(ir::ObjectId id) const {
    return std::ranges::any_of(program_.objects[id].initializers, [&](const ir::Initializer &run) {
      return baseOf(program_, run.value).op == ir::Op::Address;
    });
  }

  std::optional<Wide> bytesAhead(ir::ExprId address) const {
    const ir::Expr &moved = program_.exprs[address];
    const auto [start, offset] = splitAddress(program_, address);
    const ir::Expr &base = program_.exprs[start];
    const bool isPlain = start == address || (moved.value == 0 && moved.operands[0] == start);
    if (base.op != ir::Op::Address || !isPlain)
      return std::nullopt;
    const std::uint64_t size = program_.objects[base.id].size;
    return size != ir::Object::unknownSize && offset >= 0 && offset <= Wide(size)
               ? std::optional(Wide(size) - offset)
               : std::nullopt;
  }

  std::optional<Wide> entryAt(const ir::Object &table, std::uint64_t offset,
                              const ir::Type &type) const {
    const auto widthOf = [&](const ir::Initializer &run) {
      return (program_.exprs[run.value].type.bits + 7) / 8;
    };
    const auto run = std::ranges::partition_point(table.initializers, [&](const auto &each) {
      return each.offset + each.count * widthOf(each) <= offset;
    });
    const bool isPointer = type.kind == ir::Type::Pointer;
    if (run == table.initializers.end() || run->offset >= offset + type.bits / 8)
      return isPointer ? ReadColumn::null : 0;
    const ir::Expr &value = program_.exprs[run->value];
    if (run->offset > offset || value.type.bits != type.bits ||
        (offset - run->offset) % widthOf(*run) != 0)
      return std::nullopt;
    if (isPointer)
      return bytesAhead(run->value);
    return value.op == ir::Op::Constant
               ? std::optional(wrap(Range::constant(value.value), type.bits, type.isSigned).lo())
               : std::nullopt;
  }

  /// Those of pointers and integers whose entries are all known.
  const std::vector<ReadColumn> &columnsOf(ir::ObjectId id) {
    constexpr std::size_t mostColumns = 24, mostRows = 1 << 20;
    const auto [known, isNew] = columns_.try_emplace(id);
    std::vector<ReadColumn> &columns = known->second;
    const ir::Object &table = program_.objects[id];
    const ir::CTypeId row = rowTypeOf(id);
    const std::uint64_t rowSize = row == ir::none ? 0 : program_.cTypes[row].size;
    if (!isNew || rowSize == 0 || table.size % rowSize != 0 || table.size / rowSize > mostRows)
      return columns;
    for (const Member &member : membersOf(program_, row)) {
      const ir::CType &own = program_.cTypes[member.type];
      const ir::Type type = scalarType(own);
      if (!member.slots.isSingle() || type.kind == ir::Type::Float || type.bits > 64 ||
          member.slots.end() > Offset(rowSize) || columns.size() == mostColumns)
        continue;
      ReadColumn read{{id, member.slots.first, Offset(rowSize), type}};
      if (read.isPointer() && own.element != ir::none)
        read.pointeeSize = std::max<Wide>(program_.cTypes[own.element].size, 1);
      for (std::uint64_t at = member.slots.first; at < table.size; at += rowSize) {
        const std::optional<Wide> entry = entryAt(table, at, type);
        if (!entry)
          break;
        read.rows.push_back(*entry);
      }
      if (read.rows.size() == table.size / rowSize)
        columns.push_back(std::move(read));
    }
    return columns;
  }

  /// A count is in elements, or else in bytes.
  void addBound(const ReadColumn &pointer, const ReadColumn &count, ir::ExprId pointerAddress,
                ir::ExprId countAddress) {
    constexpr std::size_t mostBounds = 64;
    if (!pointer.isPointer() || count.isPointer() || pointer.pointeeSize > INT32_MAX)
      return;
    for (const Wide unit : {pointer.pointeeSize, Wide(1)}) {
      TableBound bound{pointer.column, count.column, unit, infinity, infinity};
      for (std::size_t row = 0; row < std::min(pointer.rows.size(), count.rows.size()); ++row) {
        const Wide slack = std::max<Wide>(pointer.rows[row], 0) - unit * count.rows[row];
        bound.slackWithNull = std::min(bound.slackWithNull, slack);
        if (pointer.rows[row] != ReadColumn::null)
          bound.slack = std::min(bound.slack, slack);
      }
      if (bound.slack < 0 || bound.slack == infinity)
        continue;
      bound.pointer.address = pointerAddress;
      bound.count.address = countAddress;
      for (const ir::ObjectId table : std::set{bound.pointer.table, bound.count.table})
        if (std::vector<TableBound> &known = bounds_[table]; known.size() < mostBounds)
          known.push_back(bound);
      return;
    }
  }

  std::optional<Lookup> lookupOf(const ir::Expr &load) {
    const auto [row, offset] = splitAddress(program_, load.operands[0]);
    const ir::Expr &element = program_.exprs[row];
    if (element.op != ir::Op::PtrAdd || program_.exprs[element.operands[0]].op != ir::Op::Address)
      return std::nullopt;
    const auto [index, rowSize] = scaledIndex(program_, element.operands[1]);
    for (const ReadColumn &read : columnsOf(program_.exprs[element.operands[0]].id))
      if (const Column &column = read.column;
          column.offset == offset && column.rowSize == rowSize && column.type == load.type)
        return Lookup{&read, load.operands[0], index};
    return std::nullopt;
  }

  /// As in `names[k]` and `lengths[k]`.
  void addParallelTables(const ir::Function &function) {
    constexpr std::size_t mostLookups = 32;
    std::vector<Lookup> lookups;
    const auto note = [&](const ir::Expr &expr) {
      const auto lookup = expr.op == ir::Op::Load ? lookupOf(expr) : std::nullopt;
      if (lookup && lookups.size() < mostLookups &&
          std::ranges::none_of(lookups, [&](const Lookup &other) {
            return other.column == lookup->column &&
                   isSameValue(program_, other.index, lookup->index);
          }))
        lookups.push_back(*lookup);
    };
    for (const ir::Block &block : function.blocks) {
      for (const ir::Statement &statement : block.statements)
        forEachRoot(program_, statement,
                    [&](ir::ExprId root) { forEachNode(program_, root, note); });
      forEachNode(program_, block.terminator.value, note);
    }
    for (const Lookup &pointer : lookups)
      for (const Lookup &count : lookups)
        if (pointer.column->column.table != count.column->column.table &&
            isSameValue(program_, pointer.index, count.index))
          addBound(*pointer.column, *count.column, pointer.address, count.address);
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  std::map<ir::ObjectId, std::vector<ReadColumn>> columns_;
  TableBounds bounds_;
};

} // namespace

TableBounds findTableBounds(const ProgramIndex &index) { return TableSearch(index).run(); }

} // namespace numan::fixpoint
