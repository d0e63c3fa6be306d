# A stage writes metrics.json, figures/, tables/ and runs.json (for MLflow) into its folder under reports/.
# Its dependency in .code/ stands for all the code that its script imports; see docs/pipeline.md.
stages:
  # Notices a change in Shearcast, after which the stages rerun whose own code has changed.
  code:
    cmd: python -m shearcast.dependencies
    deps: [pipelines, src/shearcast]
    outs: [.code]

  # ---------------------------------------------------------------- data
  listed_table:
    foreach: ${ingest.tables}
    do:
      cmd: python pipelines/listed_table.py "${key}"
      deps: [pipelines/listed_table.py, .code/listed_table, "${item.path}"]
      outs: ["data/listed/${key}.sha256"]

  ingest:
    cmd: python pipelines/ingest.py
    deps: [pipelines/ingest.py, .code/ingest, .code/listed_table, data/external, data/listed]
    params: [ingest]
    outs: [data/processed/uhpc.csv, data/processed/uhpc.credit.json, data/processed/rc.csv,
      data/processed/rc.credit.json, data/processed/deep.csv, data/processed/deep.credit.json,
      data/processed/tension.csv, data/processed/tension.credit.json, data/processed/sfrc.csv,
      data/processed/sfrc.credit.json, data/processed/held_out.csv, data/processed/held_out.credit.json,
      data/processed/rc_stirrups.csv, data/processed/rc_stirrups.credit.json,
      data/processed/pc.csv, data/processed/pc.credit.json,
      reports/ingest/tables]
    metrics: [reports/ingest/metrics.json]

  # ---------------------------------------------------------------- learners
  xgboost:
    cmd: python pipelines/train_xgboost.py
    deps: [pipelines/train_xgboost.py, .code/train_xgboost, data/processed/uhpc.csv, data/processed/uhpc.credit.json]
    params: [xgboost, unseen]
    outs: [models/xgboost, models/xgboost_monotone, reports/prestressed/xgboost/tables, reports/prestressed/xgboost/runs.json]
    metrics: [reports/prestressed/xgboost/metrics.json]
    plots: [reports/prestressed/xgboost/figures]

  suite:
    foreach: [rc, deep, sfrc, rc_stirrups, pc]
    do:
      cmd: python pipelines/train_suite.py ${item}
      deps: [pipelines/train_suite.py, .code/train_suite, "data/processed/${item}.csv",
        "data/processed/${item}.credit.json"]
      params: ["${item}", unseen]
      outs: ["models/${item}", "reports/${item}/tables", "reports/${item}/runs.json", "reports/${item}/times.csv"]
      metrics: ["reports/${item}/metrics.json"]
      plots: ["reports/${item}/figures"]

  tension:
    cmd: python pipelines/train_tension.py
    deps: [pipelines/train_tension.py, .code/train_tension, data/processed/tension.csv,
      data/processed/tension.credit.json]
    params: [tension, unseen]
    outs: [models/tension, models/tension_presets, reports/tension/tables, reports/tension/runs.json]
    metrics: [reports/tension/metrics.json]
    plots: [reports/tension/figures]

  tension_variants:
    cmd: python pipelines/tension_variants.py
    deps: [pipelines/tension_variants.py, .code/tension_variants, data/processed/tension.csv,
      data/processed/tension.credit.json, models/tension]
    params: [tension, tension_search, unseen]
    outs: [models/tension_variants, reports/tension/variants/tables, reports/tension/variants/runs.json]
    metrics: [reports/tension/variants/metrics.json]
    plots: [reports/tension/variants/figures]

  nonprestressed:
    cmd: python pipelines/nonprestressed.py
    deps: [pipelines/nonprestressed.py, .code/nonprestressed, data/processed/uhpc.csv,
      data/processed/uhpc.credit.json]
    params: [nonprestressed, unseen]
    outs: [models/nonprestressed, reports/nonprestressed/tables, reports/nonprestressed/runs.json]
    metrics: [reports/nonprestressed/metrics.json]
    plots: [reports/nonprestressed/figures]

  own:
    cmd: python pipelines/own.py
    deps: [pipelines/own.py, .code/own, data/processed/uhpc.csv, data/processed/rc.csv, data/processed/sfrc.csv,
      data/processed/deep.csv, data/processed/rc_stirrups.csv, data/processed/pc.csv, data/processed/uhpc.credit.json,
      data/processed/rc.credit.json, data/processed/sfrc.credit.json, data/processed/deep.credit.json,
      data/processed/rc_stirrups.credit.json, data/processed/pc.credit.json]
    params: [own]
    outs: [models/own, reports/own/tables, reports/own/figures, reports/own/runs.json]
    metrics: [reports/own/metrics.json]

  explain:
    foreach:
      xgboost: {study: prestressed/xgboost, database: uhpc, models: xgboost}
      rc: {study: rc, database: rc, models: rc}
      deep: {study: deep, database: deep, models: deep}
      sfrc: {study: sfrc, database: sfrc, models: sfrc}
      rc_stirrups: {study: rc_stirrups, database: rc_stirrups, models: rc_stirrups}
      pc: {study: pc, database: pc, models: pc}
      tension: {study: tension, database: tension, models: tension_presets}
    do:
      cmd: python pipelines/explain.py ${key} ${item.study}
      deps: [pipelines/explain.py, .code/explain, "data/processed/${item.database}.csv", "models/${item.models}",
        "reports/${item.study}/runs.json"]
      params: [explain]
      outs: ["reports/explain/${key}/tables", "reports/explain/${key}/runs.json"]
      metrics: ["reports/explain/${key}/metrics.json"]
      plots: ["reports/explain/${key}/figures"]

  # ---------------------------------------------------------------- equations
  simulate:
    cmd: python pipelines/simulate.py
    deps: [pipelines/simulate.py, .code/simulate, models/xgboost]
    params: [simulate]
    outs: [data/simulated/beams200.csv]
    metrics: [reports/simulate/metrics.json]

  compare:
    cmd: python pipelines/compare.py
    deps: [pipelines/compare.py, .code/compare, data/processed/uhpc.csv, data/simulated/beams200.csv]
    outs: [reports/prestressed/tables, reports/prestressed/runs.json]
    metrics: [reports/prestressed/metrics.json]
    plots: [reports/prestressed/figures]

  rc_codes:
    cmd: python pipelines/rc_codes.py
    deps: [pipelines/rc_codes.py, .code/rc_codes, data/processed/rc.csv, reports/rc/metrics.json, reports/rc/tables]
    params: [rc_codes]
    outs: [reports/rc/codes/tables, reports/rc/codes/runs.json]
    metrics: [reports/rc/codes/metrics.json]
    plots: [reports/rc/codes/figures]

  other_beams:
    cmd: python pipelines/other_beams.py
    deps: [pipelines/other_beams.py, .code/other_beams, data/processed/sfrc.csv, data/processed/deep.csv,
      data/processed/held_out.csv, reports/sfrc/tables, reports/sfrc/metrics.json, reports/deep/tables,
      reports/deep/metrics.json, data/processed/rc_stirrups.csv, data/processed/pc.csv,
      reports/rc_stirrups/tables, reports/rc_stirrups/metrics.json, reports/pc/tables, reports/pc/metrics.json]
    outs: [reports/other_beams/tables, reports/other_beams/runs.json]
    metrics: [reports/other_beams/metrics.json]
    plots: [reports/other_beams/figures]

  guidelines:
    cmd: python pipelines/guidelines.py
    deps: [pipelines/guidelines.py, .code/guidelines, data/processed/uhpc.csv]
    outs: [reports/guidelines/tables, reports/guidelines/runs.json]
    metrics: [reports/guidelines/metrics.json]
    plots: [reports/guidelines/figures]

  # ---------------------------------------------------------------- finite elements and reliability
  fe:
    cmd: python pipelines/fe_validation.py
    deps: [pipelines/fe_validation.py, .code/fe_validation, data/processed/uhpc.csv]
    params: [fe, designs]
    outs: [reports/fe/tables, reports/fe/runs.json]
    metrics: [reports/fe/metrics.json]
    plots: [reports/fe/figures]

  uncertainty:
    cmd: python pipelines/uncertainty.py
    deps: [pipelines/uncertainty.py, .code/uncertainty, data/processed/uhpc.csv, reports/fe/tables]
    params: [uncertainty]
    outs: [reports/reliability/uncertainty/tables, reports/reliability/uncertainty/runs.json]
    metrics: [reports/reliability/uncertainty/metrics.json]
    plots: [reports/reliability/uncertainty/figures]

  reliability:
    cmd: python pipelines/reliability.py
    deps: [pipelines/reliability.py, .code/reliability, reports/reliability/uncertainty/metrics.json]
    params: [reliability]
    outs: [reports/reliability/beta.csv, reports/reliability/tables, reports/reliability/runs.json]
    metrics: [reports/reliability/metrics.json]
    plots: [reports/reliability/figures]

  calibration:
    cmd: python pipelines/calibration.py
    deps: [pipelines/calibration.py, .code/calibration, data/designs.csv, data/processed/uhpc.csv,
      data/processed/rc.csv, data/processed/sfrc.csv, data/processed/deep.csv,
      data/processed/rc_stirrups.csv, data/processed/pc.csv,
      models/xgboost, reports/prestressed/xgboost/tables, reports/fe/tables, models/hybrid,
      reports/hybrid/tables]
    params: [calibration, reliability]
    outs: [reports/reliability/calibration/tables, reports/reliability/calibration/runs.json]
    metrics: [reports/reliability/calibration/metrics.json]
    plots: [reports/reliability/calibration/figures]

  # ---------------------------------------------------------------- the recommended model
  composite:
    cmd: python pipelines/composite.py
    deps: [pipelines/composite.py, .code/composite, data/processed/tension.csv, data/processed/tension.credit.json,
      reports/tension/tables, reports/tension/metrics.json]
    params: [tension.seed, tension.test_share, hybrid, unseen]
    outs: [models/tension_composite, reports/hybrid/tension/tables, reports/hybrid/tension/runs.json]
    metrics: [reports/hybrid/tension/metrics.json]
    plots: [reports/hybrid/tension/figures]

  surrogate:
    cmd: python pipelines/surrogate.py
    deps: [pipelines/surrogate.py, .code/surrogate]
    params: [surrogate, designs]
    outs: [models/surrogate, reports/hybrid/surrogate/tables, reports/hybrid/surrogate/runs.json]
    metrics: [reports/hybrid/surrogate/metrics.json]
    plots: [reports/hybrid/surrogate/figures]

  hybrid:
    cmd: python pipelines/train_hybrid.py
    deps: [pipelines/train_hybrid.py, .code/train_hybrid, data/processed/uhpc.csv, data/processed/uhpc.credit.json,
      data/processed/rc.csv, data/processed/rc.credit.json, models/surrogate, reports/fe/tables,
      reports/prestressed/xgboost/tables, reports/prestressed/xgboost/metrics.json, reports/rc/tables,
      reports/rc/metrics.json, data/processed/sfrc.csv,
      data/processed/sfrc.credit.json, reports/sfrc/tables, reports/sfrc/metrics.json, data/processed/deep.csv,
      data/processed/deep.credit.json, reports/deep/tables, reports/deep/metrics.json, data/processed/held_out.csv,
      data/processed/held_out.credit.json,
      data/processed/rc_stirrups.csv, data/processed/pc.csv,
      data/processed/rc_stirrups.credit.json, data/processed/pc.credit.json,
      reports/rc_stirrups/tables, reports/rc_stirrups/metrics.json, reports/pc/tables, reports/pc/metrics.json]
    params: [hybrid, unseen]
    outs: [models/hybrid, reports/hybrid/tables, reports/hybrid/runs.json]
    metrics: [reports/hybrid/metrics.json]
    plots: [reports/hybrid/figures]

  girder_size:
    cmd: python pipelines/girder_size.py
    deps: [pipelines/girder_size.py, .code/girder_size, data/simulated/beams200.csv, models/xgboost, models/hybrid]
    outs: [reports/hybrid/girders/tables, reports/hybrid/girders/runs.json]
    metrics: [reports/hybrid/girders/metrics.json]
    plots: [reports/hybrid/girders/figures]

  next_tests:
    cmd: python pipelines/next_tests.py
    deps: [pipelines/next_tests.py, .code/next_tests, models/hybrid]
    params: [next_tests, designs]
    outs: [reports/hybrid/next_tests/tables]
    metrics: [reports/hybrid/next_tests/metrics.json]

  # ---------------------------------------------------------------- results
  added:
    cmd: python pipelines/added.py
    deps: [pipelines/added.py, .code/added, data/processed/uhpc.csv, data/processed/rc.csv, data/processed/deep.csv,
      data/processed/sfrc.csv, reports/sfrc/tables,
      data/processed/tension.csv, reports/prestressed/xgboost/tables, reports/rc/tables, reports/deep/tables,
      reports/tension/tables, reports/hybrid/tables, reports/hybrid/tension/tables,
      data/processed/rc_stirrups.csv, reports/rc_stirrups/tables, data/processed/pc.csv, reports/pc/tables]
    params: [ingest]
    outs: [reports/added/tables, reports/added/figures, reports/added/metrics.json]

  track:
    cmd: python pipelines/track.py
    deps: [pipelines/track.py, .code/track, models, reports/prestressed, reports/nonprestressed, reports/guidelines,
      reports/rc, reports/deep, reports/sfrc, reports/other_beams, reports/tension, reports/explain, reports/hybrid,
      reports/reliability, reports/fe, reports/rc_stirrups, reports/pc, reports/own]
    outs:
      - mlflow.db: {cache: false, persist: true}
      - mlartifacts: {cache: false, persist: true}

  report:
    cmd: python pipelines/report.py
    deps: [pipelines/report.py, .code/report, reports/ingest, reports/added, reports/prestressed,
      reports/nonprestressed, reports/guidelines, reports/rc, reports/deep, reports/tension, reports/explain,
      reports/sfrc, reports/other_beams, reports/hybrid, reports/reliability, reports/fe, reports/rc_stirrups, reports/pc,
      reports/own]
    outs: [reports/index.html]
