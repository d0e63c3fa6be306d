"""Train and score XGBoost on the UHPC beams."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.prestressed import boosting

with stage():
    boosting.run(params.load(params.Xgboost, "xgboost"), params.load(params.Unseen, "unseen"))
