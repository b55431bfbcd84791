// Spherical harmonics in JavaScript, served over spin-oracle's line protocol.
//
//     spin-oracle check --command 'node adapter.js'

function sphericalHarmonic(l, m, theta, phi) {
  const order = Math.abs(m);
  if (order > l) throw new RangeError("|m| must not exceed l");
  let value = Math.sqrt(1 / (4 * Math.PI));
  for (let n = 1; n <= order; n++) value *= -Math.sqrt(1 + 0.5 / n) * Math.sin(theta);
  let below = 0;
  let earlier = 1;
  for (let n = order + 1; n <= l; n++) {
    const weight = Math.sqrt((4 * n * n - 1) / (n * n - order * order));
    [value, below, earlier] = [weight * (Math.cos(theta) * value - below / earlier), value, weight];
  }
  if (m < 0 && order % 2) value = -value;
  return { re: value * Math.cos(m * phi), im: value * Math.sin(m * phi) };
}

const functions = { spherical_harmonic: sphericalHarmonic };

function reply(request) {
  if (request.protocol) return { protocol: 1, functions: Object.keys(functions) };
  try {
    return { id: request.id, value: functions[request.function](...request.args) };
  } catch (error) {
    return { id: request.id, error: String(error) };
  }
}

// JSON.stringify would write NaN and Infinity as null.
const spelled = (_, value) => (typeof value === "number" && !isFinite(value) ? String(value) : value);

require("readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => console.log(JSON.stringify(reply(JSON.parse(line)), spelled)));
