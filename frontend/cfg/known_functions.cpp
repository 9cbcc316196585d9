#include "cfg/known_functions.h"

#include <algorithm>
#include <initializer_list>

namespace numan::frontend {
namespace {

bool isOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

} // namespace

Special specialFunction(std::string_view name, bool hasBody) {
  if (isOneOf(name, {"__VERIFIER_assert", "__numan_assert"}) || (name == "assert" && !hasBody))
    return Special::Assert;
  if (isOneOf(name, {"__assert_fail", "__assert_perror_fail", "__assert_func", "__assert_rtn"}) ||
      (isOneOf(name, {"__assert", "__assert2", "_assert", "_wassert"}) && !hasBody))
    return Special::AssertFailure;
  if (isOneOf(name, {"reach_error", "__VERIFIER_error"}))
    return Special::Error;
  if (name == "__VERIFIER_assume")
    return Special::Assume;
  if (isOneOf(name, {"__numan_assume", "__builtin_assume"}))
    return Special::StatedAssume;
  if (name.starts_with("__VERIFIER_nondet_") && !name.ends_with("_memory"))
    return Special::Nondet;
  return name == "__numan_len" ? Special::Length : Special::None;
}

std::string plainLibraryName(std::string_view name) {
  for (std::string_view prefix : {"__isoc99_", "__isoc23_"})
    if (name.starts_with(prefix))
      return std::string(name.substr(prefix.size()));
  if (isOneOf(name,
              {"fopen64", "freopen64", "tmpfile64", "fseeko64", "ftello64", "open64", "openat64",
               "creat64", "lseek64", "pread64", "pwrite64", "mmap64", "mkstemp64", "ftruncate64"}))
    name.remove_suffix(2);
  return std::string(name);
}

bool isKnownToReturnTwice(std::string_view name) {
  return isOneOf(name, {"setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "getcontext", "vfork"});
}

} // namespace numan::frontend
