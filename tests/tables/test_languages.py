"""Tables in other languages. The numbers are invented, and each expected value is worked out by hand."""

# ruff: noqa: RUF001, E501

import io

import pandas as pd
import pytest

import samples
import shearcast
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns import names
from shearcast.tables.columns.vocabulary import vocabulary
from shearcast.tables.columns.vocabulary.translation import english
from shearcast.tables.table import read_table

BEAM_IN_OUR_NAMES = {"bw_mm": 200, "d_mm": 400, "a_mm": 1200, "fc_MPa": 40, "As_mm2": 1600}
HEADERS = {
    "id": "试件编号; 試體編號; 試験体名; Nombre de la viga; Corpo de prova; Versuchskörper; Essai n°; Trave; № п/п",
    "bw_mm": "梁宽b/mm; 梁寬(公分); Ancho del alma; Largura da alma; Stegbreite; Largeur de l'âme; в, мм",
    "h_mm": "截面高度; 全せい(mm); Peralte total h (cm); Gesamthöhe; Hoehe h; Высота сечения; Н, мм",
    "d_mm": "有效高度h0/mm; 有効せい; Canto útil d; ALTURA UTIL; statische Höhe; Hauteur utile; Рабочая высота, см",
    "a_mm": "剪跨a(mm); Luz de corte a (mm); Vão de cisalhamento; Portée d'effort tranchant; Пролёт среза; а, мм",
    "a_d": "剪跨比λ; せん断スパン比 M/Qd; Relação a/d; a/d-Verhältnis; Относительный пролет среза c/h0",
    "fc_MPa": "コンクリート圧縮強度σB; Resistencia a la compresión (kg/cm²); Resistência à compressão axial; Zylinderdruckfestigkeit; fс, Н/мм²",
    "fcu_MPa": "立方体抗压强度; 抗压强度 fcu; Würfeldruckfestigkeit; Прочность бетона на сжатие R, кгс/см²",
    "rho_w_pct": "纵筋配筋率; 引張鉄筋比 pt (%); Längsbewehrungsgrad; Процент армирования μ, %",
    "As_mm2": "Área de aço (cm²); Section d'acier (cm²); Armatura tesa As (mm²); Аs, см²",
    "fy_MPa": "主筋降伏強度; Tensión de fluencia; Limite d'élasticité fe (MPa); σт, МПа; Rs, МПа",
    "rho_v_pct": "配箍率ρsv; あばら筋比; Cuantía de armadura de cortante; Querkraftbewehrungsgrad; μsw, %",
    "fyv_MPa": "箍筋屈服强度; fy de los estribos; f_y estribos; Snervamento staffe; Rsw, МПа",
    "s_mm": "Bügelabstand; Buegelabstand; Separación entre estribos; Pas des cadres; Шаг поперечной арматуры",
    "Av_s_mm2_per_m": "Armadura transversal (cm²/m); vorh. asw [cm²/m]",
    "legs": "肢数; N° de ramas; Schnittigkeit; Numero di bracci",
    "Vf_pct": "钢纤维体积率; 繊維混入率; Volume de fibras de aço; Fasergehalt (Vol.-%); % de fibres",
    "V_test_kN": "受剪承载力Vu/kN; Bruchquerkraft; Effort tranchant de rupture (daN); Поперечная сила; Qэксп, тс",
    "bars": "Armadura inferior; Ferri inferiori; Bewehrung unten; 下端筋; 拉力鋼筋; Bars in tension; Btm reinf.",
    "Aps_mm2": "PC鋼材断面積 [mm²]; Área de armadura ativa Ap (cm²); 預力鋼腱面積(cm2)",
    "harmless.names": "Pavimento; Piano; Età (giorni); 樓層; Этаж; Date de coulage; Bauvorhaben; Revisado por; 试验日期",
    "harmless.making": "スランプ (cm); Revenimiento (cm); Classe de agressividade; Осадка конуса, см",
    "harmless.scatter": "CoV of strength (%); 变异系数; Standard deviation (MPa); Desvio padrão (MPa)",
    "w_c": "水灰比; 水セメント比; Relação a/c; Wasserzementwert; В/Ц",
    "harmless.results": "开裂荷载(kN); Schrägrisslast; Charge de rupture; Flecha máxima; Прогиб, мм",
    "outside.axial": "轴压比",
    "outside.corrosion": "锈蚀率(%); Korrosionsgrad",
}
TABLES = {
    "Chinese": """试件编号,截面尺寸b×h/mm,有效高度h0/mm,剪跨比λ,立方体抗压强度fcu/MPa,纵筋配筋率/%,箍筋(mm),极限剪力/kN,备注
L1,200×450,400,3,50,2,φ8@200,196.1,剪切破坏
L2,200×450,400,3,50,2,无,98.07,无腹筋
平均值,,400,3,50,2,,147,""",
    "Japanese": """表-1 試験体
試験体名,幅(mm),有効せい(mm),せん断スパン比,圧縮強度(N/mm²),引張鉄筋比(%),せん断補強筋比(%),最大せん断力(kN),備考
S1,200,400,3,40,2,0.2513,196.1,せん断破壊
S2,200,400,3,40,2,なし,98.07,せん断補強筋なし""",
    "Spanish": """Viga,Base b (cm),Peralte efectivo (cm),Claro de cortante (cm),f'c (kg/cm²),Área de acero (cm²),Estribos,Cortante máximo (t),Observaciones
V1,20,40,120,407.9,16,Ø8 c/20,20,Falla por cortante
V2,20,40,120,407.9,16,Sin estribos,10,Viga sin estribos""",
    "Portuguese": """Viga;Largura (cm);Altura útil (cm);Relação a/d;fc (kN/cm²);Taxa de armadura longitudinal (%);Taxa de estribos (%);Força cortante última (kN);Data do ensaio
V1;20;40;3;4;2;0,2513;196,1;02/03/2019
V2;20;40;3;4;2;0;98,07;03/03/2019""",
    "German": """Versuch;Stegbreite [m];Nutzhöhe [m];Schubschlankheit;Betondruckfestigkeit [MN/m²];Längsbewehrung [cm²];Bügelbewehrung [cm²/m];Bruchquerkraft [kN];Bemerkung
B1;0,2;0,4;3;40;16;5,027;196,1;Schubbruch
B2;0,2;0,4;3;40;16;0;98,07;ohne Bügel
Mittelwert;0,2;0,4;3;40;16;;147;""",
    "French": """Poutre;Largeur de l'âme (mm);Hauteur utile (mm);Élancement a/d;Résistance à la compression (MPa);Section d'acier (cm²);Cadres;Effort tranchant ultime (daN);Remarques
P1;200;400;3;40;16;HA8 @ 200;19610;sans fibres
P2;200;400;3;40;16;aucun;9807;poutre témoin""",
    "Italian": """Trave;Larghezza (mm);Altezza utile (mm);Luce di taglio (mm);Rck (daN/cm²);Armatura tesa (mm²);Diametro staffe (mm);Passo staffe (mm);Taglio ultimo (kN);Copriferro (mm)
T1;200;400;1200;500;1600;8;200;196,1;30
T2;200;400;1200;500;1600;0;0;98,07;30""",
    "Russian": """Марка балки;Ширина, см;Рабочая высота h0, см;Пролет среза а, см;Кубиковая прочность R, МПа;Аs, см²;Хомуты;Qоп, тс;Примечание
Б-1;20;40;120;50;16;Ø8 шаг 200;20;разрушение по наклонной трещине
Б-2;20;40;120;50;16;нет;10;без хомутов""",
}


