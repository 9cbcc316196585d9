// Gives a variable a value until the end of the scope.
#pragma once

#include <type_traits>
#include <utility>

namespace numan::fixpoint {

template <class T> class Scoped {
public:
  Scoped(T &variable, std::type_identity_t<T> value)
      : variable_(variable), saved_(std::exchange(variable, value)) {}
  Scoped(const Scoped &) = delete;
  ~Scoped() { variable_ = saved_; }

private:
  T &variable_;
  T saved_;
};

} // namespace numan::fixpoint
