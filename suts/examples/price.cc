// setbve run suts/examples/price.cc:shop::discount
#include <stdexcept>
#include <string>

namespace shop {

std::string discount(int cents, bool member) {
  if (cents < 0) throw std::invalid_argument("a negative total");
  if (cents > 25'000) return "15% off";
  if (cents >= (member ? 4'999 : 10'000)) return "5% off";
  return "full price";
}

}  // namespace shop
