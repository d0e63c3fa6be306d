ingest:
  # Your own tests; docs/data.md has the columns. For example:
  #   tables:
  #     my_lab: {path: my_lab/beams.xlsx, database: uhpc, replace: false, credit: "Our 2026 series"}
  # database is uhpc, rc, deep or tension. replace: true leaves out that database's built-in and fetched rows.
  tables: {}

# The second score of every learner: repeated folds that keep each programme whole.
unseen:
  folds: 5
  repeats: 3
  seed: 0

xgboost:
  seed: 0
  test_share: 0.3
  folds: 10
  trials: 20
  other_splits: 100 # more random splits, to show how little one of them says

rc:
  seed: 0
  test_share: 0.2
  folds: 5
  learners: all # or a list such as [linear, gpr_exponential]

deep:
  seed: 0
  test_share: 0.2
  folds: 5
  learners: all

tension:
  seed: 0
  test_share: 0.2
  presets: # neurons in the two hidden layers; the best on left-out training programmes is served
    diab2024: [25, 25]
    diab2025: [100, 120]
  training:
    learning_rate: 0.005
    min_epochs: 25 # an untrained network predicts the mean, which few programmes can make look best
    max_epochs: 600
    patience: 60
    folds: 3 # of the training programmes, for early stopping

tension_search:
  trials: 16
  width: [5, 128]
  epochs: [10, 400]

nonprestressed:
  seed: 0
  test_share: 0.3
  bootstrap: 500

rc_codes: # for the interaction diagram alone
  specimen: null # an id; null takes the beam of median strength
  fy_MPa: 500 # if the beam has none

explain:
  seed: 0
  rows: 120
  background: 25

simulate:
  seed: 0
  count: 200
  fpe_MPa: 1116 # 0.6 of the strands' strength; the paper gives none
  ranges: # Ross et al. 2024
    h_mm: [300, 900]
    Act_mm2: [30000, 152000]
    bw_mm: [50, 150]
    a_d: [1, 4]
    fc_MPa: [104, 212]
    Aps_mm2: [192, 6480]
    rho_s_pct: [0, 0.6]
    transition_mm: [18, 135]
    fibre_index_pct: [21.4, 381.9]
