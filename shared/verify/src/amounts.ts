/** With Neumaier's compensation, so that the error does not grow with the number of terms. */
export function sum(amounts: ArrayLike<number>): number {
  let [total, lost] = [0, 0];
  for (let index = 0; index < amounts.length; index++) {
    const amount = amounts[index];
    const next = total + amount;
    lost += Math.abs(total) >= Math.abs(amount) ? total - next + amount : amount - next + total;
    total = next;
  }
  return Number.isFinite(total) ? total + lost : total;
}

export function sumAmong(members: ArrayLike<number>, perAgent: ArrayLike<number>): number {
  return sum(Array.from(members, (agent) => perAgent[agent]));
}

/** The size of the largest finite amount. */
export function largestSize(amounts: ArrayLike<number>): number {
  let largest = 0;
  for (let index = 0; index < amounts.length; index++) {
    const size = Math.abs(amounts[index]);
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
}

export function rounded(amount: number, digits = 10): number {
  return Number(amount.toPrecision(digits));
}

/** A proven total, without the noise of adding it up. */
export function tidyTotal(total: number): number {
  return Number.isInteger(total) ? total : rounded(total, 14);
}
