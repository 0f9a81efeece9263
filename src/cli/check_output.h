// A check's result, for people and for scripts.
#pragma once

#include "check/check.h"

namespace overfly {

std::string check_text(const Project& project, const CheckResult& result);
std::string check_json(const Project& project, const Ground& ground, const CheckResult& result);

} // namespace overfly
