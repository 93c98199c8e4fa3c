// The yardstick for `validate`: one thread of yaml-cpp that only loads every file of a folder.
#include <yaml-cpp/yaml.h>

#include <cstdio>
#include <exception>
#include <filesystem>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    std::size_t keys = 0;
    for (const auto& entry : std::filesystem::directory_iterator(argv[1])) keys += YAML::LoadFile(entry.path()).size();
    std::printf("%zu keys\n", keys);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
