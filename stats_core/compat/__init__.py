"""Other packages' calls, so that a script can switch by changing its import."""

from .stikpet import (
    es_hodges_lehmann_is,
    me_hodges_lehmann_is,
    ph_conover_iman,
    ts_ham_owa,
    ts_kruskal_wallis,
)

__all__ = [
    "es_hodges_lehmann_is",
    "me_hodges_lehmann_is",
    "ph_conover_iman",
    "ts_ham_owa",
    "ts_kruskal_wallis",
]
