"""Projecting a trial beyond its end: Yuan et al., Int J Technol Assess Health Care 2020;36(4)."""
