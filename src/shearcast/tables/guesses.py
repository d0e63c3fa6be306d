"""How far off an input may be that was not measured."""

SPREADS = {
    "Vf_pct": 0.3,
    "eps_t_loc": 0.4,
    "ag_mm": 0.5,
    "plate_mm": 0.4,
    "fpe_MPa": 0.12,
    "fyv_MPa": 0.2,
    "d_mm": 0.05,
    "a_mm": 0.15,
    "fc_MPa": 0.1,
    "As_mm2": 0.3,
    "Aps_mm2": 0.2,
    "rho_v_pct": 0.7,
    "bf_top_mm": 0.3,
}
"""The deviation of the logarithm. These are judgements, and nothing fits them."""
