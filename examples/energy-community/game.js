// Households that share solar power behind one meter. A coalition pays its bill for one day.
import { readFileSync } from 'node:fs';

const HOURS = 24;

export default (params) => {
  const { households, tariff } = checked({ ...madeUpStreet(), ...params });
  const netLoads = households.map(({ load, solar }) => load.map((used, hour) => used - solar[hour]));
  return {
    agents: households.map(({ name }) => name),
    sense: 'cost',
    value(members) {
      let bill = (tariff.linkFee * members.length * (members.length - 1)) / 2;
      for (let hour = 0; hour < HOURS; hour++) {
        const net = members.reduce((total, member) => total + netLoads[member][hour], 0);
        bill += net * (net > 0 ? tariff.buy[hour] : tariff.sell[hour]);
      }
      return bill;
    },
  };
};

function madeUpStreet() {
  return JSON.parse(readFileSync(new URL('./street.json', import.meta.url), 'utf8'));
}

function checked({ households, tariff, ...others }) {
  refuseUnknown(others, 'the parameters', ['note']);
  if (!Array.isArray(households)) throw new Error('households must be a list of {name, load, solar}');
  const { buy, sell, linkFee = 0, ...otherTerms } = tariff ?? {};
  refuseUnknown(otherTerms, 'tariff');
  if (!Number.isFinite(linkFee)) throw new Error('tariff.linkFee must be a number');
  return {
    households: households.map((household, index) => {
      const { name, load, solar = 0, ...otherFields } = household ?? {};
      const place = `households[${index}]`;
      refuseUnknown(otherFields, place);
      return { name, load: hourly(load, `${place}.load`), solar: hourly(solar, `${place}.solar`) };
    }),
    tariff: { buy: hourly(buy, 'tariff.buy'), sell: hourly(sell, 'tariff.sell'), linkFee },
  };
}

/** A misspelt field would otherwise leave its default in force, unnoticed. */
function refuseUnknown(fields, place, allowed = []) {
  const unknown = Object.keys(fields).find((field) => !allowed.includes(field));
  if (unknown !== undefined) throw new Error(`unknown field ${JSON.stringify(unknown)} in ${place}`);
}

function hourly(amounts, place) {
  if (Number.isFinite(amounts)) return new Array(HOURS).fill(amounts);
  if (Array.isArray(amounts) && amounts.length === HOURS && amounts.every(Number.isFinite)) return amounts;
  throw new Error(`${place} must be ${HOURS} numbers, or one for all hours`);
}
