const { stamp } = require('./transform.cjs');

/** A fixed amount of arithmetic. Spinning on the clock would look parallel on one core too. */
function churn(value, steps) {
  for (let step = 0; step < steps; step++) value = (Math.imul(value, 48271) + step) | 0;
  return value;
}

// In short calls, which V8 optimizes alike in every thread; one long loop is at its mercy.
const STEPS_PER_CALL = 10_000;

module.exports = ({ code, options: { burn } }) => {
  let value = code.length;
  for (let done = 0; done < burn; done += STEPS_PER_CALL) value = churn(value, STEPS_PER_CALL);
  return { code: `${code}${stamp(0)}// ${value}` };
};
