// Records packed and compressed, as run files hold them and ranks exchange them. The layout is
// in docs/run-file.md.
#pragma once

#include <stdexcept>
#include <string>

#include "archive/grid.h"
#include "suts/signature.h"

namespace setbve {

class DamagedData : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Block {
  size_t records = 0;
  std::string_view bytes;
};

// Packs what was written in epoch `since` or later, a block at a time, in bounded memory. `emit`
// runs with no lock held.
void PackChanges(const Grid& grid, Epoch since, absl::FunctionRef<void(const Block&)> emit);

// Throws DamagedData.
void Unpack(std::string_view block, const Signature& signature, RecordVisitor visit);

// The same, after decompression.
void UnpackPlain(std::string_view bytes, const Signature& signature, RecordVisitor visit);

}  // namespace setbve
