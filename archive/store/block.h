// Records packed and compressed, as run files hold them and ranks exchange them. The layout is
// in docs/run-file.md.
#pragma once

#include <stdexcept>
#include <string>

#include "archive/grid/grid.h"
#include "suts/values/signature.h"

namespace setbve::inline store {

class DamagedData : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Block {
  size_t records = 0;
  std::string_view bytes;
};

// Packs what was written in epoch `since` or later, on up to `threads` threads and in bounded
// memory. `emit` gets one block at a time, with no shard locked, and none after it has thrown.
void PackChanges(const Grid& grid, Epoch since, absl::FunctionRef<void(const Block&)> emit,
                 size_t threads = 1);

// Throws DamagedData.
void Unpack(std::string_view block, const Signature& signature, RecordVisitor visit);

// The same, after decompression.
void UnpackPlain(std::string_view bytes, const Signature& signature, RecordVisitor visit);

}  // namespace setbve::inline store
