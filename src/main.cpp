#include "cli/commands.h"

#include <malloc.h>

int main(int argc, char** argv) {
    // Tiles and frames are made on one thread and dropped on another. With one heap that keeps its pages,
    // their memory is used again at once.
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, 8 * overfly::mebibyte);
    mallopt(M_TRIM_THRESHOLD, 32 * overfly::mebibyte);
    return overfly::run_command_line({argv + 1, argv + argc});
}
