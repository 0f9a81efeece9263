#include "formats/text/xml.h"

#include "base/error.h"
#include "base/text.h"
#include "formats/text/decode.h"

#include <algorithm>

namespace overfly {
namespace {

constexpr int deepest_element = 64;
constexpr std::ptrdiff_t most_tags = 10'000'000;

struct DepthLimit : pugi::xml_tree_walker {
    bool for_each(XmlNode& /*node*/) override { return depth() <= deepest_element; }
};

bool same_name(std::string_view found, std::string_view wanted) {
    found.remove_prefix(found.rfind(':') + 1);
    return found.size() == wanted.size() && (found == wanted || lower_case(found) == lower_case(wanted));
}

void collect(XmlNode parent, std::string_view name, std::vector<XmlNode>& found) {
    for (const XmlNode node : parent) {
        if (is_named(node, name)) found.push_back(node);
        collect(node, name, found);
    }
}

} // namespace

pugi::xml_document parse_xml(std::string_view text) {
    if (std::ranges::count(text, '<') > most_tags)
        throw InputError("it has more than the limit of {} tags", most_tags);
    pugi::xml_document document;
    const auto result =
        document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
        throw InputError("line {}: its XML is damaged or cut off ({}); mend it there, or save it again",
                         std::ranges::count(text.substr(0, result.offset), '\n') + 1,
                         lower_case(result.description()));
    }
    if (DepthLimit limit; !document.traverse(limit))
        throw InputError("it is nested deeper than the limit of {}", deepest_element);
    if (document.document_element().next_sibling().type() == pugi::node_element)
        throw InputError("it is several XML files joined together; give one of them");
    return document;
}

bool is_named(XmlNode node, std::string_view name) { return same_name(node.name(), name); }

XmlNode child(XmlNode parent, std::string_view name) {
    return parent.find_child([&](XmlNode node) { return is_named(node, name); });
}

std::vector<XmlNode> children(XmlNode parent, std::string_view name) {
    std::vector<XmlNode> found;
    std::copy_if(parent.begin(), parent.end(), std::back_inserter(found),
                 [&](XmlNode node) { return is_named(node, name); });
    return found;
}

std::vector<XmlNode> descendants(XmlNode root, std::string_view name) {
    std::vector<XmlNode> found;
    collect(root, name, found);
    return found;
}

std::string text_of(XmlNode node) {
    std::string text;
    for (const XmlNode part : node) text.append(part.value()) += ' ';
    return std::string(trim_all(text));
}

std::string child_text(XmlNode parent, std::string_view name) { return text_of(child(parent, name)); }

std::string_view attribute(XmlNode node, std::string_view name) {
    return node.find_attribute([&](pugi::xml_attribute one) { return same_name(one.name(), name); }).value();
}

std::string xml_text(std::string_view name) {
    std::string text = replace_all(tidy_name(name), "&", "&amp;");
    for (const char* forbidden : {"\xef\xbf\xbe", "\xef\xbf\xbf"})
        text = replace_all(std::move(text), forbidden, " ");
    return replace_all(replace_all(std::move(text), "<", "&lt;"), ">", "&gt;");
}

} // namespace overfly
