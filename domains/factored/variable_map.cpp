// The Patricia tree.
#include "factored/variable_map.h"

#include <bit>

namespace numan::factoring {

/// A leaf has bit 0, and its variable as prefix. The variables below a branch agree with its prefix
/// above its bit, and those that have the bit are on the right.
struct Node {
  Dim prefix;
  Dim bit;

  bool isLeaf() const { return bit == 0; }
  bool covers(Dim variable) const {
    return isLeaf() ? variable == prefix : (variable & ~(bit | (bit - 1))) == prefix;
  }
};

namespace {

struct Leaf : Node {
  Entry entry;
};

struct Branch : Node {
  Tree children[2];

  Tree &childFor(Dim variable) { return children[(variable & bit) != 0]; }
  const Tree &childFor(Dim variable) const { return children[(variable & bit) != 0]; }
};

template <class Kind> Kind &own(Tree &node) {
  if (node.use_count() > 1)
    node = std::make_shared<Kind>(static_cast<const Kind &>(*node));
  return static_cast<Kind &>(*node);
}

const Branch &asBranch(const Node *node) { return *static_cast<const Branch *>(node); }
const Entry &entryOf(const Node *node) { return static_cast<const Leaf *>(node)->entry; }

/// The topmost node on the way to `prefix` whose bit is at most `bit`.
const Node *descend(const Node *node, Dim prefix, Dim bit) {
  while (node && node->bit > bit)
    node = asBranch(node).childFor(prefix).get();
  return node;
}

Entry &addLeaf(Tree &place, Dim variable) {
  auto leaf = std::make_shared<Leaf>(Leaf{{variable, 0}, {}});
  Entry &entry = leaf->entry;
  if (!place) {
    place = std::move(leaf);
    return entry;
  }
  const Dim bit = std::bit_floor(place->prefix ^ variable);
  auto branch = std::make_shared<Branch>(Branch{{variable & ~(bit | (bit - 1)), bit}, {}});
  branch->childFor(~variable) = std::move(place);
  branch->childFor(variable) = std::move(leaf);
  place = std::move(branch);
  return entry;
}

bool visitNodes(const Node *node, const Node *other, const EntryVisitor &visit) {
  other = descend(other, node->prefix, node->bit);
  if (node == other)
    return true;
  if (node->isLeaf())
    return visit(node->prefix, entryOf(node),
                 other && other->prefix == node->prefix ? &entryOf(other) : nullptr);
  return visitNodes(asBranch(node).children[0].get(), other, visit) &&
         visitNodes(asBranch(node).children[1].get(), other, visit);
}

} // namespace

const Entry *findEntry(const Tree &tree, Dim variable) {
  const Node *leaf = descend(tree.get(), variable, 0);
  return leaf && leaf->prefix == variable ? &entryOf(leaf) : nullptr;
}

Entry &editEntry(Tree &tree, Dim variable) {
  Tree *place = &tree;
  while (*place && (*place)->covers(variable)) {
    if ((*place)->isLeaf())
      return own<Leaf>(*place).entry;
    place = &own<Branch>(*place).childFor(variable);
  }
  return addLeaf(*place, variable);
}

void eraseEntry(Tree &tree, Dim variable) {
  if (!findEntry(tree, variable))
    return;
  Tree *place = &tree;
  while (!(*place)->isLeaf()) {
    if (const Branch &branch = asBranch(place->get()); branch.childFor(variable)->isLeaf()) {
      *place = Tree(branch.childFor(~variable));
      return;
    }
    place = &own<Branch>(*place).childFor(variable);
  }
  place->reset();
}

bool visitUnshared(const Tree &tree, const Tree &other, const EntryVisitor &visit) {
  return !tree || visitNodes(tree.get(), other.get(), visit);
}

} // namespace numan::factoring
