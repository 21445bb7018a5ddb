"""Screening strategies: Si et al., Journal of Peking University (Health Sciences) 2018;50(3):443-449."""
