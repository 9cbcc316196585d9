// A persistent map from integers, ordered by key (Okasaki and Gill, Fast Mergeable Integer Maps,
// 1998). Copies share their nodes, a node that is not shared is updated in place, and comparing
// two maps costs what differs between them. A map and its copies belong to one thread.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>

namespace numan::fixpoint {

template <class V> class IntMap {
public:
  using Key = std::uint64_t;

  IntMap() = default;
  IntMap(const IntMap &other) : root_(retain(other.root_)) {}
  IntMap(IntMap &&other) noexcept : root_(std::exchange(other.root_, nullptr)) {}
  IntMap &operator=(IntMap other) noexcept {
    std::swap(root_, other.root_);
    return *this;
  }
  ~IntMap() { release(root_); }

  bool empty() const { return !root_; }
  bool isSameAs(const IntMap &other) const { return root_ == other.root_; }

  const V *find(Key key) const {
    const Node *node = root_;
    while (node && node->bit)
      node = childOf(node, key & node->bit);
    return node && node->prefix == key ? &valueOf(node) : nullptr;
  }

  /// The value at `key`, no longer shared; a default one is inserted if there is none.
  V &operator[](Key key) {
    Node **slot = descend(key);
    if (*slot && (*slot)->bit == 0 && (*slot)->prefix == key) {
      if ((*slot)->owners > 1) {
        --(*slot)->owners;
        *slot = new Leaf{{key, 0, 1}, valueOf(*slot)};
      }
      return static_cast<Leaf *>(*slot)->value;
    }
    auto *leaf = new Leaf{{key, 0, 1}, V()};
    *slot = *slot ? link(leaf, *slot) : leaf;
    return leaf->value;
  }

  /// Adds the value that `other` has at `key`, which this must lack, without copying it.
  void share(Key key, const IntMap &other) {
    Node *leaf = other.root_;
    while (leaf->bit)
      leaf = static_cast<Branch *>(leaf)->children[(key & leaf->bit) != 0];
    Node **slot = descend(key);
    *slot = *slot ? link(retain(leaf), *slot) : retain(leaf);
  }

  void erase(Key key) {
    if (!find(key))
      return;
    Node **parent = nullptr;
    Node **slot = descend(key, &parent);
    if (!parent) {
      release(std::exchange(*slot, nullptr));
      return;
    }
    Node *sibling = retain(static_cast<Branch *>(*parent)->children[!(key & (*parent)->bit)]);
    release(std::exchange(*parent, sibling));
  }

  /// Calls visit(key, value) on the keys in [first, last], in order, while it returns true.
  template <class F> bool scan(Key first, Key last, F &&visit) const {
    return scan(root_, first, last, visit);
  }
  template <class F> void forEach(F &&visit) const {
    scan(0, ~Key(0), [&](Key key, const V &value) { return visit(key, value), true; });
  }

  /// Calls visit(key, inA, inB), in order, on the keys whose values the maps do not share. A
  /// missing value is null.
  template <class F> static void forEachDifference(const IntMap &a, const IntMap &b, F &&visit) {
    differences(a.root_, b.root_, visit);
  }

private:
  /// A leaf has `bit` 0 and its key as prefix. The keys of a branch agree above `bit`.
  struct Node {
    Key prefix;
    Key bit;
    std::uint32_t owners;
  };
  struct Branch : Node {
    Node *children[2];
  };
  struct Leaf : Node {
    V value;
  };

  static const Node *childOf(const Node *node, bool high) {
    return static_cast<const Branch *>(node)->children[high];
  }
  static const V &valueOf(const Node *node) { return static_cast<const Leaf *>(node)->value; }
  static Key lowBits(Key bit) { return bit ? bit | (bit - 1) : 0; }
  static bool covers(const Node *node, Key key) {
    return (key & ~lowBits(node->bit)) == node->prefix;
  }

  static Node *retain(Node *node) {
    if (node)
      ++node->owners;
    return node;
  }
  static void release(Node *node) {
    if (node && --node->owners == 0)
      destroy(node);
  }
  static void destroy(Node *node) {
    if (!node->bit) {
      delete static_cast<Leaf *>(node);
      return;
    }
    auto *branch = static_cast<Branch *>(node);
    release(branch->children[0]);
    release(branch->children[1]);
    delete branch;
  }

  static Node *link(Node *a, Node *b) {
    const Key bit = std::bit_floor(a->prefix ^ b->prefix);
    if (a->prefix & bit)
      std::swap(a, b);
    return new Branch{{a->prefix & ~lowBits(bit), bit, 1}, {a, b}};
  }

  /// Unshares the branches above `key`, and returns the place where it is or belongs.
  Node **descend(Key key, Node ***parent = nullptr) {
    Node **slot = &root_;
    while (*slot && (*slot)->bit && covers(*slot, key)) {
      auto *branch = static_cast<Branch *>(*slot);
      if (branch->owners > 1) {
        --branch->owners;
        *slot = branch = new Branch{{branch->prefix, branch->bit, 1},
                                    {retain(branch->children[0]), retain(branch->children[1])}};
      }
      if (parent)
        *parent = slot;
      slot = &branch->children[(key & branch->bit) != 0];
    }
    return slot;
  }

  template <class F> static bool scan(const Node *node, Key first, Key last, F &visit) {
    if (!node || node->prefix > last || (node->prefix | lowBits(node->bit)) < first)
      return true;
    if (!node->bit)
      return visit(node->prefix, valueOf(node));
    return scan(childOf(node, false), first, last, visit) &&
           scan(childOf(node, true), first, last, visit);
  }

  template <class F> static void differences(const Node *a, const Node *b, F &visit) {
    if (a == b)
      return;
    const bool splitA = a && a->bit && (!b || (a->bit >= b->bit && covers(a, b->prefix)));
    const bool splitB = b && b->bit && (!a || (b->bit >= a->bit && covers(b, a->prefix)));
    if (splitA || splitB) {
      const Key bit = splitA ? a->bit : b->bit;
      const auto half = [bit](const Node *node, bool split, bool high) -> const Node * {
        if (split)
          return childOf(node, high);
        return node && ((node->prefix & bit) != 0) == high ? node : nullptr;
      };
      for (const bool high : {false, true})
        differences(half(a, splitA, high), half(b, splitB, high), visit);
    } else if (!a || !b || a->prefix == b->prefix) {
      visit((a ? a : b)->prefix, a ? &valueOf(a) : nullptr, b ? &valueOf(b) : nullptr);
    } else {
      const bool aFirst = a->prefix < b->prefix;
      differences(aFirst ? a : nullptr, aFirst ? nullptr : b, visit);
      differences(aFirst ? nullptr : a, aFirst ? b : nullptr, visit);
    }
  }

  Node *root_ = nullptr;
};

} // namespace numan::fixpoint
