"""393 slender RC beams without stirrups, from Sarkhosh's thesis."""

from pathlib import Path

import pandas as pd

from shearcast.databases.programmes import by_section
from shearcast.databases.source import BUILTIN, Source, add_words, read_builtin

CREDIT = (
    "Sarkhosh 2014 (TU Delft thesis, Appendix D), from the ACI-DAfStb database (Reineck et al. 2013) and "
    "his own tests; figures as listed by github.com/1618Andela/FracHinge"
)


def load(path: Path) -> pd.DataFrame:
    rows = read_builtin(path).rename(columns={"Vu_kN": "V_test_kN"})
    rows["id"] = "S" + rows["nr"].astype(str)
    rows["programme"] = by_section(rows)
    # The thesis lists test/EC2 as well, which checks each row's other figures.
    bw, d = rows["bw_mm"], rows["d_mm"]
    ec2 = (
        0.163
        * (1 + (200 / d) ** 0.5)
        * (100 * rows["As_mm2"] / (bw * d) * rows["fc_MPa"]) ** (1 / 3)
        * bw
        * d
    )
    doubtful = (1000 * rows["V_test_kN"] / ec2 / rows["test_over_ec2"] - 1).abs() > 0.005
    rows["assumed"] = add_words(pd.Series("programme", rows.index), doubtful, "As_mm2")
    rows["note"] = doubtful.map({True: "As_mm2 is in doubt: it does not give the thesis's own test/EC2"})
    return rows.assign(reference="Sarkhosh 2014")


SOURCE = Source("sarkhosh2014", "rc", CREDIT, BUILTIN / "sarkhosh2014.csv", load)