def terms(header):
    name = names.read(header)
    return [sense.term for sense in name.senses if names.fits(sense.term, name.unit)]


def in_range_of(path):
    done = samples.shearcast("predict", path.name, "--model", "hybrid", cwd=path.parent)
    return pd.read_csv(io.StringIO(done.stdout))["in_range"].tolist()


def predicted(*changes):
    return shearcast.predict(pd.DataFrame([BEAM_IN_OUR_NAMES | change for change in changes]), "hybrid")


@pytest.mark.parametrize(("term", "headers"), HEADERS.items(), ids=HEADERS)
def test_a_header_means_the_same_in_each_language(term, headers):
    assert [header for header in headers.split("; ") if term not in terms(header)] == []


@pytest.mark.parametrize("language", TABLES)
def test_a_whole_table_is_read_with_no_question_or_doubt(tmp_path, language):
    (tmp_path / "beams.csv").write_text(TABLES[language], encoding="utf-8")
    table = read_table(tmp_path / "beams.csv", BEAM)
    assert list(table.messages()) == []
    assert table.caveats.doubts | table.caveats.uncovered == {}
    # Two legs of 8 mm at 200 mm, a cube strength of 50 MPa, and 20 and 10 tonnes.
    expected = [
        BEAM_IN_OUR_NAMES | {"rho_v_pct": 0.2513, "V_test_kN": 196.1},
        BEAM_IN_OUR_NAMES | {"rho_v_pct": 0, "V_test_kN": 98.07},
    ]
    beams = table.values[list(expected[0])].fillna(0).to_dict("records")
    assert beams == [pytest.approx(beam, rel=1e-3) for beam in expected]


