#include "api/engine/given_inputs.hpp"

#include <istream>

#include "api/engine/session.hpp"
#include "api/engine/settings.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::engine {
namespace {

class StreamInput final : public Input {
 public:
  StreamInput(std::streambuf& bytes, Origin origin) : Input(std::move(origin)), bytes_(bytes) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    try {
      return static_cast<std::size_t>(
          bytes_.sgetn(buffer.data(), static_cast<std::streamsize>(buffer.size())));
    } catch (const std::exception& fault) {
      throw Error("", "cannot read {}: {}", origin().name, fault.what());
    }
  }

  std::streambuf& bytes_;
};

io::SystemResources::Opener stream_opener(std::istream& stream) {
  return [&stream, was_read = std::make_shared<bool>(false)](Input::Origin origin) {
    if (std::exchange(*was_read, true)) {
      throw Error("", "the stream for {} has been read already", origin.name)
          .hint("give this input as a text or a file");
    }
    if (stream.fail()) throw Error("", "cannot read {}: its stream has failed", origin.name);
    return std::make_unique<StreamInput>(*stream.rdbuf(), std::move(origin));
  };
}

io::SystemResources::Opener opener_for(const Resource& input) {
  if (input.stream != nullptr) return stream_opener(*input.stream);
  if (input.file.empty()) {
    return [&input](Input::Origin origin) {
      return std::make_unique<MemoryInput>(input.text, std::move(origin));
    };
  }
  // The host has chosen this file, so no sandbox applies.
  return [&input, files = std::make_shared<io::SystemResources>()](const Input::Origin&) {
    return files->open(files->locate(input.file, ""), "");
  };
}

}  // namespace

void serve_inputs(const std::vector<Resource>& inputs, std::string_view program_uri,
                  io::SystemResources& resources) {
  for (const Resource& input : inputs) {
    if (input.name.empty()) throw UsageError(Error("", "an input has no name"));
    const io::SystemResources::Opener open = opener_for(input);
    resources.add(resolve_uri(input.name, program_uri), open);
    resources.add(resolve_uri(input.name, working_directory_uri()), open);
  }
}

}  // namespace xsparql::engine
