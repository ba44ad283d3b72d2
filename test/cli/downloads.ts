/** Made-up downloads: price bars as Yahoo writes them, and yields as FRED does. */
import { random } from "../../bench/data.js";
import { isoDays } from "../helpers.js";

const DAYS = isoDays(900, "2019-06-03");
const isWeekday = (date) => new Date(date).getUTCDay() % 6 !== 0;

function bars(seed, dates) {
  const { normal, uniform } = random(seed);
  let price = 50;
  const rows = dates.map((date, t) => {
    price *= 1.0004 + 0.015 * normal();
    const cells = [price * 1.001, price * 1.01, price * 0.99, price, price * (0.9 + t / 1e4)].map((x) => x.toFixed(4));
    return uniform() < 0.01
      ? `${date},null,null,null,null,null,null`
      : `${date},${cells},${Math.round(1e6 * uniform())}`;
  });
  return ["Date,Open,High,Low,Close,Adj Close,Volume", ...rows].join("\n");
}

const yields = DAYS.filter(isWeekday).map(
  (date, t) => `${date},${t % 23 === 0 ? "." : (1.2 + Math.cos(t / 90)).toFixed(2)}`,
);

export const DOWNLOADS = {
  "prices/QXA.csv": bars(1, DAYS.filter(isWeekday)),
  "prices/QXB.csv": bars(2, DAYS.filter(isWeekday).slice(300)),
  "prices/QXC-USD.csv": bars(3, DAYS),
  "DGS3MO.csv": ["observation_date,DGS3MO", ...yields].join("\n"),
};
