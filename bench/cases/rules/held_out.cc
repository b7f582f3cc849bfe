// Model-written rules that the search is not tuned on.
#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

double benefit(double income, int children) {
  if (children < 1) throw std::invalid_argument("no children");
  const double full = 1331.2 + 881.4 * (std::min(children, 4) - 1);
  const double withdrawn = std::clamp((income - 60000) / 20000, 0.0, 1.0);
  return std::round(full * (1 - withdrawn) * 100) / 100;
}

std::string grade(int exam, int coursework, int absences) {
  struct Band {
    int least;
    const char* name;
  };
  static constexpr std::array<Band, 3> kBands = {
      {{85, "distinction"}, {68, "merit"}, {45, "pass"}}};
  if (exam < 0 || exam > 100) throw std::out_of_range("exam");
  if (coursework < 30 || absences > 12) return "incomplete";
  for (const Band& band : kBands) {
    if (exam >= band.least) return band.name;
  }
  return "fail";
}
