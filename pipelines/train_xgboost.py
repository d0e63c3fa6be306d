"""Train and score XGBoost on the UHPC beams."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.prestressed import boosting

with stage():
    boosting.run(params.load(params.Xgboost, "xgboost"), params.load(params.Unseen, "unseen"))
