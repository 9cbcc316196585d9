// A shared object that holds the library.
#include <numan/numeric_set.h>

#include <iostream>

#if NUMAN_VERSION_NUMBER < 100
#error "The version macro is missing."
#endif

extern "C" void printBounds() {
  const numan::Variable x(0), y(1);
  const auto set = numan::NumericSet::fromConstraints("poly", 2, {x >= 0, y >= 0, x + 2 * y <= 7});
  std::cout << NUMAN_VERSION_MAJOR << '.' << NUMAN_VERSION_MINOR << '.' << NUMAN_VERSION_PATCH
            << ": " << set.convertedTo("oct").bounds(y) << '\n';
}
