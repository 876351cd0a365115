# Large claims, beside a gamma process of small losses that costs 2 a year on average.
claimRate: 1
claims: { law: gamma, shape: 2, rate: 1 }
levy: { intensity: 4, index: 0, tempering: 2 }
premium: { loading: 0.25 }
capital: 8
horizon: 3
