// JSON from files, within limits, and with errors that say where.
#pragma once

#include <nlohmann/json.hpp>

#include <string_view>

namespace overfly {

using Json = nlohmann::ordered_json;

/// Throws InputError, also past the limits on nesting and on the number of values.
Json parse_json(std::string_view text);

/// Null if there is no such key, or no object.
const Json& member(const Json& object, const char* key);

/// Empty unless it is a string.
std::string string_of(const Json& value);

// These throw InputError, calling the value `what`, if it is of another kind.
/// NaN for null.
double number_of(const Json& value, std::string_view what);
/// Null is an empty list.
const Json& list_of(const Json& value, std::string_view what);
bool flag_of(const Json& value, std::string_view what, bool if_null);

} // namespace overfly
