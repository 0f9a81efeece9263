#include "ui/events.h"

#include <GLFW/glfw3.h>
#include <doctest/doctest.h>

using namespace overfly;

TEST_CASE("a shortcut goes by what is printed on its key") {
    CHECK(key_labelled(GLFW_KEY_Y, "z") == GLFW_KEY_Z); // German
    CHECK(key_labelled(GLFW_KEY_RIGHT_BRACKET, "+") == GLFW_KEY_EQUAL);
    CHECK(key_labelled(GLFW_KEY_SLASH, "-") == GLFW_KEY_MINUS);
    CHECK(key_labelled(GLFW_KEY_Q, "'") == GLFW_KEY_APOSTROPHE); // Dvorak, where Ctrl+' must not quit
    CHECK(key_labelled(GLFW_KEY_6, "-") == GLFW_KEY_6);          // French
    CHECK(key_labelled(GLFW_KEY_S, "ы") == GLFW_KEY_S);          // Russian
    CHECK(key_labelled(GLFW_KEY_KP_1, "1") == GLFW_KEY_KP_1);
    CHECK(key_labelled(GLFW_KEY_F1, "") == GLFW_KEY_F1);
}
