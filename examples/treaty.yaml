# A heavy tail under an excess-of-loss treaty. Reinsurance is dearer than the insurer's own loading.
claimRate: 1
claims: { law: pareto, shape: 2.5, scale: 1.5 }
premium: 1.25
capital: 20
reinsurance: { retention: 8, loading: 0.5 }