def test_another_parts_quantity_or_an_unknown_word_matches_nothing():
    headers = """柱宽; 板厚(mm); 弯起钢筋面积; 配箍特征值; 体积配箍率; 再生骨料取代率; Ancho de columna; Armadura de piel;
    Stützenbreite; Mindestbewehrungsgrad; Verankerungslänge; Longueur d'ancrage; Ширина колонны; Отгибы; R; fc_des;
    Steel ratio ρb; Steel area As,min; Compressive strength fci; Web reinforcement ratio h; Mt (kNm); P axial (kN);
    eta; Fibre zone; Fibre level; Fibre sheet; Curvature; Distance to support (mm); Reaction load; sd (mm); 試件標號"""
    assert {header: terms(header) for header in headers.split(";") if terms(header)} == {}


@pytest.mark.parametrize(
    "header", ["轴心抗压强度fc (MPa)", "Призменная прочность, МПа", "Rb, МПа"], ids=ascii
)
def test_a_prism_strength_is_not_taken_for_a_cylinders(header):
    beam = pd.DataFrame([BEAM_IN_OUR_NAMES]).rename(columns={"fc_MPa": header})
    with pytest.raises(shearcast.InputError, match="needs the column fc_MPa"):
        shearcast.predict(beam, "hybrid")


@pytest.mark.parametrize("header", ["混凝土抗压强度(MPa)", "Прочность бетона на сжатие, МПа"], ids=ascii)
def test_a_strength_that_may_be_a_cubes_is_a_question(header):
    beam = pd.DataFrame([BEAM_IN_OUR_NAMES]).rename(columns={"fc_MPa": header})
    with pytest.raises(shearcast.InputError, match=r"=fc_MPa.*=fcu_MPa"):
        shearcast.predict(beam, "hybrid")


@pytest.mark.parametrize(
    "change",
    [
        {"Observaciones": "con estribos"},
        {"Bemerkung": "Leichtbetonbalken"},
        {"备注": "本试件采用再生骨料"},
        {"備考": "せん断補強筋あり"},
        {"Примечание": "с хомутами"},
        {"Remarques": "pas de 150"},
        {"Rohdichte (kg/m³)": 1700},
        {"Mechanical stirrup ratio": 0.1},
    ],
    ids=ascii,
)
def test_what_bears_on_the_strength_is_never_passed_over(change):
    assert predicted({}, change)["in_range"].tolist() == [True, False]


def test_kinds_of_fibre_are_named_in_any_language():
    kinds = {"端钩型": "hooked", "Endhaken": "hooked", "rectas": "straight", "волнистая": "crimped"}
    text = pd.DataFrame([BEAM_IN_OUR_NAMES | {"Faserart": kind, "Vf (%)": 1} for kind in kinds]).to_csv()
    ours = predicted(*({"fibre_type": kind, "Vf_pct": 1} for kind in kinds.values()))
    theirs = shearcast.predict(pd.read_csv(io.StringIO(text)), "hybrid")
    assert theirs["V_hybrid_kN"].tolist() == ours["V_hybrid_kN"].tolist()


@pytest.mark.parametrize(
    ("footnote", "in_range"), [("† Between the plates", False), ("† Failed in shear", True)]
)
def test_a_marked_footnote_must_be_understood(tmp_path, footnote, in_range):
    text = f"b (mm),d (mm),a (mm)†,fc (MPa),As (mm2)\n200,400,1200,40,1600\n{footnote}"
    (tmp_path / "beams.csv").write_text(text, encoding="utf-8")
    assert in_range_of(tmp_path / "beams.csv") == [in_range]


@pytest.mark.parametrize(
    ("line", "in_range"), [("Alle Balken mit Bügeln", False), ("Geprüft in Halle B", True)]
)
def test_a_sheet_of_prose_is_searched_for_what_the_beams_lack(tmp_path, line, in_range):
    with pd.ExcelWriter(tmp_path / "beams.xlsx") as book:
        pd.DataFrame([BEAM_IN_OUR_NAMES]).to_excel(book, sheet_name="Balken", index=False)
        pd.DataFrame({"Hinweise": [line]}).to_excel(book, sheet_name="Hinweise", index=False)
    assert in_range_of(tmp_path / "beams.xlsx") == [in_range]


@pytest.mark.parametrize("kind", ["beam", "station", "curve"])
def test_no_symbol_is_a_word_of_another_language(kind):
    symbols = [symbol for symbol in vocabulary(kind).symbols if symbol.isascii() and len(symbol) < 6]
    assert [symbol for symbol in symbols if english(symbol) != symbol] == []
