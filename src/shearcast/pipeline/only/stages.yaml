# A stage writes metrics.json, figures/, tables/ and runs.json (for MLflow) into its folder under reports/.
stages:
  # Takes a moment on every run. It notes the digests of Shearcast and of your tables, and where MLflow's runs go.
  code:
    cmd: shearcast stage code
    always_changed: true
    outs: [.code/package, .code/tables, .code/tracking]

  train:
    foreach: ${train}
    do:
      cmd: shearcast stage train@${key}
      deps: [.code/package, .code/tables]
      params: ["train.${key}", ingest]
      outs: ["models/${key}", "data/processed/train/${key}.csv", "reports/train/${key}/paper",
        "reports/train/${key}/tables", "reports/train/${key}/runs.json", "reports/train/${key}/metrics.json"]
      metrics: ["reports/train/${key}/headlines"]
      plots: ["reports/train/${key}/figures"]

  train_rivals:
    cmd: shearcast stage train_rivals
    deps: [.code/package, data/processed, models]
    params: [train]
    outs: [reports/train/tables, reports/train/runs.json, reports/train/metrics.json]

  track:
    cmd: shearcast stage track
    deps: [.code/package, .code/tracking, models, reports/train]
    outs: [reports/tracked.json]

  report:
    cmd: shearcast stage report
    deps: [.code/package, reports/train]
    outs: [reports/index.html, reports/scores.csv]
