# De Finetti's problem: which barrier gives the most dividends before ruin? Ask with --of dividends.
claimRate: 1
claims: { law: exponential, mean: 1 }
premium: 1.5
capital: 2
dividends: { barrier: 4 }
discount: 0.05
