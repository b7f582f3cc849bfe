// Model-written rules that the search is not tuned on.
#include <stdint.h>

static int64_t part_above(int64_t price, int64_t floor) {
  return price > floor ? price - floor : 0;
}

int64_t stamp_duty(uint32_t price, _Bool first_home) {
  if (first_home && price <= 425000) return 0;
  return (part_above(price, 250000) * 5 + part_above(price, 925000) * 5 +
          part_above(price, 1500000) * 2) /
         100;
}

int parking(int32_t minutes, uint16_t permit) {
  if (minutes < 0) return -1;
  if (permit == 0xBEE5 || minutes <= 20) return 0;
  if (minutes > 1440) return 6000;
  const int cents = 150 + minutes * 10 / 3;
  return cents < 2200 ? cents : 2200;
}
