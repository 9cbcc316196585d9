// A persistent map from variables to entries: a big-endian Patricia tree (Okasaki and Gill, "Fast
// Mergeable Integer Maps", 1998). A node is written in place only while it has a single owner.
#pragma once

#include "factored/cell.h"

#include <functional>
#include <memory>

namespace numan::factoring {

struct Block;

/// A lone variable has a cell. A variable of a block names the block's first variable, its leader,
/// and the leader's entry holds the block.
struct Entry {
  Cell cell;
  Dim leader = noDim;
  std::shared_ptr<Block> block;

  bool isLone() const { return leader == noDim; }
};

using Tree = std::shared_ptr<Node>;
/// Sees a variable, its entry, and its entry in the other tree or null; returns whether to go on.
using EntryVisitor = std::function<bool(Dim, const Entry &, const Entry *)>;

const Entry *findEntry(const Tree &tree, Dim variable);
/// The entry, made if it is missing, and shared with no other tree.
Entry &editEntry(Tree &tree, Dim variable);
void eraseEntry(Tree &tree, Dim variable);
/// Visits in increasing order the entries of `tree` that it does not share with `other`, and
/// returns false if the visitor stopped it.
bool visitUnshared(const Tree &tree, const Tree &other, const EntryVisitor &visit);

} // namespace numan::factoring
