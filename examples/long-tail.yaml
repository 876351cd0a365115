# Claims are paid over three years, and the reserve earns interest meanwhile.
claimRate: 4
claims: { law: gamma, shape: 2, rate: 2 }
premium: { rate: 4.2, interest: 0.04 }
capital: 8
settlement: { pattern: schedule, times: [1, 3], paid: [0.6, 1] }
