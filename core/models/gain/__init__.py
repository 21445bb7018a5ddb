"""Lifespan gain: Finegold et al., Open Heart 2016;3:e000343, Appendix 1."""
