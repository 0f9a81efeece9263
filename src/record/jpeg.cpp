#include "record/jpeg.h"

#include "base/error.h"

#include <turbojpeg.h>

#include <memory>

namespace overfly {
namespace {

using Codec = std::unique_ptr<void, int (*)(tjhandle)>;

Codec owned(tjhandle handle) {
    if (!handle) throw std::bad_alloc();
    return {handle, tjDestroy};
}

} // namespace

std::string encode_jpeg(const Image& image, int quality) {
    const Codec codec = owned(tjInitCompress());
    unsigned char* bytes = nullptr;
    unsigned long length = 0;
    const int result =
        tjCompress2(codec.get(), image.rgb.data(), image.size.x, 0, image.size.y, TJPF_RGB, &bytes, &length,
                    quality >= 90 ? TJSAMP_444 : TJSAMP_420, quality, TJFLAG_ACCURATEDCT);
    const std::unique_ptr<unsigned char, void (*)(unsigned char*)> owner(bytes, tjFree);
    if (result != 0) throw MachineError("cannot make a JPEG: {}", tjGetErrorStr2(codec.get()));
    return {reinterpret_cast<const char*>(bytes), length};
}

bool is_whole_jpeg(std::string_view bytes) {
    if (!bytes.ends_with("\xff\xd9")) return false;
    const Codec codec = owned(tjInitDecompress());
    const auto* const data = reinterpret_cast<const unsigned char*>(bytes.data());
    int width = 0, height = 0, subsampling = 0, colours = 0;
    if (tjDecompressHeader3(codec.get(), data, bytes.size(), &width, &height, &subsampling, &colours) != 0)
        return false;
    // At an eighth of the size every byte is still read, and little else is done.
    width = (width + 7) / 8;
    height = (height + 7) / 8;
    std::vector<unsigned char> grey(static_cast<std::size_t>(width) * height);
    return tjDecompress2(codec.get(), data, bytes.size(), grey.data(), width, 0, height, TJPF_GRAY,
                         TJFLAG_STOPONWARNING) == 0;
}

} // namespace overfly
