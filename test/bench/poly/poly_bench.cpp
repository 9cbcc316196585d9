// The workloads on polyhedra, beside PPL. `--only TEXT` chooses some by name.
#include "comparison.h"
#include "support/ppl.h"

namespace numan::test {
namespace {

template <bool Closed> struct PplPolyhedra {
  using Set = std::conditional_t<Closed, ppl::C_Polyhedron, ppl::NNC_Polyhedron>;

  static ppl::Constraint_System own(const std::vector<Constraint> &rows) { return toPpl(rows); }
  static ppl::Generator_System own(const std::vector<Generator> &rows) {
    ppl::Generator_System system;
    for (const Generator &row : rows)
      system.insert(toPpl(row));
    return system;
  }
  static ppl::Constraint own(const Constraint &row) { return toPpl(row); }
  static ppl::Linear_Expression own(const LinearExpr &expr) { return toPpl(expr); }
  static Set make(Dim size, const ppl::Constraint_System &rows) {
    Set set(size, ppl::UNIVERSE);
    set.add_constraints(rows);
    return set;
  }
  static Set make(Dim size, const ppl::Generator_System &rows) {
    Set set(size, ppl::EMPTY);
    set.add_generators(rows);
    return set;
  }
  static void refine(Set &set, const ppl::Constraint &test) { set.add_constraint(test); }
  static void assign(Set &set, Dim target, const ppl::Linear_Expression &expr) {
    set.affine_image(ppl::Variable(target), expr);
  }
  static void join(Set &set, const Set &other) { set.poly_hull_assign(other); }
  static void widen(Set &older, Set &next) {
    next.poly_hull_assign(older);
    next.H79_widening_assign(older);
    older.m_swap(next);
  }
  static bool contains(const Set &set, const Set &other) { return set.contains(other); }
  static void listConstraints(Set &set) { set.minimized_constraints(); }
  static void listGenerators(Set &set) { set.minimized_generators(); }
  static std::vector<Constraint> constraintsOf(const Set &set) {
    return fromPpl(set.constraints());
  }
  static std::vector<Generator> generatorsOf(const Set &set) {
    std::vector<Generator> rows;
    for (const ppl::Generator &row : set.generators())
      rows.push_back(fromPpl(row));
    return rows;
  }
};

struct Ppl {
  template <bool Closed> using Dense = PplPolyhedra<Closed>;
  template <bool Closed> using Sparse = PplPolyhedra<Closed>;
  static constexpr Dim maxStrictDimension = 4, maxSparseDimension = 8, maxCubeDimension = 10;
};

} // namespace
} // namespace numan::test

int main(int argc, char **argv) {
  const bool filtered = argc > 2 && std::string_view(argv[1]) == "--only";
  return numan::test::SideBySide<numan::test::Ppl>(filtered ? argv[2] : "").run() ? 0 : 1;
}
