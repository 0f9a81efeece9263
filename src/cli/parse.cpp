#include "cli/parse.h"

#include "cli/terminal.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace overfly {
namespace {

CLI::Option* add_option(CLI::App& app, const Option& option, const std::string& group) {
    CLI::Option* const added =
        option.value_name.empty()
            ? app.add_flag(option.name)->description(option.help)->disable_flag_override()
            : app.add_option(option.name)
                  ->description(option.help)
                  ->option_text(option.value_name)
                  ->expected(1)
                  ->allow_extra_args(false);
    if (option.name.starts_with('-')) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    return added->group(group);
}

void apply(const Option& option, const CLI::Option& found, const std::string& program) {
    const std::string name = option.name.substr(0, option.name.find(','));
    if (found.count() == 0 && option.required)
        throw InputError("{} needs {} {}; see {} --help", program, name, option.value_name, program);
    std::vector<std::string> values = found.results();
    if (!option.repeats && values.size() > 1) values = {values.back()};
    for (const std::string& value : values) {
        try {
            option.apply(option.value_name.empty() ? "" : value);
        } catch (const InputError& error) {
            if (!name.starts_with('-')) throw;
            throw InputError("{}: {}", name, error.what());
        }
    }
}

} // namespace

std::optional<std::set<std::string>> apply_arguments(const Command& command,
                                                     std::span<const std::string> arguments,
                                                     const std::string& help_footer) {
    const std::string program(trim("overfly " + command.name));
    CLI::App app(command.summary, program);
    app.footer(help_footer);
    app.allow_extras();
    app.get_formatter()->column_width(32);
    std::vector<std::pair<const Option*, const CLI::Option*>> options;
    for (const OptionGroup& group : command.groups) {
        for (const Option& option : group.options)
            options.emplace_back(&option, add_option(app, option, group.title));
    }
    try {
        app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::CallForHelp&) {
        print_result(app.help());
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw InputError("{}; see {} --help", error.what(), program);
    }
    for (const std::string& extra : app.remaining()) {
        if (extra != "--")
            throw InputError("{} does not take \"{}\"; see {} --help", program, extra, program);
    }
    std::set<std::string> given;
    for (const auto& [option, found] : options) {
        apply(*option, *found, program);
        if (found->count() > 0) given.insert(option->name);
    }
    return given;
}

} // namespace overfly
