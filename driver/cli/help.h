// What numan says about itself.
#pragma once

#include "cli/options.h"

#include <string>
#include <string_view>

namespace numan::driver {

std::string_view version();
std::string helpText();
std::string completionScript(Shell shell);

} // namespace numan::driver
