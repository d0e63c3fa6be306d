"""What people list in place of a mix's inputs: batch weights, shares of the binder, and a beam's fibre columns."""

from shearcast.members.fibres import FIBRE_COLUMNS, FIBRE_TYPES
from shearcast.tables.fibre_columns import fibre_columns
from shearcast.tables.schema import Column, StandIn
from shearcast.tables.stand_ins import fibre_stand_ins
from shearcast.tables.stand_ins.filling import Filling, add

CEMENT = "cement_kg_m3"
BINDERS = {"sf": "silica_fume_kg_m3", "fa": "fly_ash_kg_m3", "ggbfs": "slag_kg_m3"}
OTHERS = {"w": "water_kg_m3", "sand": "sand_kg_m3"}
SHAPES = ("straight", "hooked", "twisted", "pe")

STAND_INS = (
    StandIn(Column(CEMENT, 50, 2500), "w_c", alone=False),
    *(StandIn(Column(mass, 0, 3000), f"{part}_c") for part, mass in (BINDERS | OTHERS).items()),
    *(
        StandIn(Column(f"{part}_b", 0, 0.95 if part in BINDERS else 6), f"{part}_c")
        for part in BINDERS | OTHERS
    ),
    StandIn(Column("superplasticiser_kg_m3", 0, 300), "sp_b"),
    StandIn(Column("sp_c", 0, 0.4), "sp_b"),
    *(StandIn(column, "straight_pct") for column in fibre_columns()),
    *fibre_stand_ins.columns(),
)


def _matrix(table: Filling) -> None:
    for part, mass in (BINDERS | OTHERS).items():
        table.fill(f"{part}_c", table[mass] / table[CEMENT], mass, CEMENT)
    cement_share = 1 - sum(table[f"{part}_b"].fillna(0) for part in BINDERS)
    for part in BINDERS:
        table.fill(f"{part}_c", table[f"{part}_b"] / cement_share, f"{part}_b")
    binder = 1 + sum(table[f"{part}_c"].fillna(0) for part in BINDERS)
    for part in OTHERS:
        table.fill(f"{part}_c", table[f"{part}_b"] * binder, f"{part}_b", check=False)
    mass = "superplasticiser_kg_m3"
    table.fill("sp_b", table[mass] / table[CEMENT] / binder, mass, CEMENT, check=False)
    table.fill("sp_b", table["sp_c"] / binder, "sp_c", check=False)


def _fibres(table: Filling) -> None:
    """Fibres listed by type go to their shape's columns; two of one shape are averaged by volume."""
    sources = [name for name in ("Vf_pct", "fibre_kg_m3", "fibre_index", "fibre_factor") if table.has(name)]
    if not sources:
        if not table.has("fibre_type", *(f"{shape}_pct" for shape in SHAPES)):
            note = "fibres assumed absent, since no column gives them"
            add(table.caveats.notes, note, table["w_c"].notna())
        elif not table.has("straight_pct") and table.has(*(f"{shape}_pct" for shape in SHAPES)):
            table.frame["straight_pct"] = 0.0
        table.use(table["fibre_type"] == "none", "fibre_type")
        return
    by_shape = sum(table[f"{shape}_pct"].fillna(0) for shape in SHAPES)
    listed = table["Vf_pct"].fillna(0) + table["Vf_2_pct"].fillna(0)
    differs = (by_shape > 0) & (listed > 0) & ((listed - by_shape).abs() > 0.1 * by_shape)
    table.doubt(sources[0], "does not agree with the amounts by shape, which are used", differs)
    stated = (table["Vf_pct"].notna() | (table["fibre_type"] == "none")) & (by_shape == 0)
    kinds = [table[kind].astype(object).fillna("straight") for kind, *_ in FIBRE_COLUMNS]
    for (name, volume, *dimensions), kind in zip(FIBRE_COLUMNS, kinds, strict=True):
        present = stated & (table[volume] > 0)
        table.use(stated | (by_shape > 0), volume)
        table.use(stated, name)
        table.use(stated & ~present, *dimensions)
        table.assume(name, "straight", present & table[name].isna())
        for unknown in sorted(set(kind[present]) & set(FIBRE_TYPES[1:]) - set(SHAPES)):
            text = f"no model covers {unknown} fibres in a mix"
            add(table.caveats.uncovered, text, present & (kind == unknown))
    for shape in SHAPES:
        pairs = zip(FIBRE_COLUMNS, kinds, strict=True)
        volumes = {fibre: table[fibre[1]].fillna(0) * (kind == shape) for fibre, kind in pairs}
        total = sum(volumes.values())
        table.frame[f"{shape}_pct"] = table[f"{shape}_pct"].mask(stated, total)
        for name, place in ((f"{shape}_l_mm", 2), (f"{shape}_d_mm", 3)) if shape != "pe" else ():
            rows, weighted = stated & ~(table[name] > 0), 0.0
            for fibre, volume in volumes.items():
                size = table[fibre[place]]
                weighted += (size.where(size > 0) * volume).mask(volume == 0, 0.0)
                table.use(rows & (volume > 0), fibre[place])
            table.frame[name] = table[name].mask(rows, weighted / total)


def derive(table: Filling) -> None:
    _matrix(table)
    if not table.has(*(f"{shape}_pct" for shape in SHAPES[:3])):
        fibre_stand_ins.derive(table)
    _fibres(table)
