// The lengths that constant tables keep beside their pointers, as read from their initializers.
#pragma once

#include "numan/frontend/program.h"

#include <unordered_map>

namespace numan::fixpoint {

class ProgramIndex;

/// The scalars at one place in all rows of a table. A lone struct is a table of one row.
struct Column {
  ir::ObjectId table = ir::none;
  std::int64_t offset = 0, rowSize = 0;
  ir::Type type;
  /// Where the two columns of a bound are in different tables: they are read with one index here.
  ir::ExprId address = ir::none;
};

/// In each row, at least `unit * count + slack` bytes lie ahead of the pointer.
struct TableBound {
  Column pointer, count;
  ir::Int128 unit = 1;
  ir::Int128 slack = 0;         ///< In the rows whose pointer is not null.
  ir::Int128 slackWithNull = 0; ///< In all rows, with no bytes ahead of null.
};

/// By the table of either column.
using TableBounds = std::unordered_map<ir::ObjectId, std::vector<TableBound>>;

TableBounds findTableBounds(const ProgramIndex &index);

} // namespace numan::fixpoint
