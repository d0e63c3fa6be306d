# The built-in learners, written as in a user's own settings. Inputs and target reach them standardised.
power_law:
  estimator: sklearn.linear_model.Ridge
  settings: {alpha: 1.0}
  search:
    alpha: {low: 0.01, high: 100.0, log: true}

gaussian_process: # it finds its own settings, by their likelihood
  estimator: shearcast.learn.learners.programme_process.ProgrammeProcess
  most_rows: 2500

svm:
  estimator: sklearn.svm.SVR
  settings: {C: 3.0, epsilon: 0.1, gamma: 0.02}
  search:
    C: {low: 0.3, high: 30.0, log: true}
    epsilon: {low: 0.02, high: 0.5, log: true}
    gamma: {low: 0.003, high: 0.3, log: true}
  most_rows: 2500

forest:
  estimator: sklearn.ensemble.RandomForestRegressor
  settings: {n_estimators: 60, max_features: 0.5, min_samples_leaf: 2, max_leaf_nodes: 512}
  search:
    max_features: {low: 0.2, high: 1.0}
    min_samples_leaf: {low: 1, high: 10, log: true}

xgboost:
  estimator: xgboost.XGBRegressor
  settings: {n_estimators: 300, learning_rate: 0.05, max_depth: 3, min_child_weight: 3.0, subsample: 0.7,
    colsample_bytree: 0.7}
  search:
    n_estimators: {low: 50, high: 600, log: true}
    learning_rate: {low: 0.02, high: 0.3, log: true}
    max_depth: {low: 1, high: 6}
    min_child_weight: {low: 1.0, high: 20.0, log: true}
    subsample: {low: 0.5, high: 1.0}
    colsample_bytree: {low: 0.3, high: 1.0}

networks:
  estimator: shearcast.learn.learners.networks.Networks
  settings: {networks: 5, units: 16, steps: 200, learning_rate: 0.03, decay: 1.0}
  search:
    units: {low: 4, high: 32, log: true}
    decay: {low: 0.1, high: 10.0, log: true}
