"""Life expectancy from hazard ratios: Kulinskaya et al., Insurance: Mathematics and Economics 2020;93:27-35."""
