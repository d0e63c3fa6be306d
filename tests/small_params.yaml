# Budgets for tests, laid over params.yaml.
unseen: {folds: 3, repeats: 2}
xgboost: {folds: 3, trials: 3, other_splits: 5}
rc: {folds: 2, learners: [linear, linear_stepwise, svm_quadratic, bagged_trees, gpr_exponential, xgboost]}
deep: {folds: 2, learners: [linear_interactions, tree_fine, xgboost]}
tension: {training: {max_epochs: 40, patience: 10, folds: 2}}
tension_search: {trials: 2, epochs: [5, 20]}
nonprestressed: {bootstrap: 10}
explain: {rows: 12, background: 5}
