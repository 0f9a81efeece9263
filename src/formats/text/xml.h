// XML from files, within limits. Elements are found by local name, whatever their prefix or letter case.
#pragma once

#include <pugixml.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace overfly {

using XmlNode = pugi::xml_node;

/// From UTF-8, whatever it declares. Entities of its own are never expanded. Throws InputError.
pugi::xml_document parse_xml(std::string_view text);

bool is_named(XmlNode node, std::string_view name);
/// The first, or an empty node.
XmlNode child(XmlNode parent, std::string_view name);
std::vector<XmlNode> children(XmlNode parent, std::string_view name);
/// At any depth, in the order of the file.
std::vector<XmlNode> descendants(XmlNode root, std::string_view name);

/// All of an element's own text, across comments, trimmed.
std::string text_of(XmlNode node);
std::string child_text(XmlNode parent, std::string_view name);
std::string_view attribute(XmlNode node, std::string_view name);

/// A name as the content of an element.
std::string xml_text(std::string_view name);

} // namespace overfly
