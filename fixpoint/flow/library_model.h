// What is known of a library function without running its model.
#pragma once

#include "numan/fixpoint/results.h"

#include <span>
#include <string_view>

namespace numan::fixpoint {

class LibraryCall;

struct LibraryModel {
  enum Trait : unsigned {
    allocates = 1,      ///< Its arguments give the size of a new object.
    keepsNoPointer = 2, ///< No argument is stored anywhere, or handed to a callback.
    wide = 4,           ///< Its characters are wchar_t.
    leavesErrno = 8,    ///< Implied for the functions on blocks, strings and characters.
    copies = 16,        ///< One of its first two arguments gets what the other points to.
  };

  /// The functions that it stands for, separated by spaces.
  std::string_view names;
  /// One letter for each parameter:
  ///   b  a buffer, which the model must check or skip     p  another pointer
  ///   s  a string, checked before the model runs          i  an integer
  ///   z  likewise, but it may be null                     f  a float
  ///   h  a pointer to be freed, which the model checks    -  one that the model does not see
  ///   c  a function that it calls
  /// A last `.` allows more arguments, and a last `*` makes the pointers among them buffers.
  std::string_view signature;
  void (*run)(LibraryCall &call);
  unsigned traits = keepsNoPointer;
  /// The library's globals that it may change, separated by spaces.
  std::string_view globals = {};

  bool has(Trait trait) const { return traits & trait; }
  bool maySetErrno() const { return !has(leavesErrno); }
  bool changes(std::string_view global) const;
  /// A call that does not match the signature is treated as that of an unknown function.
  bool accepts(const ir::Program &program, const ir::Call &call) const;
  /// The checks of one argument of a call that it accepts.
  std::span<const CheckKind> checksOf(const ir::Program &program, const ir::Call &call,
                                      std::size_t argument) const;
};

/// Gives the model of a name, or null.
using ModelFinder = const LibraryModel *(*)(std::string_view name);

/// Calls visit(word) on each of the words between spaces.
template <class F> void forEachWord(std::string_view words, F &&visit) {
  for (std::size_t begin = 0, end = 0; begin < words.size(); begin = end + 1) {
    end = std::min(words.find(' ', begin), words.size());
    visit(words.substr(begin, end - begin));
  }
}

} // namespace numan::fixpoint
