#include "archive/store/block.h"

#include <zstd.h>

#include <cmath>
#include <cstring>
#include <future>
#include <mutex>
#include <utility>

namespace setbve::inline store {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr size_t kBlockBytes = size_t{256} << 10;
constexpr size_t kMaxBlockBytes = size_t{8} << 20;
constexpr uint8_t kContentFollows = 0xff;  // In place of a number's size.
// Storing the blocks takes a quarter of the time of packing them, so more packers would only queue.
constexpr size_t kMaxPackers = 4;

class Packer {
 public:
  Packer() {
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  void Add(const Record& record) {
    // This runs under a lock, so only bulky records may fill a block between two flushes.
    if (plain_.size() >= 4 * kBlockBytes) Seal();
    Put(record.key);
    Put(record.score);
    Put(record.curiosity);
    for (const Value value : record.pair.values) {
      if (const auto content = MayBeHandle(value) ? ContentOf(value) : std::nullopt) {
        Put(kContentFollows);
        Put(static_cast<uint32_t>(content->size()));
        plain_ += *content;
        continue;
      }
      const Steps zigzag = static_cast<Steps>(value) << 1 ^ static_cast<Steps>(value >> 127);
      const auto bytes = static_cast<uint8_t>((BitLength(zigzag) + 7) / 8);
      Put(bytes);
      Put(zigzag, bytes);
    }
    for (const Outcome& outcome : record.pair.outcomes) {
      Put(outcome.sort);
      Put(static_cast<uint16_t>(outcome.text.size()));
      plain_ += outcome.text;
    }
    ++records_;
  }

  void Flush(size_t at_least, absl::FunctionRef<void(const Block&)> emit) {
    if (plain_.size() >= at_least) Seal();
    for (const auto& [records, bytes] : std::exchange(sealed_, {})) emit({records, bytes});
  }

 private:
  void Seal() {
    std::string compressed(ZSTD_compressBound(plain_.size()), '\0');
    const size_t size = ZSTD_compress2(context_.get(), compressed.data(), compressed.size(),
                                       plain_.data(), plain_.size());
    if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
    compressed.resize(size);
    sealed_.emplace_back(std::exchange(records_, 0), std::move(compressed));
    plain_.clear();
  }

  template <typename T>
  void Put(const T& value, size_t bytes = sizeof(T)) {
    plain_.append(reinterpret_cast<const char*>(&value), bytes);
  }

  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::string plain_;
  std::vector<std::pair<size_t, std::string>> sealed_;  // With the count of their records.
  size_t records_ = 0;
};

void Require(bool condition, const char* problem) {
  if (!condition) throw DamagedData(problem);
}

std::string_view TakeBytes(std::string_view& rest, size_t count) {
  Require(count <= rest.size(), "a record is cut short");
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

template <typename T>
T Take(std::string_view& rest, size_t bytes = sizeof(T)) {
  Require(bytes <= sizeof(T), "a value is too wide");
  T value{};
  std::memcpy(&value, TakeBytes(rest, bytes).data(), bytes);
  return value;
}

// Nothing for a structured value whose content was lost before it was kept.
std::optional<Value> TakeValue(std::string_view& rest, const Argument& argument) {
  const auto size = Take<uint8_t>(rest);
  if (size == kContentFollows && IsStructured(argument.type)) {
    const std::optional<Value> value = FromContent(argument, TakeBytes(rest, Take<uint32_t>(rest)));
    Require(value.has_value(), "a value does not fit its type");
    return value;
  }
  const auto zigzag = Take<Steps>(rest, size);
  const auto value = static_cast<Value>(zigzag >> 1 ^ -(zigzag & 1));
  Require(argument.Holds(value), "a value is out of range");
  return IsStructured(argument.type) ? std::nullopt : std::optional(value);
}

}  // namespace

void PackChanges(const Grid& grid, Epoch since, absl::FunctionRef<void(const Block&)> emit,
                 size_t threads) {
  std::mutex emitting;
  bool failed = false;  // Stays set if `emit` throws.
  const auto emit_in_turn = [&](const Block& block) {
    const std::lock_guard lock(emitting);
    if (std::exchange(failed, true)) return;
    emit(block);
    failed = false;
  };
  std::atomic<size_t> next_stripe = 0;
  const auto pack = [&] {
    Packer packer;
    for (size_t i = next_stripe++; i < grid.stripes(); i = next_stripe++) {
      grid.shard(i).ForEach(
          since, [&](const Record& record) { packer.Add(record); },
          [&] { packer.Flush(kBlockBytes, emit_in_turn); });
    }
    packer.Flush(1, emit_in_turn);
  };
  std::vector<std::future<void>> helpers(std::min(threads, kMaxPackers) - 1);
  for (std::future<void>& helper : helpers) helper = std::async(pack);
  pack();
  for (std::future<void>& helper : helpers) helper.get();
}

void Unpack(std::string_view block, const Signature& signature, RecordVisitor visit) {
  const size_t size = ZSTD_getFrameContentSize(block.data(), block.size());
  Require(size <= kMaxBlockBytes, "a block has no sound header");
  std::string plain(size, '\0');
  Require(ZSTD_decompress(plain.data(), size, block.data(), block.size()) == size,
          "a block fails its checksum");
  UnpackPlain(plain, signature, visit);
}

void UnpackPlain(std::string_view bytes, const Signature& signature, RecordVisitor visit) {
  std::vector<Value> values(2 * signature.size());
  Nursery nursery;  // A visitor pins what it keeps.
  const Nursery::Scope scope(nursery);
  while (!bytes.empty()) {
    Record record = {.key = Take<Key>(bytes),
                     .score = Take<double>(bytes),
                     .pair = {.values = values, .outcomes = {}},
                     .curiosity = Take<float>(bytes)};
    Require(record.key != 0 && record.score >= 0 && std::isfinite(record.curiosity),
            "a record has no sound key or score");
    bool is_whole = true;
    for (size_t i = 0; i < values.size(); ++i) {
      const std::optional<Value> value = TakeValue(bytes, signature[i % signature.size()]);
      is_whole &= value.has_value();
      values[i] = value.value_or(0);
    }
    for (Outcome& outcome : record.pair.outcomes) {
      outcome.sort = Take<Sort>(bytes);
      outcome.text = TakeBytes(bytes, Take<uint16_t>(bytes));
      Require(outcome.sort < Sort::kUnanswered && outcome.text.size() <= kMaxTextBytes,
              "an outcome is malformed");
    }
    if (is_whole) visit(record);
  }
}

}  // namespace setbve::inline store
