// setbve run suts/examples/pages.c:page_count
#include <stdint.h>

// Divides by zero, and its sum wraps around.
uint32_t page_count(uint32_t items, uint16_t per_page) { return (items + per_page - 1) / per_page; }
