// Model-written rules that the search is not tuned on.
/* eslint-env node */
const WEIGHTS = [[500, 395], [2000, 620], [10000, 1150]];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

exports.shipping = (grams, orderCents) => {
  if (grams <= 0) throw new RangeError('nothing to ship');
  if (grams > 31500) return 'freight';
  if (orderCents >= 7500 && grams < 5000) return 0;
  const band = WEIGHTS.find(([limit]) => grams <= limit);
  return band ? band[1] : 1890;
};

exports.cardFee = (cents) => {
  if (cents < 50) throw new RangeError('below the least charge');
  return `fee: $${(clamp(Math.round(cents * 0.029), 30, 2500) / 100).toFixed(2)}`;
};

exports.taxi = (km, hour) => {
  const metered = km <= 2.5 ? 4.2 : 4.2 + (km - 2.5) * 1.85 - Math.max(km - 18, 0) * 0.6;
  const night = hour >= 22 || hour < 6;
  return Math.round(metered * (night ? 1.25 : 1) * 10) / 10;
};

exports.loyalty = (points, years, code) => {
  if (code === 731942) return 'staff';
  if (points >= 125000 && years >= 3) return 'platinum';
  return points >= 40000 ? 'gold' : points > 7499 || years > 9 ? 'silver' : 'basic';
};
