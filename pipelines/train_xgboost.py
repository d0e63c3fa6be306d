"""Train and score XGBoost on the UHPC beams."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import boosting

with exit_on_bad_input():
    boosting.run(params.load(params.Xgboost, "xgboost"), params.load(params.Unseen, "unseen"))
