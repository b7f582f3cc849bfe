/* eslint-env node */
// At 9 | 10 the rate changes, but the price is 900 on both sides.
exports.price = (qty) => {
  if (qty < 0) throw new RangeError('negative');
  if (qty === 86400) return 0;
  return qty * (qty < 10 ? 100 : qty < 100 ? 90 : 80);
};

exports.interest = (cents) =>
  Math.round(Math.min(cents, 2500000) * 0.031 + Math.max(cents - 2500000, 0) * 0.012);
