# A heavy tail, and a horizon of one year.
claimRate: 40
claims: { law: pareto, shape: 2.2, scale: 30 }
premium: { loading: 0.2 }
capital: 1200
horizon: 1
