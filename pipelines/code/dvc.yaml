# Written by update.py. Each stage digests the code that one script of pipelines/ can use.
stages:
  added:
    wdir: ../..
    cmd: python pipelines/code/update.py added
    outs: [.code/added]
    deps: [
      src/shearcast/dependencies.py, pipelines/added.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/trial.py, src/shearcast/parallel.py,
      src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/report/figures.py, src/shearcast/report/points.py, src/shearcast/report/saving.py,
      src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py, src/shearcast/studies/data/added.py,
      src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/builtin, src/shearcast/tables/columns, src/shearcast/tables/databases/programmes.py, src/shearcast/tables/databases/provenance.py,
      src/shearcast/tables/databases/registry.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/databases/source.py,
      src/shearcast/tables/databases/sources/cuenca.py, src/shearcast/tables/databases/sources/haghbin.py, src/shearcast/tables/databases/sources/hosseini.py,
      src/shearcast/tables/databases/sources/malik.py, src/shearcast/tables/databases/sources/megahed.py, src/shearcast/tables/databases/sources/sarkhosh.py,
      src/shearcast/tables/databases/sources/tension_tests.py, src/shearcast/tables/databases/sources/uhpc_papers.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  calibration:
    wdir: ../..
    cmd: python pipelines/code/update.py calibration
    outs: [.code/calibration]
    deps: [
      src/shearcast/dependencies.py, pipelines/calibration.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py,
      src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py,
      src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/table.py, src/shearcast/learn/hybrid/unified.py,
      src/shearcast/learn/learners/boosted.py, src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/learners/monotone.py, src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/scoring/trial.py, src/shearcast/learn/storage,
      src/shearcast/learn/tension/composite.py, src/shearcast/learn/tension/network.py, src/shearcast/parallel.py, src/shearcast/params.py,
      src/shearcast/prediction/analyses.py, src/shearcast/prediction/beam_mixes.py, src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py,
      src/shearcast/prediction/design.py, src/shearcast/prediction/earlier.py, src/shearcast/prediction/mixes.py, src/shearcast/prediction/recommended.py,
      src/shearcast/prediction/results.py, src/shearcast/prediction/trained.py, src/shearcast/prediction/unified.py, src/shearcast/progress.py,
      src/shearcast/reliability, src/shearcast/report/points.py, src/shearcast/report/reliability_figures.py, src/shearcast/report/saving.py,
      src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py,
      src/shearcast/studies/outputs.py, src/shearcast/studies/reliability/calibration.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py, src/shearcast/tables/mixes.py,
      src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py,
      src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  compare:
    wdir: ../..
    cmd: python pipelines/code/update.py compare
    outs: [.code/compare]
    deps: [
      src/shearcast/dependencies.py, pipelines/compare.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/parallel.py,
      src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/report/figures.py, src/shearcast/report/points.py, src/shearcast/report/saving.py,
      src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py,
      src/shearcast/studies/prestressed/compare.py, src/shearcast/studies/records.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  composite:
    wdir: ../..
    cmd: python pipelines/code/update.py composite
    outs: [.code/composite]
    deps: [
      src/shearcast/dependencies.py, pipelines/composite.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/handover/faults.py, src/shearcast/handover/standalone.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py, src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py,
      src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py, src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/table.py,
      src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/boosted.py,
      src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/learners/monotone.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py,
      src/shearcast/learn/tension/network.py, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/prediction/analyses.py,
      src/shearcast/prediction/beam_mixes.py, src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py, src/shearcast/prediction/design.py,
      src/shearcast/prediction/earlier.py, src/shearcast/prediction/mixes.py, src/shearcast/prediction/recommended.py, src/shearcast/prediction/results.py,
      src/shearcast/prediction/trained.py, src/shearcast/prediction/unified.py, src/shearcast/progress.py, src/shearcast/report/figures.py,
      src/shearcast/report/points.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py,
      src/shearcast/stage.py, src/shearcast/studies/data/databases.py, src/shearcast/studies/hybrid/composite.py, src/shearcast/studies/outputs.py,
      src/shearcast/studies/records.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/columns,
      src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py, src/shearcast/tables/files,
      src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py,
      src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py,
      src/shearcast/tables/units.py, src/shearcast/traceable.py]
  explain:
    wdir: ../..
    cmd: python pipelines/code/update.py explain
    outs: [.code/explain]
    deps: [
      src/shearcast/dependencies.py, pipelines/explain.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes/aci544.py,
      src/shearcast/equations/codes/ec2_2023.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete/bermudez_hung.py,
      src/shearcast/equations/parts/chord.py, src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py,
      src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py,
      src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py,
      src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py,
      src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/boosted.py,
      src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/learners/monotone.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/explain.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py, src/shearcast/learn/tension/network.py,
      src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/report/points.py, src/shearcast/report/saving.py,
      src/shearcast/report/shap_figures.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py,
      src/shearcast/studies/data/databases.py, src/shearcast/studies/explain.py, src/shearcast/studies/outputs.py, src/shearcast/tables/beam_schema.py,
      src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py,
      src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py,
      src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py,
      src/shearcast/tables/units.py, src/shearcast/traceable.py]
  fe_validation:
    wdir: ../..
    cmd: python pipelines/code/update.py fe_validation
    outs: [.code/fe_validation]
    deps: [
      src/shearcast/dependencies.py, pipelines/fe_validation.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete/bermudez_hung.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/room.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py,
      src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/fe/panel.py, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py,
      src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/scoring/evaluate.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/parallel.py, src/shearcast/params.py,
      src/shearcast/progress.py, src/shearcast/report/fe_figures.py, src/shearcast/report/figures.py, src/shearcast/report/fonts.py,
      src/shearcast/report/points.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py,
      src/shearcast/simulate/designs.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py, src/shearcast/studies/fe,
      src/shearcast/studies/outputs.py, src/shearcast/studies/records.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/builtin, src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py,
      src/shearcast/tables/databases/source.py, src/shearcast/tables/databases/sources/published.py, src/shearcast/tables/databases/sources/uhpc_papers.py,
      src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py,
      src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py]
  girder_size:
    wdir: ../..
    cmd: python pipelines/code/update.py girder_size
    outs: [.code/girder_size]
    deps: [
      src/shearcast/dependencies.py, pipelines/girder_size.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py,
      src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py,
      src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/table.py, src/shearcast/learn/hybrid/unified.py,
      src/shearcast/learn/learners/boosted.py, src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/learners/monotone.py, src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py,
      src/shearcast/learn/tension/network.py, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/prediction/analyses.py,
      src/shearcast/prediction/beam_mixes.py, src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py, src/shearcast/prediction/design.py,
      src/shearcast/prediction/earlier.py, src/shearcast/prediction/mixes.py, src/shearcast/prediction/recommended.py, src/shearcast/prediction/results.py,
      src/shearcast/prediction/trained.py, src/shearcast/prediction/unified.py, src/shearcast/progress.py, src/shearcast/report/figures.py,
      src/shearcast/report/points.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py,
      src/shearcast/stage.py, src/shearcast/studies/hybrid/girder_size.py, src/shearcast/studies/outputs.py, src/shearcast/tables/beam_schema.py,
      src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py,
      src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py,
      src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  guidelines:
    wdir: ../..
    cmd: python pipelines/code/update.py guidelines
    outs: [.code/guidelines]
    deps: [
      src/shearcast/dependencies.py, pipelines/guidelines.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/parallel.py,
      src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/report/figures.py, src/shearcast/report/points.py, src/shearcast/report/saving.py,
      src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py,
      src/shearcast/studies/records.py, src/shearcast/studies/reliability/guidelines.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  head_start:
    wdir: ../..
    cmd: python pipelines/code/update.py head_start
    outs: [.code/head_start]
    deps: [
      src/shearcast/dependencies.py, pipelines/head_start.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py,
      src/shearcast/equations/parts/room.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/scope.py, src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws,
      src/shearcast/fe/mesh.py, src/shearcast/fe/model.py, src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/params.py,
      src/shearcast/progress.py, src/shearcast/simulate/campaign.py, src/shearcast/simulate/designs.py, src/shearcast/simulate/head_start.py,
      src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files/formats.py, src/shearcast/tables/files/layout.py, src/shearcast/tables/files/limits.py, src/shearcast/tables/files/ods.py,
      src/shearcast/tables/files/page.py, src/shearcast/tables/files/reader.py, src/shearcast/tables/files/workbook.py, src/shearcast/tables/files/xls.py,
      src/shearcast/tables/files/xlsx.py, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py,
      src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py]
  ingest:
    wdir: ../..
    cmd: python pipelines/code/update.py ingest
    outs: [.code/ingest]
    deps: [
      src/shearcast/dependencies.py, pipelines/ingest.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/equation.py,
      src/shearcast/equations/fibre_concrete/bermudez_hung.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/report/points.py,
      src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/studies/data/databases.py,
      src/shearcast/studies/data/ingest.py, src/shearcast/studies/outputs.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/builtin, src/shearcast/tables/columns, src/shearcast/tables/databases/assemble.py, src/shearcast/tables/databases/duplicates.py,
      src/shearcast/tables/databases/fetch.py, src/shearcast/tables/databases/listed.py, src/shearcast/tables/databases/programmes.py,
      src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/registry.py, src/shearcast/tables/databases/routing.py,
      src/shearcast/tables/databases/same_tests.py, src/shearcast/tables/databases/source.py, src/shearcast/tables/databases/sources/cuenca.py,
      src/shearcast/tables/databases/sources/haghbin.py, src/shearcast/tables/databases/sources/hosseini.py, src/shearcast/tables/databases/sources/malik.py,
      src/shearcast/tables/databases/sources/megahed.py, src/shearcast/tables/databases/sources/sarkhosh.py,
      src/shearcast/tables/databases/sources/tension_tests.py, src/shearcast/tables/databases/sources/uhpc_papers.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py]
  listed_table:
    wdir: ../..
    cmd: python pipelines/code/update.py listed_table
    outs: [.code/listed_table]
    deps: [
      src/shearcast/dependencies.py, pipelines/listed_table.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/params.py,
      src/shearcast/studies/data/listed.py]
  next_tests:
    wdir: ../..
    cmd: python pipelines/code/update.py next_tests
    outs: [.code/next_tests]
    deps: [
      src/shearcast/dependencies.py, pipelines/next_tests.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py,
      src/shearcast/equations/codes/aci544.py, src/shearcast/equations/codes/ec2_2023.py, src/shearcast/equations/equation.py,
      src/shearcast/equations/fibre_concrete/bermudez_hung.py, src/shearcast/equations/parts/chord.py, src/shearcast/equations/parts/critical_crack.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/flexure.py,
      src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/room.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/truss.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/hybrid/inputs.py, src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py,
      src/shearcast/learn/hybrid/next_tests.py, src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/surrogate.py,
      src/shearcast/learn/hybrid/table.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/boosted.py,
      src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/learners/monotone.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/intervals.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage,
      src/shearcast/learn/tension/composite.py, src/shearcast/learn/tension/network.py, src/shearcast/parallel.py, src/shearcast/params.py,
      src/shearcast/progress.py, src/shearcast/report/points.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py,
      src/shearcast/simulate/designs.py, src/shearcast/stage.py, src/shearcast/studies/hybrid/next_tests.py, src/shearcast/studies/outputs.py,
      src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py,
      src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py,
      src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py,
      src/shearcast/tables/units.py, src/shearcast/traceable.py]
  nonprestressed:
    wdir: ../..
    cmd: python pipelines/code/update.py nonprestressed
    outs: [.code/nonprestressed]
    deps: [
      src/shearcast/dependencies.py, pipelines/nonprestressed.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py,
      src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py,
      src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/baselines.py,
      src/shearcast/learn/learners/boosted.py, src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/learners/monotone.py, src/shearcast/learn/learners/nonprestressed.py, src/shearcast/learn/learners/recalibration.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py,
      src/shearcast/learn/tension/network.py, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/progress.py,
      src/shearcast/report/correlations.py, src/shearcast/report/figures.py, src/shearcast/report/points.py, src/shearcast/report/saving.py,
      src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py,
      src/shearcast/studies/nonprestressed, src/shearcast/studies/outputs.py, src/shearcast/studies/records.py, src/shearcast/tables/beam_schema.py,
      src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/databases/filters.py, src/shearcast/tables/databases/provenance.py,
      src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/guesses.py,
      src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  other_beams:
    wdir: ../..
    cmd: python pipelines/code/update.py other_beams
    outs: [.code/other_beams]
    deps: [
      src/shearcast/dependencies.py, pipelines/other_beams.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py,
      src/shearcast/learn/scoring/trial.py, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/report/figures.py,
      src/shearcast/report/points.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py,
      src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py, src/shearcast/studies/rc/other_beams.py, src/shearcast/studies/records.py,
      src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/builtin, src/shearcast/tables/columns,
      src/shearcast/tables/databases/programmes.py, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/registry.py,
      src/shearcast/tables/databases/routing.py, src/shearcast/tables/databases/source.py, src/shearcast/tables/databases/sources/cuenca.py,
      src/shearcast/tables/databases/sources/haghbin.py, src/shearcast/tables/databases/sources/hosseini.py, src/shearcast/tables/databases/sources/malik.py,
      src/shearcast/tables/databases/sources/megahed.py, src/shearcast/tables/databases/sources/sarkhosh.py,
      src/shearcast/tables/databases/sources/tension_tests.py, src/shearcast/tables/databases/sources/uhpc_papers.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  rc_codes:
    wdir: ../..
    cmd: python pipelines/code/update.py rc_codes
    outs: [.code/rc_codes]
    deps: [
      src/shearcast/dependencies.py, pipelines/rc_codes.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/parallel.py,
      src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/report/correlations.py, src/shearcast/report/figures.py, src/shearcast/report/points.py,
      src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py,
      src/shearcast/studies/outputs.py, src/shearcast/studies/rc/codes.py, src/shearcast/studies/records.py, src/shearcast/tables/beam_schema.py,
      src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py,
      src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py,
      src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  reliability:
    wdir: ../..
    cmd: python pipelines/code/update.py reliability
    outs: [.code/reliability]
    deps: [
      src/shearcast/dependencies.py, pipelines/reliability.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/parallel.py,
      src/shearcast/params.py, src/shearcast/progress.py, src/shearcast/reliability/factors.py, src/shearcast/reliability/limit_state.py,
      src/shearcast/reliability/methods.py, src/shearcast/report/points.py, src/shearcast/report/published.py, src/shearcast/report/published.yaml,
      src/shearcast/report/reliability_figures.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py,
      src/shearcast/studies/outputs.py, src/shearcast/studies/reliability/indices.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/fibres.py, src/shearcast/tables/files,
      src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins,
      src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  report:
    wdir: ../..
    cmd: python pipelines/code/update.py report
    outs: [.code/report]
    deps: [
      src/shearcast/dependencies.py, pipelines/report.py, src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/report/findings.py,
      src/shearcast/report/page.py, src/shearcast/report/points.py, src/shearcast/report/published.py, src/shearcast/report/published.yaml,
      src/shearcast/report/templates]
  simulate:
    wdir: ../..
    cmd: python pipelines/code/update.py simulate
    outs: [.code/simulate]
    deps: [
      src/shearcast/dependencies.py, pipelines/simulate.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py,
      src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py,
      src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/table.py, src/shearcast/learn/hybrid/unified.py,
      src/shearcast/learn/learners/boosted.py, src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/learners/monotone.py, src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py, src/shearcast/learn/tension/network.py,
      src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/prediction/analyses.py, src/shearcast/prediction/beam_mixes.py,
      src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py, src/shearcast/prediction/design.py, src/shearcast/prediction/earlier.py,
      src/shearcast/prediction/mixes.py, src/shearcast/prediction/recommended.py, src/shearcast/prediction/results.py, src/shearcast/prediction/trained.py,
      src/shearcast/prediction/unified.py, src/shearcast/progress.py, src/shearcast/report/points.py, src/shearcast/report/saving.py,
      src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py, src/shearcast/simulate/girders.py, src/shearcast/stage.py,
      src/shearcast/studies/outputs.py, src/shearcast/studies/prestressed/simulate.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py, src/shearcast/tables/mixes.py,
      src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py,
      src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  surrogate:
    wdir: ../..
    cmd: python pipelines/code/update.py surrogate
    outs: [.code/surrogate]
    deps: [
      src/shearcast/dependencies.py, pipelines/surrogate.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py,
      src/shearcast/equations/codes/aci544.py, src/shearcast/equations/codes/ec2_2023.py, src/shearcast/equations/equation.py,
      src/shearcast/equations/fibre_concrete/bermudez_hung.py, src/shearcast/equations/parts, src/shearcast/equations/scope.py,
      src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws,
      src/shearcast/fe/mesh.py, src/shearcast/fe/model.py, src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/hybrid/inputs.py, src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py,
      src/shearcast/learn/hybrid/scope.py, src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/surrogate_training.py,
      src/shearcast/learn/hybrid/table.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/boosted.py,
      src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/learners/monotone.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/intervals.py, src/shearcast/learn/scoring/metrics.py,
      src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py, src/shearcast/learn/tension/network.py,
      src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/prediction/recommended.py, src/shearcast/prediction/unified.py,
      src/shearcast/progress.py, src/shearcast/report/figures.py, src/shearcast/report/points.py, src/shearcast/report/saving.py, src/shearcast/report/style.py,
      src/shearcast/runs.py, src/shearcast/simulate/campaign.py, src/shearcast/simulate/designs.py, src/shearcast/stage.py,
      src/shearcast/studies/hybrid/surrogate.py, src/shearcast/studies/outputs.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py,
      src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  tension_variants:
    wdir: ../..
    cmd: python pipelines/code/update.py tension_variants
    outs: [.code/tension_variants]
    deps: [
      src/shearcast/dependencies.py, pipelines/tension_variants.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/handover/faults.py, src/shearcast/handover/standalone.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py, src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py,
      src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py, src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/table.py,
      src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/boosted.py,
      src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/learners/monotone.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/scoring/trial.py, src/shearcast/learn/storage,
      src/shearcast/learn/tension, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/prediction/__init__.py,
      src/shearcast/prediction/analyses.py, src/shearcast/prediction/beam_mixes.py, src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py,
      src/shearcast/prediction/design.py, src/shearcast/prediction/earlier.py, src/shearcast/prediction/evaluation.py, src/shearcast/prediction/mixes.py,
      src/shearcast/prediction/recommended.py, src/shearcast/prediction/results.py, src/shearcast/prediction/trained.py, src/shearcast/prediction/unified.py,
      src/shearcast/progress.py, src/shearcast/report/correlations.py, src/shearcast/report/figures.py, src/shearcast/report/points.py,
      src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py, src/shearcast/stage.py,
      src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py, src/shearcast/studies/records.py, src/shearcast/studies/tension,
      src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/builtin, src/shearcast/tables/columns,
      src/shearcast/tables/databases/assemble.py, src/shearcast/tables/databases/duplicates.py, src/shearcast/tables/databases/listed.py,
      src/shearcast/tables/databases/programmes.py, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/registry.py,
      src/shearcast/tables/databases/routing.py, src/shearcast/tables/databases/same_tests.py, src/shearcast/tables/databases/source.py,
      src/shearcast/tables/databases/sources/cuenca.py, src/shearcast/tables/databases/sources/haghbin.py, src/shearcast/tables/databases/sources/hosseini.py,
      src/shearcast/tables/databases/sources/malik.py, src/shearcast/tables/databases/sources/megahed.py, src/shearcast/tables/databases/sources/sarkhosh.py,
      src/shearcast/tables/databases/sources/tension_tests.py, src/shearcast/tables/databases/sources/uhpc_papers.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py, src/shearcast/tables/mixes.py,
      src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py,
      src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  track:
    wdir: ../..
    cmd: python pipelines/code/update.py track
    outs: [.code/track]
    deps: [
      src/shearcast/dependencies.py, pipelines/track.py, src/shearcast/__init__.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py,
      src/shearcast/equations/codes, src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete,
      src/shearcast/equations/parts/chord.py, src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py,
      src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py,
      src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py,
      src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py,
      src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py, src/shearcast/fe/numerics, src/shearcast/files.py,
      src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py, src/shearcast/learn/hybrid/mechanics.py,
      src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py, src/shearcast/learn/hybrid/surrogate.py,
      src/shearcast/learn/hybrid/table.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/boosted.py,
      src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/learners/monotone.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/intervals.py, src/shearcast/learn/scoring/metrics.py,
      src/shearcast/learn/scoring/splits.py, src/shearcast/learn/scoring/trial.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py,
      src/shearcast/learn/tension/network.py, src/shearcast/old_names.py, src/shearcast/params.py, src/shearcast/prediction/__init__.py,
      src/shearcast/prediction/analyses.py, src/shearcast/prediction/beam_mixes.py, src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py,
      src/shearcast/prediction/design.py, src/shearcast/prediction/earlier.py, src/shearcast/prediction/evaluation.py, src/shearcast/prediction/mixes.py,
      src/shearcast/prediction/recommended.py, src/shearcast/prediction/results.py, src/shearcast/prediction/trained.py, src/shearcast/prediction/unified.py,
      src/shearcast/progress.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py, src/shearcast/study_folder.py, src/shearcast/study_tables.py,
      src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/builtin, src/shearcast/tables/columns,
      src/shearcast/tables/databases/assemble.py, src/shearcast/tables/databases/duplicates.py, src/shearcast/tables/databases/listed.py,
      src/shearcast/tables/databases/programmes.py, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/registry.py,
      src/shearcast/tables/databases/routing.py, src/shearcast/tables/databases/same_tests.py, src/shearcast/tables/databases/source.py,
      src/shearcast/tables/databases/sources/cuenca.py, src/shearcast/tables/databases/sources/haghbin.py, src/shearcast/tables/databases/sources/hosseini.py,
      src/shearcast/tables/databases/sources/malik.py, src/shearcast/tables/databases/sources/megahed.py, src/shearcast/tables/databases/sources/sarkhosh.py,
      src/shearcast/tables/databases/sources/tension_tests.py, src/shearcast/tables/databases/sources/uhpc_papers.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files/formats.py, src/shearcast/tables/files/layout.py, src/shearcast/tables/files/limits.py, src/shearcast/tables/files/ods.py,
      src/shearcast/tables/files/page.py, src/shearcast/tables/files/reader.py, src/shearcast/tables/files/workbook.py, src/shearcast/tables/files/xls.py,
      src/shearcast/tables/files/xlsx.py, src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py, src/shearcast/tables/mixes.py,
      src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py,
      src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py, src/shearcast/tracking/__init__.py,
      src/shearcast/tracking/log.py, src/shearcast/tracking/models.py, src/shearcast/tracking/views.py]
  train_hybrid:
    wdir: ../..
    cmd: python pipelines/code/update.py train_hybrid
    outs: [.code/train_hybrid]
    deps: [
      src/shearcast/dependencies.py, pipelines/train_hybrid.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/handover/faults.py, src/shearcast/handover/standalone.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/hybrid/fitting.py, src/shearcast/learn/hybrid/inputs.py, src/shearcast/learn/hybrid/mechanics.py,
      src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py, src/shearcast/learn/hybrid/surrogate.py,
      src/shearcast/learn/hybrid/table.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/baselines.py,
      src/shearcast/learn/learners/boosted.py, src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/learners/monotone.py, src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/evaluate.py,
      src/shearcast/learn/scoring/intervals.py, src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py,
      src/shearcast/learn/scoring/trial.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py, src/shearcast/learn/tension/network.py,
      src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/prediction/analyses.py, src/shearcast/prediction/beam_mixes.py,
      src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py, src/shearcast/prediction/design.py, src/shearcast/prediction/earlier.py,
      src/shearcast/prediction/mixes.py, src/shearcast/prediction/recommended.py, src/shearcast/prediction/results.py, src/shearcast/prediction/trained.py,
      src/shearcast/prediction/unified.py, src/shearcast/progress.py, src/shearcast/report/figures.py, src/shearcast/report/points.py,
      src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/simulate/campaign.py, src/shearcast/stage.py,
      src/shearcast/studies/data/databases.py, src/shearcast/studies/hybrid/corrections.py, src/shearcast/studies/hybrid/pool.py,
      src/shearcast/studies/hybrid/strut.json, src/shearcast/studies/hybrid/strut.py, src/shearcast/studies/outputs.py, src/shearcast/studies/records.py,
      src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/builtin, src/shearcast/tables/columns,
      src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/databases/source.py,
      src/shearcast/tables/databases/sources/published.py, src/shearcast/tables/databases/sources/uhpc_papers.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py, src/shearcast/tables/mixes.py,
      src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py,
      src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  train_suite:
    wdir: ../..
    cmd: python pipelines/code/update.py train_suite
    outs: [.code/train_suite]
    deps: [
      src/shearcast/dependencies.py, pipelines/train_suite.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py,
      src/shearcast/equations/codes/aci544.py, src/shearcast/equations/codes/ec2_2023.py, src/shearcast/equations/equation.py,
      src/shearcast/equations/fibre_concrete/bermudez_hung.py, src/shearcast/equations/parts/chord.py, src/shearcast/equations/parts/critical_crack.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/flexure.py,
      src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py,
      src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py,
      src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py,
      src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/baselines.py,
      src/shearcast/learn/learners/boosted.py, src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/learners/monotone.py, src/shearcast/learn/learners/regressor.py, src/shearcast/learn/learners/stepwise.py,
      src/shearcast/learn/learners/suite.py, src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py,
      src/shearcast/learn/tension/network.py, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/progress.py,
      src/shearcast/report/correlations.py, src/shearcast/report/figures.py, src/shearcast/report/points.py, src/shearcast/report/saving.py,
      src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py,
      src/shearcast/studies/rc/suite.py, src/shearcast/studies/records.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py, src/shearcast/tables/schema.py,
      src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  train_tension:
    wdir: ../..
    cmd: python pipelines/code/update.py train_tension
    outs: [.code/train_tension]
    deps: [
      src/shearcast/dependencies.py, pipelines/train_tension.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/design.py, src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/critical_crack.py, src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py,
      src/shearcast/equations/parts/flexure.py, src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py,
      src/shearcast/equations/parts/struts.py, src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py,
      src/shearcast/equations/parts/truss.py, src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/handover/faults.py, src/shearcast/handover/standalone.py, src/shearcast/learn/dataset.py,
      src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py, src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py,
      src/shearcast/learn/hybrid/priors.py, src/shearcast/learn/hybrid/scope.py, src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/table.py,
      src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/baselines.py, src/shearcast/learn/learners/boosted.py,
      src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py, src/shearcast/learn/learners/monotone.py,
      src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/evaluate.py, src/shearcast/learn/scoring/intervals.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage, src/shearcast/learn/tension/composite.py,
      src/shearcast/learn/tension/network.py, src/shearcast/learn/tension/training.py, src/shearcast/parallel.py, src/shearcast/params.py,
      src/shearcast/prediction/analyses.py, src/shearcast/prediction/beam_mixes.py, src/shearcast/prediction/beams.py, src/shearcast/prediction/curves.py,
      src/shearcast/prediction/design.py, src/shearcast/prediction/earlier.py, src/shearcast/prediction/mixes.py, src/shearcast/prediction/recommended.py,
      src/shearcast/prediction/results.py, src/shearcast/prediction/trained.py, src/shearcast/prediction/unified.py, src/shearcast/progress.py,
      src/shearcast/report/figures.py, src/shearcast/report/points.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py,
      src/shearcast/simulate/campaign.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py,
      src/shearcast/studies/records.py, src/shearcast/studies/tension/presets.py, src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py,
      src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py,
      src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixed_beams.py, src/shearcast/tables/mixes.py,
      src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py,
      src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
  train_xgboost:
    wdir: ../..
    cmd: python pipelines/code/update.py train_xgboost
    outs: [.code/train_xgboost]
    deps: [
      src/shearcast/dependencies.py, pipelines/train_xgboost.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py,
      src/shearcast/equations/codes/aci544.py, src/shearcast/equations/codes/ec2_2023.py, src/shearcast/equations/equation.py,
      src/shearcast/equations/fibre_concrete/bermudez_hung.py, src/shearcast/equations/parts/chord.py, src/shearcast/equations/parts/critical_crack.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/flexure.py,
      src/shearcast/equations/parts/residual.py, src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py,
      src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/truss.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py,
      src/shearcast/errors.py, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py, src/shearcast/learn/hybrid/inputs.py,
      src/shearcast/learn/hybrid/mechanics.py, src/shearcast/learn/hybrid/model.py, src/shearcast/learn/hybrid/priors.py,
      src/shearcast/learn/hybrid/surrogate.py, src/shearcast/learn/hybrid/unified.py, src/shearcast/learn/learners/baselines.py,
      src/shearcast/learn/learners/boosted.py, src/shearcast/learn/learners/correction.py, src/shearcast/learn/learners/gaussian_process.py,
      src/shearcast/learn/learners/monotone.py, src/shearcast/learn/learners/regressor.py, src/shearcast/learn/scoring/evaluate.py,
      src/shearcast/learn/scoring/intervals.py, src/shearcast/learn/scoring/metrics.py, src/shearcast/learn/scoring/splits.py, src/shearcast/learn/storage,
      src/shearcast/learn/tension/composite.py, src/shearcast/learn/tension/network.py, src/shearcast/parallel.py, src/shearcast/params.py,
      src/shearcast/progress.py, src/shearcast/report/correlations.py, src/shearcast/report/figures.py, src/shearcast/report/points.py,
      src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py, src/shearcast/stage.py, src/shearcast/studies/data/databases.py,
      src/shearcast/studies/outputs.py, src/shearcast/studies/prestressed/boosting.py, src/shearcast/studies/records.py, src/shearcast/tables/beam_schema.py,
      src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py, src/shearcast/tables/databases/routing.py,
      src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/guesses.py, src/shearcast/tables/mixes.py, src/shearcast/tables/notes.py,
      src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py, src/shearcast/tables/table.py,
      src/shearcast/tables/units.py, src/shearcast/traceable.py]
  uncertainty:
    wdir: ../..
    cmd: python pipelines/code/update.py uncertainty
    outs: [.code/uncertainty]
    deps: [
      src/shearcast/dependencies.py, pipelines/uncertainty.py, src/shearcast/arrays.py, src/shearcast/equations/actions.py, src/shearcast/equations/codes,
      src/shearcast/equations/equation.py, src/shearcast/equations/fibre_concrete, src/shearcast/equations/parts/chord.py,
      src/shearcast/equations/parts/failure.py, src/shearcast/equations/parts/fibres.py, src/shearcast/equations/parts/residual.py,
      src/shearcast/equations/parts/room.py, src/shearcast/equations/parts/section.py, src/shearcast/equations/parts/struts.py,
      src/shearcast/equations/parts/tensile.py, src/shearcast/equations/parts/tension_curve.py, src/shearcast/equations/parts/truss.py,
      src/shearcast/equations/registry.py, src/shearcast/equations/scope.py, src/shearcast/equations/working.py, src/shearcast/errors.py,
      src/shearcast/fe/beam.py, src/shearcast/fe/inputs.py, src/shearcast/fe/laws, src/shearcast/fe/mesh.py, src/shearcast/fe/model.py,
      src/shearcast/fe/numerics, src/shearcast/files.py, src/shearcast/learn/dataset.py, src/shearcast/learn/features.py,
      src/shearcast/learn/scoring/metrics.py, src/shearcast/parallel.py, src/shearcast/params.py, src/shearcast/progress.py,
      src/shearcast/reliability/factors.py, src/shearcast/report/correlations.py, src/shearcast/report/figures.py, src/shearcast/report/points.py,
      src/shearcast/report/reliability_figures.py, src/shearcast/report/saving.py, src/shearcast/report/style.py, src/shearcast/runs.py,
      src/shearcast/simulate/campaign.py, src/shearcast/simulate/designs.py, src/shearcast/simulate/small_beams.py, src/shearcast/stage.py,
      src/shearcast/studies/data/databases.py, src/shearcast/studies/outputs.py, src/shearcast/studies/reliability/uncertainty.py,
      src/shearcast/tables/beam_schema.py, src/shearcast/tables/beams.py, src/shearcast/tables/columns, src/shearcast/tables/databases/provenance.py,
      src/shearcast/tables/databases/routing.py, src/shearcast/tables/fibres.py, src/shearcast/tables/files, src/shearcast/tables/mixes.py,
      src/shearcast/tables/notes.py, src/shearcast/tables/schema.py, src/shearcast/tables/stand_ins, src/shearcast/tables/steel.py,
      src/shearcast/tables/table.py, src/shearcast/tables/units.py, src/shearcast/traceable.py]
