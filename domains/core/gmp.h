// Passing an Integer to GMP and back.
#pragma once

#include "numan/integer.h"

#include <gmp.h>

namespace numan {

/// A read-only GMP number for an Integer, which must outlive it. Allocates nothing.
class MpzView {
public:
  explicit MpzView(const Integer &value);
  MpzView(const MpzView &) = delete;
  MpzView &operator=(const MpzView &) = delete;
  mpz_srcptr get() const { return &number_; }

private:
  __mpz_struct number_;
  mp_limb_t limb_ = 0;
};

Integer fromMpz(mpz_srcptr value);
/// The same, in the storage that the target has.
void assignMpz(Integer &target, mpz_srcptr value);

} // namespace numan
