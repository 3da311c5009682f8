// Each payment at the exchange rate that held when it was made.
import { defineJob, fromElements } from 'sangam';

const paid = [
  { currency: 'EUR', amount: 100, at: '2021-03-26 09:30' },
  { currency: 'EUR', amount: 100, at: '2021-03-26 10:00' },
  { currency: 'GBP', amount: 50, at: '2021-03-26 11:30' },
];
const quoted = [
  { currency: 'EUR', dollars: 1.17, at: '2021-03-26 09:00' },
  { currency: 'GBP', dollars: 1.38, at: '2021-03-26 09:00' },
  { currency: 'EUR', dollars: 1.18, at: '2021-03-26 10:00' },
];

export default defineJob('as-of-join', (job) => {
  const payments = job.source('payments', fromElements(paid), { timestamp: (payment) => payment.at });
  const rates = job.source('rates', fromElements(quoted), { timestamp: (rate) => rate.at });

  const ratesByCurrency = rates.keyBy((rate) => rate.currency);
  payments
    .keyBy((payment) => payment.currency)
    .asOfJoin(ratesByCurrency, 'left')
    .within('2h')
    .apply(({ at, amount, currency }, rate) => {
      const worth = rate === null ? 'has no fresh rate' : `is ${(amount * rate.dollars).toFixed(2)} USD`;
      return `${at}: ${amount} ${currency} ${worth}`;
    })
    .print();
});
