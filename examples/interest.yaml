# A heavy tail with no horizon, where the reserve earns interest.
claimRate: 1
claims: { law: pareto, shape: 2.5, scale: 1.5 }
premium: { rate: 1.2, interest: 0.05 }
capital: 10
