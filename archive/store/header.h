#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "suts/base/file.h"

namespace setbve::inline store {

inline constexpr int kApplicationId = 0x53425645;  // "SBVE"

// The first bytes of a file, read as SQLite's header: https://sqlite.org/fileformat.html.
class FileHeader {
 public:
  // On failure, errno has the cause.
  static std::optional<FileHeader> Of(const FileDescriptor& file) {
    FileHeader header;
    if (!file || pread(file.get(), header.bytes_.data(), header.bytes_.size(), 0) < 0) {
      return std::nullopt;
    }
    return header;
  }

  bool IsDatabase() const { return bytes_.starts_with("SQLite format 3"); }
  bool IsRunFile() const { return IsDatabase() && Field(68, 4) == kApplicationId; }
  bool KeepsLog() const { return Field(18, 1) == 2; }
  uint64_t FormatVersion() const { return Field(60, 4); }
  uint64_t FileSize() const { return Field(16, 2) * Field(28, 4); }

 private:
  uint64_t Field(size_t offset, size_t size) const {
    uint64_t value = 0;
    for (const char byte : bytes_.substr(offset, size)) {
      value = value << 8 | static_cast<uint8_t>(byte);
    }
    return value;
  }

  std::string bytes_ = std::string(100, '\0');
};

}  // namespace setbve::inline store
